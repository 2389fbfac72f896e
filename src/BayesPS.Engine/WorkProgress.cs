namespace BayesPS.Engine;

/// <summary>News from running work. It may be reported from any thread, as often as is convenient.</summary>
/// <param name="Fraction">The share of the work that is done, when that is known.</param>
/// <param name="Note">A line of explanation, which PowerShell shows under <c>-Verbose</c>.</param>
public readonly record struct WorkProgress(double? Fraction = null, string? Note = null);
