namespace BayesPS.Engine.Linear;

/// <summary>A mistake in a formula. Its message quotes the formula with a mark at the place.</summary>
/// <param name="formula">The whole text.</param>
/// <param name="position">The index of the first character at fault.</param>
/// <param name="problem">What is wrong, and what to do.</param>
/// <param name="errorId">The stable name of the cause.</param>
internal sealed class FormulaException(string formula, int position, string problem, string errorId = "InvalidFormula")
    : BayesException(errorId, $"{problem} See character {position + 1} of the formula: {Excerpt(formula, position)}")
{
    private const int Context = 40;

    public int Position => position;

    private static string Excerpt(string formula, int position)
    {
        int start = Math.Max(0, position - Context);
        int end = Math.Min(formula.Length, position + Context);
        string before = (start > 0 ? "…" : "") + formula[start..position];
        string after = formula[position..end] + (end < formula.Length ? "…" : "");
        return $"{before}>>>{after}".ReplaceLineEndings(" ");
    }
}
