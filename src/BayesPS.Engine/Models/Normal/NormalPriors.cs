using System.Text.Json.Serialization;

namespace BayesPS.Engine.Normal;

/// <summary>Independent priors for μ and σ. One that is left null is flat.</summary>
public sealed record NormalPriors
{
    /// <summary>The mean of a normal prior on μ.</summary>
    [JsonPropertyName("MuMean")]
    public double? MuMean { get; init; }

    /// <summary>The standard deviation of that prior.</summary>
    [JsonPropertyName("MuStdDev")]
    public double? MuStdDev { get; init; }

    /// <summary>The scale of a half-normal prior on σ.</summary>
    [JsonPropertyName("SigmaScale")]
    public double? SigmaScale { get; init; }

    /// <summary>Throws unless the priors can be used.</summary>
    public void Validate()
    {
        bool flatMu = MuMean is null && MuStdDev is null;
        bool properMu = MuMean is > double.MinValue and < double.MaxValue && MuStdDev is > 0 and < double.MaxValue;
        if (!flatMu && !properMu)
        {
            throw new BayesException(
                "InvalidPrior",
                $"-MuPrior is {MuMean}, {MuStdDev}. "
                    + "Give a finite mean and a positive standard deviation, such as 800, 100.");
        }

        if (SigmaScale is not (null or (> 0 and < double.MaxValue)))
        {
            throw new BayesException(
                "InvalidPrior",
                $"-SigmaPrior is {SigmaScale}. Give the scale of a half-normal prior: a positive, finite number.");
        }
    }
}
