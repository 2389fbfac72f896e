namespace BayesPS.Engine.Linear;

/// <summary>The change in a variable by which to state its effect.</summary>
internal static class RoundUnit
{
    /// <summary>
    /// A power of ten near the spread of some values, in which a change is neither invisible nor absurd.
    /// </summary>
    public static double Of(double[] values)
    {
        double spread = ColumnMoments.Of(values).Spread;
        bool isIndicator = Array.TrueForAll(values, value => value is 0 or 1);
        return isIndicator || spread is 0 or (>= 0.5 and < 20) ? 1 : Math.Pow(10, Math.Floor(Math.Log10(2 * spread)));
    }
}
