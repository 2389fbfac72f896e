namespace BayesPS.Engine.Linear;

/// <summary>Two settings of one variable in every fitted row, whose expected responses are to be compared.</summary>
/// <param name="Term">The variable, with the level for a factor: <c>Days</c> or <c>Tension[M]</c>.</param>
/// <param name="Variable">The column.</param>
/// <param name="From">The level that is left; null for a rise from each row's own value.</param>
/// <param name="To">The level that is taken.</param>
/// <param name="Change">The rise; null for a change of level.</param>
internal sealed record Contrast(string Term, string Variable, string? From, string? To, double? Change)
{
    /// <summary>Every contrast of a fit, in the order of its formula.</summary>
    /// <param name="design">The design.</param>
    /// <param name="frame">The fitted rows.</param>
    /// <param name="change">How much the named number rises.</param>
    public static IEnumerable<Contrast> AllOf(Design design, ModelFrame frame, Func<string, double> change)
    {
        foreach (string name in design.Formula.Predictors)
        {
            if (LevelsOf(name, design, frame) is { } levels)
            {
                foreach (string level in levels.Skip(1))
                {
                    yield return new($"{name}[{level}]", name, levels[0], level, null);
                }
            }
            else if (Array.TrueForAll(frame.Require(name).Numbers!, value => value is 0 or 1))
            {
                yield return new(name, name, "0", "1", null);
            }
            else
            {
                yield return new(name, name, null, null, change(name));
            }
        }
    }

    /// <summary>
    /// The levels of a variable that the formula takes as a factor, the baseline first; otherwise null.
    /// </summary>
    public static string[]? LevelsOf(string name, Design design, ModelFrame frame)
    {
        var parts = design.Formula.Parts.Where(part => part.Variables.Contains(name)).ToArray();
        var factor = Array.Find(
            parts,
            part => part is NameSyntax or CallSyntax { Argument: NameSyntax } && design.Levels.ContainsKey(part.Key));
        if (factor is not null)
        {
            return design.Levels[factor.Key];
        }

        var variable = frame.Require(name);
        bool isFactor = variable.Numbers is null || parts.Any(part => design.Levels.ContainsKey(part.Key));
        return isFactor ? variable.AsFactor().Levels : null;
    }

    /// <summary>The frame with one variable at the same level or number in every row.</summary>
    public static ModelFrame Setting(ModelFrame frame, string name, string level)
    {
        if (frame.Require(name).Numbers is null)
        {
            return frame.With(new() { Name = name, Levels = [level], Codes = new int[frame.Rows] });
        }

        var numbers = new double[frame.Rows];
        Array.Fill(numbers, double.Parse(level, System.Globalization.CultureInfo.InvariantCulture));
        return frame.With(Linear.Variable.Of(name, numbers));
    }

    public ModelFrame Before(ModelFrame frame) => From is null ? frame : Setting(frame, Variable, From);

    public ModelFrame After(ModelFrame frame) => Change is { } rise
        ? frame.With(Linear.Variable.Of(Variable, Array.ConvertAll(frame.Require(Variable).Numbers!, x => x + rise)))
        : Setting(frame, Variable, To!);
}
