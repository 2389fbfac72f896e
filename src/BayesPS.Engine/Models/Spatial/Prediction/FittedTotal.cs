namespace BayesPS.Engine.Spatial;

/// <summary>
/// The events that were observed, and those that a fit expects at the same rows. Their difference is the intercept's
/// score, so at the likelihood's maximum they are equal; for a negative binomial, once each row is weighted.
/// </summary>
internal readonly record struct FittedTotal(double Observed, double Expected)
{
    private const double MaxRatio = 1.1;

    /// <summary>
    /// A warning if the two are far apart, both as a ratio and against the counting error; else null.
    /// </summary>
    public string? Warning
    {
        get
        {
            bool nearInRatio = Math.Max(Expected / Observed, Observed / Expected) <= MaxRatio;
            bool withinError = Math.Abs(Expected - Observed) <= Math.Sqrt(Observed) / 2;
            return nearInRatio || withinError
                ? null
                : $"The fit expects {Expected:G4} events at the fitted rows, where {Observed:0} were observed, so its "
                    + "predictions and totals cannot be believed. Fit again without -Method, and heed what "
                    + "that fit warns of.";
        }
    }

    public static FittedTotal Of(EpTerms terms)
    {
        double observed = terms.Rows.Response.Sum();
        return new(observed, observed - terms.Tilted.Sum(tilted => tilted.Slope));
    }
}
