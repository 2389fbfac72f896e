using System.Text.Json.Serialization;

namespace BayesPS.Engine.Exact;

internal enum PosteriorForm
{
    [JsonStringEnumMemberName("Student")]
    Student,

    [JsonStringEnumMemberName("LogStudent")]
    LogStudent,

    [JsonStringEnumMemberName("Beta")]
    Beta,

    [JsonStringEnumMemberName("Gamma")]
    Gamma,

    [JsonStringEnumMemberName("Discrete")]
    Discrete,
}

/// <summary>A posterior in closed form, as it is saved.</summary>
/// <param name="Form">The family of the distribution.</param>
/// <param name="Parameters">As the factories take them. For a discrete one, its values and then their weights.</param>
internal sealed record ExactPosterior(
    [property: JsonPropertyName("Form")] PosteriorForm Form,
    [property: JsonPropertyName("Parameters")] double[] Parameters)
{
    public static ExactPosterior Student(double location, double scale, double freedom, bool onLogs = false) =>
        new(onLogs ? PosteriorForm.LogStudent : PosteriorForm.Student, [location, scale, freedom]);

    /// <summary>A proportion under Jeffreys's prior.</summary>
    public static ExactPosterior Proportion(double events, double trials) =>
        new(PosteriorForm.Beta, [0.5 + events, 0.5 + (trials - events)]);

    /// <summary>A rate under Jeffreys's prior.</summary>
    public static ExactPosterior Rate(double events, double exposure) =>
        new(PosteriorForm.Gamma, [0.5 + events, exposure]);

    public static ExactPosterior Discrete(IEnumerable<double> values, IEnumerable<double> weights) =>
        new(PosteriorForm.Discrete, [.. values, .. weights]);

    public Distribution ToDistribution()
    {
        double[] given = Parameters;
        return Form switch
        {
            PosteriorForm.Student => ContinuousDistribution.Student(given[0], given[1], given[2], onLogs: false),
            PosteriorForm.LogStudent => ContinuousDistribution.Student(given[0], given[1], given[2], onLogs: true),
            PosteriorForm.Beta => ContinuousDistribution.Beta(given[0], given[1]),
            PosteriorForm.Gamma => ContinuousDistribution.Gamma(given[0], given[1]),
            _ => new DiscreteDistribution(given[..(given.Length / 2)], given[(given.Length / 2)..]),
        };
    }

    public CredibleInterval IntervalAt(double level) => CredibleInterval.Of(ToDistribution().Quantile, level);
}
