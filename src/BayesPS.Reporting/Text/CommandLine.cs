using System.Text.RegularExpressions;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Reporting;

/// <summary>
/// Spells out a PowerShell command, quoted so that pasting it runs nothing but that command. A null value is left out,
/// and so is a parameter that is there already.
/// </summary>
internal sealed partial class CommandLine(string name)
{
    // A switch has no argument.
    private readonly OrderedDictionary<string, string?> arguments = [];
    private CommandLine? next;

    public static string Quote(string value) =>
        BareWord().IsMatch(value) ? value : $"'{SingleQuote().Replace(value, "$0$0")}'";

    public static string Spell(double value) => value.ToString("R", System.Globalization.CultureInfo.InvariantCulture);

    public CommandLine Add(string parameter, string? value) =>
        AddExpression(parameter, value is null ? null : Quote(value));

    public CommandLine Add(string parameter, double? value) =>
        AddExpression(parameter, value is { } number ? Spell(number) : null);

    public CommandLine Add(string parameter, IEnumerable<double>? values) =>
        AddExpression(parameter, string.Join(", ", (values ?? []).Select(Spell)));

    public CommandLine Add(string parameter, IEnumerable<string> values) =>
        AddExpression(parameter, string.Join(", ", values.Select(Quote)));

    public CommandLine Add(SamplerOptions options) =>
        Add("Chains", options.Chains)
            .Add("Draws", options.Draws)
            .Add("Warmup", options.Warmup)
            .Add("Thin", options.Thin)
            .Add("Level", options.Level)
            .Add("Seed", options.Seed);

    /// <summary>Adds these parameters as the columns that played their parts, or else as the user gave them.</summary>
    public CommandLine AddGiven(FitContext context, params string[] parameters)
    {
        foreach (string parameter in parameters)
        {
            string? given = context.Arguments.GetValueOrDefault(parameter);
            Add(parameter, context.Column(parameter));
            AddExpression(parameter, given);

            // The data have no column by a computed one's name, so only its script block can repeat it.
            if (given is not null && ComputedColumn().IsMatch(given))
            {
                arguments[parameter] = given;
            }
        }

        return this;
    }

    public CommandLine AddSwitch(string parameter, bool present)
    {
        if (present)
        {
            arguments.TryAdd(parameter, null);
        }

        return this;
    }

    /// <summary>Pipes this command to another. Arguments that are added later still go to this one.</summary>
    public CommandLine PipeTo(CommandLine command)
    {
        next = command;
        return this;
    }

    public override string ToString()
    {
        string own = name + string.Concat(arguments.Select(argument => $" -{argument.Key} {argument.Value}".TrimEnd()));
        return next is null ? own : $"{own} | {next}";
    }

    private CommandLine AddExpression(string parameter, string? expression)
    {
        if (!string.IsNullOrEmpty(expression))
        {
            arguments.TryAdd(parameter, expression);
        }

        return this;
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex BareWord();

    [GeneratedRegex(@"(\A|, |; Expression = )\{")]
    private static partial Regex ComputedColumn();

    // PowerShell takes the typographic single quotes for the plain one.
    [GeneratedRegex("['\u2018-\u201B]")]
    private static partial Regex SingleQuote();
}
