namespace BayesPS.Engine.Spatial;

/// <summary>A fault in one value of spatial data, placed so that a caller can name the cell in its own terms.</summary>
public sealed class SglmmRowException(int row, string field, string errorId, string problem)
    : BayesException(errorId, $"Row {row + 1}, {field}: {problem}")
{
    /// <summary>The row's index, from zero.</summary>
    public int Row => row;

    /// <summary>X, Y, Response, Trials, Exposure or a covariate's name.</summary>
    public string Field { get; } = field;

    /// <summary>What is wrong with the value, and what to do.</summary>
    public string Problem => problem;
}
