using System.Text.Json.Serialization;

namespace BayesPS.Engine.Changes;

/// <summary>The level of a series between two boundaries, on the standard scale of <see cref="StepSeries"/>.</summary>
/// <param name="Start">Its first step, from 0.</param>
/// <param name="End">The step after its last.</param>
/// <param name="Centre">The step at which it has its mean.</param>
/// <param name="Mean">The mean of its values other than spikes.</param>
/// <param name="Slope">Its rise in a step; 0 if it is flat.</param>
/// <param name="MeanVariance">The variance of the mean, over the variance function.</param>
/// <param name="SlopeVariance">The same for the slope.</param>
internal sealed record FittedSegment(
    [property: JsonPropertyName("Start")] int Start,
    [property: JsonPropertyName("End")] int End,
    [property: JsonPropertyName("Centre")] double Centre,
    [property: JsonPropertyName("Mean")] double Mean,
    [property: JsonPropertyName("Slope")] double Slope,
    [property: JsonPropertyName("MeanVariance")] double MeanVariance,
    [property: JsonPropertyName("SlopeVariance")] double SlopeVariance)
{
    [JsonIgnore]
    public int Length => End - Start;

    [JsonIgnore]
    public bool HasTrend => Slope != 0;

    public double LevelAt(double step) => Mean + (Slope * (step - Centre));

    public double VarianceAt(double step) => MeanVariance + (SlopeVariance * (step - Centre) * (step - Centre));
}
