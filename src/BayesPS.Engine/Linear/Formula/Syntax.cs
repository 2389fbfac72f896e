using System.Globalization;

namespace BayesPS.Engine.Linear;

/// <summary>A part of a parsed formula.</summary>
/// <param name="position">The index in the formula at which it begins.</param>
internal abstract class Syntax(int position)
{
    public int Position => position;

    /// <summary>The part as parameters are named after it: without spaces or quotes.</summary>
    public string Label => field ??= Write(quoted: false);

    /// <summary>Equal for two parts only if they mean the same.</summary>
    public string Key => field ??= Write(quoted: true);

    /// <summary>The columns that the part reads, with repeats.</summary>
    public virtual IEnumerable<string> Variables => [];

    public abstract string Write(bool quoted);
}

internal sealed class NameSyntax(int position, string name) : Syntax(position)
{
    public string Name => name;

    public override IEnumerable<string> Variables => [name];

    public override string Write(bool quoted) => quoted ? $"`{name}`" : name;
}

internal sealed class NumberSyntax(int position, double value) : Syntax(position)
{
    public double Value => value;

    public override string Write(bool quoted) => value.ToString(CultureInfo.InvariantCulture);
}

/// <summary>The dot that stands for every other column.</summary>
internal sealed class DotSyntax(int position) : Syntax(position)
{
    public override string Write(bool quoted) => ".";
}

internal sealed class NegationSyntax(int position, Syntax operand) : Syntax(position)
{
    public Syntax Operand => operand;

    public override IEnumerable<string> Variables => operand.Variables;

    public override string Write(bool quoted) => $"-{operand.Write(quoted)}";
}

internal sealed class BracketSyntax(int position, Syntax inner) : Syntax(position)
{
    public Syntax Inner => inner;

    public override IEnumerable<string> Variables => inner.Variables;

    public override string Write(bool quoted) => $"({inner.Write(quoted)})";
}

/// <summary>
/// Operators of one precedence, applied from the left. A list, so that a long sum is not a deep tree.
/// </summary>
internal sealed class ChainSyntax(Syntax first, IReadOnlyList<(char Operator, Syntax Operand)> rest)
    : Syntax(first.Position)
{
    public Syntax First => first;

    public IReadOnlyList<(char Operator, Syntax Operand)> Rest => rest;

    public override IEnumerable<string> Variables =>
        first.Variables.Concat(rest.SelectMany(link => link.Operand.Variables));

    public override string Write(bool quoted) =>
        first.Write(quoted) + string.Concat(rest.Select(link => link.Operator + link.Operand.Write(quoted)));
}

internal sealed class CallSyntax(int position, string function, Syntax argument) : Syntax(position)
{
    public string Function => function;

    public Syntax Argument => argument;

    /// <summary>The degree of <c>poly</c>, or the number of columns of <c>ns</c>.</summary>
    public int? Size { get; init; }

    /// <summary>Whether <c>poly</c> gives plain powers.</summary>
    public bool Raw { get; init; }

    /// <summary>The level of <c>factor</c> with which the others are compared.</summary>
    public string? Baseline { get; init; }

    public override IEnumerable<string> Variables => argument.Variables;

    public override string Write(bool quoted)
    {
        if (function == "factor" && !quoted)
        {
            return argument.Label;
        }

        string size = Size is null ? "" : $",{Size}";
        string raw = Raw ? ",raw" : "";
        string baseline = Baseline is null ? "" : $",`{Baseline}`";
        return $"{function}({argument.Write(quoted)}{size}{raw}{baseline})";
    }
}

/// <summary><c>(effects | grouping)</c>, or with <c>||</c> the same without correlations.</summary>
internal sealed class GroupSyntax(int position, Syntax effects, Syntax grouping, bool correlated) : Syntax(position)
{
    public Syntax Effects => effects;

    public Syntax Grouping => grouping;

    public bool Correlated => correlated;

    public override IEnumerable<string> Variables => effects.Variables.Concat(grouping.Variables);

    public override string Write(bool quoted) =>
        $"({effects.Write(quoted)}{(correlated ? "|" : "||")}{grouping.Write(quoted)})";
}
