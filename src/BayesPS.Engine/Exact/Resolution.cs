namespace BayesPS.Engine.Exact;

/// <summary>The step to which values were rounded, such as a clock's tick.</summary>
internal static class Resolution
{
    /// <summary>The standard deviation of rounding to a step of 1.</summary>
    public const double RoundingDeviation = 0.28867513459481287;

    private const int Digits = 14;

    /// <summary>
    /// The largest step of which every value is a multiple, to 14 digits. Values that are all equal show no step, and
    /// get the place of their last digit, or 1 if they are whole.
    /// </summary>
    public static double Of(IReadOnlyList<IReadOnlyList<double>> samples)
    {
        var values = samples.SelectMany(sample => sample);
        double lowest = values.Min();
        double highest = values.Max();
        double largest = Math.Max(-lowest, highest);
        if (largest < 1e-280)
        {
            return 1;
        }

        double unit = Math.Pow(10, Math.Floor(Math.Log10(largest)) + 1 - Digits);
        long divisor = 0;
        foreach (double value in values.TakeWhile(_ => divisor != 1))
        {
            divisor = GreatestCommonDivisor(divisor, (long)Math.Round(Math.Abs(value) / unit));
        }

        if (lowest < highest)
        {
            return divisor * unit;
        }

        long place = 1;
        while (divisor % (10 * place) == 0)
        {
            place *= 10;
        }

        return Math.Max(unit, Math.Min(1, place * unit));
    }

    private static long GreatestCommonDivisor(long first, long second)
    {
        while (second != 0)
        {
            (first, second) = (second, first % second);
        }

        return first;
    }
}
