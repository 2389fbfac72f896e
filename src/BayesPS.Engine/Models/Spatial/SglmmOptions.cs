using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Spatial;

/// <summary>How the parameters of a spatial model are estimated.</summary>
public enum SglmmMethod
{
    /// <summary>Laplace (or Vecchia, at many sites) where a check shows it to be accurate, and else EP.</summary>
    [JsonStringEnumMemberName("Auto")]
    Auto,

    /// <summary>The maximum of the Laplace likelihood.</summary>
    [JsonStringEnumMemberName("Laplace")]
    Laplace,

    /// <summary>Monte Carlo EM gradient.</summary>
    [JsonStringEnumMemberName("MCEMG")]
    MCEMG,

    /// <summary>EM gradient under the Gaussian approximation.</summary>
    [JsonStringEnumMemberName("AEMG")]
    AEMG,

    /// <summary>Pairwise EM by quadrature.</summary>
    [JsonStringEnumMemberName("QPEM")]
    QPEM,

    /// <summary>Pairwise EM under the Gaussian approximation.</summary>
    [JsonStringEnumMemberName("APEM")]
    APEM,

    /// <summary>Laplace with a nearest-neighbour prior.</summary>
    [JsonStringEnumMemberName("Vecchia")]
    Vecchia,

    /// <summary>
    /// The maximum of the expectation-propagation likelihood; at many sites, with a nearest-neighbour prior.
    /// </summary>
    [JsonStringEnumMemberName("EP")]
    EP,

    /// <summary>The posterior: exact up to 1,500 sites, and approximate above.</summary>
    [JsonStringEnumMemberName("Bayes")]
    Bayes,
}

/// <summary>The spatial model to fit, and how.</summary>
public sealed record SglmmOptions
{
    [JsonPropertyName("Family")]
    public required SglmmFamily Family { get; init; }

    [JsonPropertyName("Method")]
    public SglmmMethod Method { get; init; }

    /// <summary>The Matérn smoothness ν, or where its search starts.</summary>
    [JsonPropertyName("Smoothness")]
    public double Smoothness { get; init; } = 1.5;

    [JsonPropertyName("EstimateSmoothness")]
    public bool EstimateSmoothness { get; init; }

    /// <summary>Adds an independent effect for each row. A Gaussian model always has one.</summary>
    [JsonPropertyName("Nugget")]
    public bool Nugget { get; init; }

    /// <summary>
    /// The greatest distance within a pair, for QPEM and APEM; null chooses it from the sites' spacing.
    /// </summary>
    [JsonPropertyName("Radius")]
    public double? Radius { get; init; }

    /// <summary>The draws in each step of MCEMG; null is its default.</summary>
    [JsonPropertyName("Samples")]
    public int? Samples { get; init; }

    /// <summary>The neighbours of each site, for Vecchia; null is its default.</summary>
    [JsonPropertyName("Neighbors")]
    public int? Neighbors { get; init; }

    /// <summary>
    /// The chains, draws, warm-up and thinning of Bayes; null is its defaults. The level and the seed are those below.
    /// </summary>
    [JsonPropertyName("Sampler")]
    public SamplerOptions? Sampler { get; init; }

    /// <summary>
    /// For Bayes, priors such as "Normal(0, 1)" by the names of their parameters, in place of the defaults.
    /// </summary>
    [JsonPropertyName("Priors")]
    public IReadOnlyDictionary<string, string>? Priors { get; init; }

    [JsonPropertyName("Level")]
    public double Level { get; init; } = 0.95;

    [JsonPropertyName("Seed")]
    public int Seed { get; init; }

    /// <summary>Separates the random numbers of fits that share a seed.</summary>
    [JsonPropertyName("Stream")]
    public string? Stream { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    [JsonIgnore]
    public int Threads { get; init; }

    internal bool HasNugget => Nugget || Family == SglmmFamily.Gaussian;

    /// <summary>Refuses values out of range, and options that the method would otherwise ignore.</summary>
    public void Validate()
    {
        Require(
            Enum.IsDefined(Family) && Enum.IsDefined(Method), "The family or the method is not one of those offered.");
        Require(
            Smoothness is > 0 and < double.PositiveInfinity,
            $"-Smoothness must be a positive number, not {Smoothness}.");
        Require(
            Radius is null or (> 0 and < double.PositiveInfinity), $"-Radius must be a positive number, not {Radius}.");
        Require(Samples is null or > 0, $"-Samples must be positive, not {Samples}.");
        Require(Neighbors is null or > 0, $"-Neighbors must be positive, not {Neighbors}.");
        Require(Level is > 0 and < 1, $"-Level must lie between 0 and 1, not {Level}.");

        const string General = "EP, Laplace or Vecchia";
        bool isEm = Method is SglmmMethod.MCEMG or SglmmMethod.AEMG or SglmmMethod.QPEM or SglmmMethod.APEM;
        Offer(!isEm || Family is SglmmFamily.Binomial or SglmmFamily.Poisson, $"-Family {Family}", General);
        Offer(!isEm || !Nugget, "-Nugget", General);
        Offer(!isEm || !EstimateSmoothness, "-EstimateSmoothness", General);
        Offer(Radius is null || Method is SglmmMethod.QPEM or SglmmMethod.APEM, "-Radius", "QPEM or APEM");
        Offer(Samples is null || Method is SglmmMethod.MCEMG, "-Samples", "MCEMG");
        Offer(Neighbors is null || !(isEm || Method is SglmmMethod.Laplace), "-Neighbors", "Vecchia or EP");
        Offer(Sampler is null || Method is SglmmMethod.Bayes, "-Chains, -Draws, -Warmup or -Thin", "Bayes");
        Offer(Priors is null || Method is SglmmMethod.Bayes, "-Prior", "Bayes");
    }

    /// <summary>Refuses a method or an option that cannot take a formula's group terms.</summary>
    internal void ValidateGroups(int groupings)
    {
        bool dense = Method is SglmmMethod.Auto or SglmmMethod.Laplace or SglmmMethod.EP or SglmmMethod.Bayes;
        Offer(groupings == 0 || dense, "a term such as (1 | g)", "Laplace, EP or Bayes");
        if (groupings > 0 && Neighbors is not null)
        {
            throw new BayesException(
                "OptionNotSupported", "A term such as (1 | g) needs the exact prior. Leave out -Neighbors.");
        }
    }

    internal static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new BayesException("InvalidOption", problem);
        }
    }

    private void Offer(bool supported, string option, string methods)
    {
        if (!supported)
        {
            throw new BayesException(
                "OptionNotSupported",
                $"-Method {Method} does not support {option}. Leave it out, or use -Method {methods}.");
        }
    }
}
