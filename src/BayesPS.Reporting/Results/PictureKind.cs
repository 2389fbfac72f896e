namespace BayesPS.Reporting;

/// <summary>The values of -Kind. They are constants, so that the cmdlet can list them without loading this assembly.</summary>
internal static class PictureKind
{
    public const string Density = nameof(Density);
    public const string Trace = nameof(Trace);
    public const string Rank = nameof(Rank);
    public const string Interval = nameof(Interval);
    public const string PriorPosterior = nameof(PriorPosterior);
    public const string Accumulation = nameof(Accumulation);
    public const string Spectrum = nameof(Spectrum);
    public const string Net = nameof(Net);
    public const string Odds = nameof(Odds);
    public const string Data = nameof(Data);
    public const string Prediction = nameof(Prediction);
    public const string Uncertainty = nameof(Uncertainty);
    public const string Exceedance = nameof(Exceedance);
    public const string Correlation = nameof(Correlation);
    public const string QQ = nameof(QQ);
}
