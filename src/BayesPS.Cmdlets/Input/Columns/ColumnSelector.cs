using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Management.Automation.Language;

namespace BayesPS.Cmdlets;

/// <summary>
/// The value of a column parameter: a column's name, or a script block that computes one.
/// It converts to the name under which a command finds the column in its table.
/// </summary>
public sealed class ColumnSelector
{
    /// <summary>The column of this name.</summary>
    public ColumnSelector(string name)
    {
        Name = name;
        Source = Quote(name);
    }

    /// <summary>A column computed from each row, which is named by the script unless a name is given.</summary>
    public ColumnSelector(ScriptBlock expression, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        Expression = expression;
        Name = OneLine(name ?? $"{{ {expression} }}");
        Source = $"{{{expression}}}";
        if (name is not null)
        {
            Source = $"@{{ Name = {Quote(Name)}; Expression = {Source} }}";
        }
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The script block that computes the column, or null for a column of the input.</summary>
    public ScriptBlock? Expression { get; }

    /// <summary>The argument as PowerShell source.</summary>
    internal string Source { get; }

    /// <summary>The column of this name.</summary>
    [return: NotNullIfNotNull(nameof(name))]
    public static implicit operator ColumnSelector?(string? name) => name is null ? null : new(name);

    /// <summary>The column's name.</summary>
    [return: NotNullIfNotNull(nameof(column))]
    public static implicit operator string?(ColumnSelector? column) => column?.Name;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Reads an argument as Select-Object would. Null and empty text give null.</summary>
    internal static ColumnSelector? FromArgument(object? argument)
    {
        switch (PipedRows.Unwrap(argument))
        {
            case null or "":
                return null;
            case ColumnSelector selector:
                return selector;
            case ScriptBlock expression:
                return new(expression);
            case IDictionary entries:
                return FromCalculatedProperty(entries);
            case IList:
                throw new ArgumentTransformationMetadataException("This parameter takes one column, not a list.");
            default:
                return new(LanguagePrimitives.ConvertTo<string>(argument));
        }
    }

    private static ColumnSelector FromCalculatedProperty(IDictionary entries)
    {
        string? name = null;
        ScriptBlock? expression = null;
        foreach (DictionaryEntry entry in entries)
        {
            string key = $"{entry.Key}";
            if (Abbreviates(key, "Name") || Abbreviates(key, "Label"))
            {
                name = LanguagePrimitives.ConvertTo<string>(entry.Value);
            }
            else if (Abbreviates(key, "Expression"))
            {
                expression = PipedRows.Unwrap(entry.Value) as ScriptBlock;
            }
            else
            {
                throw NotACalculatedProperty();
            }
        }

        return new(expression ?? throw NotACalculatedProperty(), string.IsNullOrWhiteSpace(name) ? null : name);
    }

    private static bool Abbreviates(string key, string word) =>
        key.Length > 0 && word.StartsWith(key, StringComparison.OrdinalIgnoreCase);

    private static ArgumentTransformationMetadataException NotACalculatedProperty() =>
        new("Give a computed column as @{ Name = 'LogArea'; Expression = { [math]::Log($_.Area) } }.");

    private static string OneLine(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string Quote(string text) => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";
}
