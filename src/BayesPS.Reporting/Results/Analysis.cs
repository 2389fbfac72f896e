namespace BayesPS.Reporting;

/// <summary>An engine's result, and where it came from.</summary>
internal sealed record CollectedResult(object Result, FitContext Context);

/// <summary>One result among those that are shown together.</summary>
/// <param name="Label">Tells it from the others in a column or on an axis: "3".</param>
/// <param name="Name">Does the same in a sentence: "Experiment 3".</param>
internal sealed record Analysis<T>(T Result, FitContext Context, string Label, string Name);
