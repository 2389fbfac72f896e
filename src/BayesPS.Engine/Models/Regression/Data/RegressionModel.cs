using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>A regression's validated rows, design and priors.</summary>
internal sealed record RegressionModel
{
    [JsonPropertyName("Design")]
    public required Design Design { get; init; }

    [JsonPropertyName("Data")]
    public required RegressionData Data { get; init; }

    [JsonPropertyName("Coding")]
    public required ResponseCoding Coding { get; init; }

    /// <summary>
    /// One for each parameter, in their order: coefficients, the family's own, and then each grouping's.
    /// </summary>
    [JsonPropertyName("Priors")]
    public required IReadOnlyList<ParameterPrior> Priors { get; init; }

    [JsonPropertyName("PriorOnly")]
    public required bool PriorOnly { get; init; }

    [JsonIgnore]
    public Family Family => field ??= Coding.Family switch
    {
        RegressionFamily.Gaussian => new GaussianFamily(Data.StandardError is not null),
        RegressionFamily.StudentT => new StudentFamily(Data.StandardError is not null),
        RegressionFamily.LogNormal => new LogNormalFamily(),
        RegressionFamily.Gamma => new GammaFamily(),
        RegressionFamily.Binomial => new BinomialFamily(),
        RegressionFamily.Poisson => new PoissonFamily(),
        RegressionFamily.NegativeBinomial => new NegativeBinomialFamily(),
        _ => new OrdinalFamily(Coding.Levels!.Length),
    };

    [JsonIgnore]
    public Observation[] Observations => field ??= ResponseValues.Read(Design, Data, Coding);

    /// <summary>The fitted rows, with the logarithm of any exposure in the offset.</summary>
    [JsonIgnore]
    public DesignMatrix Matrix => field ??= WithExposure(Design.Encode(Data.Frame), Data.Exposure?.Numbers);

    [JsonIgnore]
    public bool IsOrdinal => Coding.Family == RegressionFamily.Ordinal;

    /// <summary>Whether the expected response is a rate, of which exposures and offsets are no part.</summary>
    [JsonIgnore]
    public bool IsRate => Family is PoissonFamily;

    /// <summary>Whether the working responses are normal given the effects, so that sums of squares suffice.</summary>
    [JsonIgnore]
    public bool IsLinearGaussian => Family is GaussianFamily && !IsCensored;

    [JsonIgnore]
    public bool IsCensored => Data.Censored?.Numbers!.Contains(1) == true;

    /// <summary>
    /// The index of the first design column that has a coefficient. Cuts take the place of an intercept.
    /// </summary>
    [JsonIgnore]
    public int FirstColumn => IsOrdinal ? 1 : 0;

    [JsonIgnore]
    public int CoefficientCount => Design.Columns.Count - FirstColumn;

    [JsonIgnore]
    public int OwnCount => Family.OwnPriors(1).Count();

    /// <summary>
    /// What is taken from each coefficient's column before sampling: its mean, if there is an intercept.
    /// </summary>
    [JsonIgnore]
    public double[] Centres => field ??=
        [.. Design.Columns.Select((column, i) => Design.HasIntercept && i > 0 ? column.Mean : 0).Skip(FirstColumn)];

    public static DesignMatrix WithExposure(DesignMatrix rows, double[]? exposure) => exposure is null
        ? rows
        : rows with { Offset = [.. exposure.Select((size, row) => Math.Log(size) + (rows.Offset?[row] ?? 0))] };

    /// <summary>The index of a grouping's first parameter.</summary>
    public int FirstParameterOf(int grouping) => CoefficientCount + OwnCount
        + Design.Groupings.Take(grouping).Sum(earlier => earlier.Columns.Count + earlier.Pairs.Count());
}
