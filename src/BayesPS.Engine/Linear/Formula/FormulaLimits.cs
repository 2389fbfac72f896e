namespace BayesPS.Engine.Linear;

/// <summary>The sizes past which a formula or its design is refused. docs/formulas.md lists them.</summary>
internal static class FormulaLimits
{
    public const int MaxLength = 10_000;

    /// <summary>Of brackets, functions, signs and powers within one another.</summary>
    public const int MaxDepth = 32;

    public const int MaxTerms = 500;

    public const int MaxColumns = 500;

    /// <summary>The highest degree of <c>poly</c>, and the most columns of <c>ns</c>.</summary>
    public const int MaxBasisSize = 30;

    public const int MaxOrderedLevels = 100;

    /// <summary>The most coefficients that may vary by one grouping.</summary>
    public const int MaxGroupColumns = 20;

    /// <summary>Levels times varying coefficients, summed over the groupings.</summary>
    public const int MaxGroupEffects = 200_000;

    /// <summary>Rows times columns.</summary>
    public const long MaxCells = 200_000_000;

    /// <summary>Sums of squares of values up to this size cannot overflow.</summary>
    public const double MaxMagnitude = 1e100;
}
