namespace BayesPS.Cmdlets;

/// <summary>A command that reads directions, whole or in groups, and draws no random numbers.</summary>
public abstract partial class DirectionCmdlet : GroupedCmdlet;
