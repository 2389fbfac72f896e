using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Everything that an estimator is given.</summary>
internal sealed class SpatialProblem
{
    public SpatialProblem(
        SglmmData data, SglmmOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        options.Validate();
        Data = new SpatialData(data, options.Family);
        options.ValidateGroups(Data.GroupNames.Length);
        Source = data;
        Options = options;
        Progress = progress;
        Cancellation = cancellation;
        Regression =
            new PlainRegression(Data, Separation.Coefficients(data, options.Family, Data.Basis.Names), cancellation);
        Layout = new ParameterLayout(Data, options, Regression.Noise);
    }

    public SpatialData Data { get; }

    /// <summary>The data as the user gave them.</summary>
    public SglmmData Source { get; }

    public SglmmOptions Options { get; }

    public ParameterLayout Layout { get; }

    public IProgress<WorkProgress>? Progress { get; }

    public CancellationToken Cancellation { get; }

    public ParallelContext Parallelism => new(Options.Threads, Cancellation);

    /// <summary>The fit that ignores space.</summary>
    public PlainRegression Regression { get; }

    /// <summary>A rough first guess at the parameters, for a given scaled range.</summary>
    public SpatialParameters Start(double range)
    {
        // Each source of variation other than the field starts with a fifth of the excess.
        double excess = Regression.ExcessVariance;
        double share = excess / 5;
        double nugget = Layout.Nugget < 0 ? 0 : share;
        double overdispersion = Layout.Dispersion < 0 ? 0 : share;
        double variance = excess - nugget - overdispersion;
        return new(Regression.Coefficients, variance, range, Options.Smoothness, nugget, 1 / overdispersion)
        {
            GroupVariances = Array.ConvertAll(Layout.Groups, _ => share),
        };
    }

    /// <summary>
    /// A log-likelihood of the scaled data as that of the user's; they differ for a Gaussian response.
    /// </summary>
    public double InUserUnits(double logLikelihood) => logLikelihood - (Data.RowCount * Math.Log(Data.ResponseScale));

    /// <summary>Writes a line of the iteration history, in the user's units.</summary>
    public void ReportIteration(int iteration, ReadOnlySpan<double> point, string detail)
    {
        if (Progress is null)
        {
            return;
        }

        var user = Layout.Unpack(point).ToUser(Data);
        string extras = (Layout.Smoothness < 0 ? "" : $", smoothness {user.Smoothness:G5}")
            + (user.Nugget is { } nugget ? $", nugget {nugget:G5}" : "")
            + (user.Dispersion is { } dispersion ? $", dispersion {dispersion:G5}" : "");
        Progress.Report(
            new WorkProgress(
                Note: $"Iteration {iteration}: intercept {user.Coefficients[0]:G5}, variance {user.Variance:G5}, range "
                    + $"{user.Range:G5}{extras}; {detail}"));
    }
}
