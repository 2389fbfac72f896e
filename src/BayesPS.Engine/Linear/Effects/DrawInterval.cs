using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>The mean and central interval of a derived quantity's draws.</summary>
internal readonly record struct DrawInterval(double Mean, double Lower, double Upper)
{
    /// <summary>Reorders the draws.</summary>
    public static DrawInterval Of(Span<double> draws, double level) => new(
        SpanFunctions.Sum(draws) / draws.Length,
        OrderStatistics.Quantile(draws, (1 - level) / 2),
        OrderStatistics.Quantile(draws, (1 + level) / 2));

    public static double ShareAbove(ReadOnlySpan<double> draws, double threshold)
    {
        int count = 0;
        foreach (double draw in draws)
        {
            count += draw > threshold ? 1 : 0;
        }

        return (double)count / draws.Length;
    }
}
