namespace BayesPS.Engine.Mcmc;

/// <summary>The values that a parameter can take.</summary>
public enum Support
{
    Real,
    Positive,
    UnitInterval,

    /// <summary>Whole numbers from zero.</summary>
    Count,
}

/// <summary>One parameter's kept draws: an array a chain, all of one length.</summary>
public sealed record ParameterDraws(string Name, Support Support, double[][] Chains);
