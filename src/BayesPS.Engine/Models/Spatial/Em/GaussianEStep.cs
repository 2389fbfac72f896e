using System.Numerics;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// AEMG's E-step: the complete-data score averaged over the Gaussian approximation. With a = Σ⁻¹û and R = Σ + W⁻¹, it
/// is H′a for the coefficients and ½a′Σ̇a − ½tr(R⁻¹Σ̇) for the variance and the range.
/// </summary>
internal sealed class GaussianEStep
{
    private readonly SpatialProblem problem;

    public GaussianEStep(SpatialProblem problem, DenseSystem system)
    {
        this.problem = problem;
        System = system;
        Rows = new PooledRows(problem.Data);
        Mode = new FieldMode(problem.Data, system, problem.Cancellation);
        Batches = [.. Enumerable.Range(0, Rows.SiteCount).Chunk(SiteBatch.Width).Select(_ => new SiteBatch(Rows))];
        RangeShift = new double[Rows.SiteCount];
    }

    public PooledRows Rows { get; }

    public DenseSystem System { get; }

    public FieldMode Mode { get; }

    /// <summary>The sites in order, at the last point's trend.</summary>
    public SiteBatch[] Batches { get; }

    /// <summary>Σ̇a, for the logarithm of the range.</summary>
    public double[] RangeShift { get; }

    /// <summary>A value a site, followed by zeros up to a whole number of batches.</summary>
    public double[] Pad(ReadOnlySpan<double> values)
    {
        var padded = new double[Batches.Length * SiteBatch.Width];
        values.CopyTo(padded);
        return padded;
    }

    /// <summary>The Laplace log-likelihood, where there is one.</summary>
    public double? LogLikelihood(double[] point)
    {
        double value = Mode.Find(problem.Layout.Unpack(point));
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>The score; NaN where the mode cannot be found.</summary>
    public double[] Score(double[] point)
    {
        double[] score = ScoreOfField(point);
        double[] field = Pad(Mode.Field);
        var contrasts = new Vector<double>[problem.Layout.Coefficients];
        for (int batch = 0; batch < Batches.Length; batch++)
        {
            var values = new Vector<double>(field, batch * SiteBatch.Width);
            Batches[batch].AddContrastScores(values, Vector<double>.One, contrasts);
        }

        Vectors.AddScaled(1, Array.ConvertAll(contrasts, Vector.Sum), score);
        return score;
    }

    /// <summary>
    /// The score without the part from covariates that vary within a site. It leaves R⁻¹ in <see cref="System"/>.
    /// </summary>
    public double[] ScoreOfField(double[] point)
    {
        var layout = problem.Layout;
        var score = new double[layout.Count];
        if (LogLikelihood(point) is null)
        {
            Array.Fill(score, double.NaN);
            return score;
        }

        LoadSites(point);
        Mode.Variances();
        for (int column = 0; column < layout.Coefficients; column++)
        {
            score[column] = Vectors.Dot(Rows.SiteDesign[column], Mode.Dual);
        }

        score[layout.Variance] = CovarianceScore(FieldParameter.Variance, new double[Rows.SiteCount]);
        score[layout.Range] = CovarianceScore(FieldParameter.Range, RangeShift);
        return score;
    }

    private double CovarianceScore(FieldParameter parameter, double[] shift)
    {
        double trace = System.Differentiate(parameter, Mode.Field, Mode.Dual, shift);
        return 0.5 * (Vectors.Dot(Mode.Dual, shift) - trace);
    }

    private void LoadSites(double[] point)
    {
        double[] trend = Rows.Trend(point);
        foreach (var (batch, sites) in Batches.Zip(Enumerable.Range(0, Rows.SiteCount).Chunk(SiteBatch.Width)))
        {
            batch.Load(sites, trend, Rows.Response);
        }
    }
}
