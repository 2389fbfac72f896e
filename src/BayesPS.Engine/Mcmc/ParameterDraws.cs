using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>The values that a parameter can take.</summary>
public enum Support
{
    [JsonStringEnumMemberName("Real")]
    Real,

    [JsonStringEnumMemberName("Positive")]
    Positive,

    [JsonStringEnumMemberName("UnitInterval")]
    UnitInterval,

    /// <summary>Whole numbers from zero.</summary>
    [JsonStringEnumMemberName("Count")]
    Count,
}

/// <summary>One parameter's kept draws: an array a chain, all of one length.</summary>
public sealed record ParameterDraws(
    [property: JsonPropertyName("Name")] string Name,
    [property: JsonPropertyName("Support")] Support Support,
    [property: JsonPropertyName("Chains")] double[][] Chains)
{
    /// <summary>A copy of the chains, laid end to end.</summary>
    internal double[] Pool()
    {
        int length = Chains.Length > 0 ? Chains[0].Length : 0;
        if (length == 0 || Chains.Any(chain => chain.Length != length))
        {
            throw new BayesException(
                "UnequalChains", $"The chains of {Name} must all have the same number of draws, and at least one.");
        }

        double[] all = GC.AllocateUninitializedArray<double>(checked(Chains.Length * length));
        for (int chain = 0; chain < Chains.Length; chain++)
        {
            Chains[chain].CopyTo(all, chain * length);
        }

        return all;
    }
}
