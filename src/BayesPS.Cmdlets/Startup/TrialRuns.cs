using BayesPS.Data;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Normal;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>
/// Small runs of the common work, for <see cref="Precompilation"/>. Each is just large enough to reach the kernels,
/// and none writes a file or changes anything that a command reads.
/// </summary>
internal static class TrialRuns
{
    public static void ReadFile()
    {
        foreach (var batch in TableReader.Read(DataSet.FindPath("nc-sids")!, new(), CancellationToken.None))
        {
            var column = batch.Require("Births");
            _ = column.HoldsNumbers && !column.HasMissing;
            column.ToNumbers();
        }
    }

    /// <summary>Every sampler shares the running of chains and the summary of draws.</summary>
    public static void Sample() => FitNormal();

    public static void FitSpatial()
    {
        const int Side = 7;
        const int Trials = 50;
        double[] x = new double[Side * Side];
        double[] y = new double[x.Length];
        double[] successes = new double[x.Length];
        double[] trials = new double[x.Length];
        for (int site = 0; site < x.Length; site++)
        {
            x[site] = site % Side;
            y[site] = site / Side;
            successes[site] = Math.Round(20 + (8 * Math.Sin(x[site])) + (8 * Math.Cos(y[site])));
            trials[site] = Trials;
        }

        var data = new SglmmData { Points = new() { X = x, Y = y }, Response = successes, Trials = trials };
        SglmmModel.Fit(data, new() { Family = SglmmFamily.Binomial, Seed = 1, Threads = 1 });
    }

    /// <summary>
    /// A fit and its trial need the same methods in the same order, and so wait for each other. This starts from the
    /// other end, with the kernels that a fit reaches last.
    /// </summary>
    public static void CompileSpatialKernels() => Precompilation.CompileKernels(
        typeof(TiltedDistribution),
        typeof(EpTerms),
        typeof(WorkingPrecision),
        typeof(AverageInformation),
        typeof(LaplaceLikelihood),
        typeof(FieldMode),
        typeof(DenseVector),
        typeof(Products),
        typeof(Factorisations),
        typeof(RowTerms),
        typeof(DenseSystem));

    public static void Draw()
    {
        var collector = new ResultCollector(maxRows: 10);
        collector.Add(FitNormal(), new());
        var section = collector.ToSections(new())[0];
        Report.SheetFor(section.Charts[0]).ToSvg(CancellationToken.None);
    }

    public static void WritePage()
    {
        var table = new TextTable("Table", [TextColumn.Words("Column")], [["Cell"]]);
        HtmlPage.Write(new Report("Report", [new Section("Section") { Tables = [table] }]), CancellationToken.None);
    }

    private static NormalResult FitNormal()
    {
        var sample = new SampleMoments();
        sample.Add([1.0, 2, 3, 5, 8, 13]);
        var options = new SamplerOptions { Chains = 2, Draws = 200, Warmup = 1000, Thin = 1, Seed = 1, Threads = 2 };
        return NormalSampler.Fit(sample, new(), options);
    }
}
