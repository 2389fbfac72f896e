using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>How the linear predictor η gives the expected response.</summary>
internal enum Link
{
    Identity,

    /// <summary>A difference in η is the logarithm of a ratio of means or rates.</summary>
    Log,

    /// <summary>A difference in η is the logarithm of a ratio of odds.</summary>
    Logit,
}

/// <summary>One row's response.</summary>
/// <param name="Value">A measurement, a count, or the index of an ordered level.</param>
/// <param name="Size">The trials, or the known standard error; otherwise 1.</param>
/// <param name="Censored">Whether the value is only a lower bound.</param>
internal readonly record struct Observation(double Value, double Size = 1, bool Censored = false);

/// <summary>
/// The distribution of a response given its linear predictor and the family's own parameters, such as σ. Methods that
/// take <c>own</c> as arrays work on one row under many posterior draws: <c>own[k][draw]</c> goes with <c>η[draw]</c>.
/// </summary>
internal abstract class Family
{
    public abstract Link Link { get; }

    /// <summary>Whether responses have probabilities rather than densities.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>The information about η in a row is proportional to this power of the first own parameter.</summary>
    public virtual double InformationPower => 0;

    /// <summary>The own parameters, with their default priors.</summary>
    /// <param name="scale">The unit of the linear predictor.</param>
    public virtual IEnumerable<ParameterPrior> OwnPriors(double scale) => [];

    /// <summary>A response on the scale that <see cref="Likelihood"/> takes.</summary>
    public virtual double Working(double value) => value;

    /// <summary>The linear predictor that one working response suggests; always finite.</summary>
    public virtual double Guess(Observation observation) => observation.Value;

    /// <summary>The log likelihood of many rows, with its gradient, for one thread.</summary>
    public abstract RowLikelihood Likelihood(ResponseRows rows);

    /// <summary>Replaces each η by the log density of the response, with all its constants.</summary>
    public abstract void ToLogDensity(Observation observation, double[][] own, Span<double> values);

    /// <summary>Replaces each η by the expected response: for counts, a probability or a rate.</summary>
    public virtual void ToMean(double[][] own, Span<double> values)
    {
        if (Link == Link.Log)
        {
            SpanFunctions.Exp(values);
        }
        else if (Link == Link.Logit)
        {
            SpanFunctions.Logistic(values);
        }
    }

    /// <summary>A new response under one draw.</summary>
    public abstract double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random);

    /// <summary>A gamma variate of unit scale, by Marsaglia and Tsang's method.</summary>
    protected static double GammaVariate(double shape, RandomStream random) =>
        MathNet.Numerics.Distributions.Gamma.Sample(random, shape, 1);

    protected static double LogFactorial(double count) => RisingFactorial.Log(1, count);
}
