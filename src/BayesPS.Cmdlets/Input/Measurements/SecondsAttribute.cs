using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Lets a number be given as a TimeSpan or its text, which counts as seconds, as in a column.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SecondsAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        DurationText.Seconds(PropertyCells.Of(inputData)) ?? inputData;
}
