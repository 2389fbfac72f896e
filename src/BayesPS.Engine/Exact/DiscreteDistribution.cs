namespace BayesPS.Engine.Exact;

/// <summary>A distribution on finitely many values.</summary>
internal sealed class DiscreteDistribution : Distribution
{
    /// <summary>A sum of probabilities that should equal its target may fall short by this much in rounding.</summary>
    public const double SumRounding = 1e-12;

    // 0.1 + 0.2 must tie with 0.3.
    private const double RelativeRounding = 4e-15;

    /// <param name="values">Distinct, in rising order.</param>
    /// <param name="weights">Their probabilities.</param>
    public DiscreteDistribution(double[] values, double[] weights)
    {
        Values = values;
        Weights = weights;
        Cumulative = new double[values.Length + 1];
        for (int index = 0; index < values.Length; index++)
        {
            Cumulative[index + 1] = Math.Min(1, Cumulative[index] + weights[index]);
        }

        Cumulative[^1] = 1;
    }

    public double[] Values { get; }

    public double[] Weights { get; }

    /// <summary>Element k is the probability of the first k values.</summary>
    public double[] Cumulative { get; }

    public override double AtMost(double value) => Cumulative[CountBelow(Math.BitIncrement(value + Slack(value)))];

    public override double Below(double value) => Cumulative[CountBelow(value - Slack(value))];

    public override double Above(double value) => 1 - AtMost(value);

    public override double Quantile(double probability)
    {
        int reached = Array.FindIndex(Cumulative, 1, sum => sum >= probability - SumRounding);
        return Values[reached - 1];
    }

    public override double Expect(Func<double, double> probability, double tolerance)
    {
        double sum = 0;
        for (int index = 0; index < Values.Length; index++)
        {
            sum += Weights[index] * probability(Values[index]);
        }

        return Math.Clamp(sum, 0, 1);
    }

    private double Slack(double value) =>
        RelativeRounding * Math.Max(Math.Abs(value), Math.Min(Math.Abs(Values[0]), Math.Abs(Values[^1])));

    private int CountBelow(double value)
    {
        int found = Array.BinarySearch(Values, value);
        return found >= 0 ? found : ~found;
    }
}
