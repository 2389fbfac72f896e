namespace BayesPS.Engine.Exact;

/// <summary>The probabilities and quantiles of one quantity, X.</summary>
internal interface IDistributionFunction
{
    /// <summary>P(X ≤ value).</summary>
    double AtMost(double value);

    /// <summary>P(X &gt; value).</summary>
    double Above(double value);

    /// <summary>The least value at which <see cref="AtMost"/> reaches the probability.</summary>
    double Quantile(double probability);
}

/// <summary>The distribution of one quantity, X. An instance is for one thread.</summary>
internal abstract class Distribution : IDistributionFunction
{
    public abstract double AtMost(double value);

    /// <summary>P(X &lt; value).</summary>
    public virtual double Below(double value) => AtMost(value);

    public abstract double Above(double value);

    public abstract double Quantile(double probability);

    /// <summary>The expectation of a probability that depends on X.</summary>
    /// <param name="probability">Between 0 and 1. It only rises or only falls on each side of X = 0.</param>
    /// <param name="tolerance">The absolute error that is allowed.</param>
    public abstract double Expect(Func<double, double> probability, double tolerance);
}
