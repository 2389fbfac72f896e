using System.Collections;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// Computes a column by running a user's script block on each row. Only the pipeline thread may do that.
/// </summary>
internal sealed partial class ColumnScript
{
    private readonly ScriptBlock expression;
    private readonly bool handlesMissing;

    public ColumnScript(string name, ScriptBlock expression)
    {
        this.expression = expression;
        Name = name;
        handlesMissing = MissingValueTest().IsMatch(expression.ToString());

        // In a nested script block, $_ is usually some other object.
        Ast[] rowUses = [.. expression.Ast.FindAll(IsRowVariable, searchNestedScriptBlocks: false)];
        string?[] properties = Array.ConvertAll(rowUses, PropertyRead);
        Properties = [.. properties.OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)];
        ReadsWholeRow = properties.Contains(null) || expression.Ast.Find(MayReachRow, true) is not null;
    }

    public string Name { get; }

    /// <summary>The properties that the script reads by name, as in <c>$_.Speed</c>.</summary>
    public string[] Properties { get; }

    /// <summary>Whether the script may read more of the row than <see cref="Properties"/>.</summary>
    public bool ReadsWholeRow { get; }

    public bool Reads(string column) => ReadsWholeRow || Properties.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>The column for rows that did not come in as input, such as a fit's own or a grid's.</summary>
    public CarriedColumn Evaluate(IReadOnlyList<CarriedColumn> columns, int rowCount)
    {
        object?[] values = new object?[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            var cells = columns.Select(column => (column.Name, column.Values[row]));
            values[row] = ValueOf(OpenRow.Create(null, cells), row + 1);
        }

        return new(Name, values);
    }

    /// <summary>The script's number or text for a row. A failure is an error, which names a numbered row.</summary>
    public object? ValueOf(PSObject row, int? rowNumber = null)
    {
        Cell cell = Evaluate(row);
        if (cell.Kind == CellKind.Unreadable)
        {
            string place = rowNumber is null ? "Column" : $"Row {rowNumber}, column";
            throw new DataException("UnreadableProperty", $"{place} '{Name}': {cell.Source}");
        }

        return cell.IsNumber ? cell.Value : cell.Text;
    }

    /// <summary>The script's value for a row. A failure gives a cell that is an error if it is used.</summary>
    public Cell Evaluate(object? row)
    {
        // PowerShell's arithmetic takes null and empty text for 0, which would turn a gap into a measurement.
        if (!handlesMissing && LacksValue(row))
        {
            return default;
        }

        try
        {
            List<PSVariable> variables = [new("_", row), new("ErrorActionPreference", ActionPreference.Stop)];
            var output = expression.InvokeWithContext(null, variables);
            return output.Count switch
            {
                0 => default,
                1 => PropertyCells.Of(output[0]),
                _ => PropertyCells.Unreadable($"the script block gave {output.Count} values, and must give one."),
            };
        }
        catch (RuntimeException failure) when (failure is not PipelineStoppedException)
        {
            return PropertyCells.Unreadable(failure.ErrorRecord?.Exception?.Message ?? failure.Message);
        }
    }

    private static bool IsRowVariable(Ast node) =>
        node is VariableExpressionAst variable && variable.VariablePath.UserPath.ToUpperInvariant() is "_" or "PSITEM";

    // A command or a nested script block can read $_ without the script's own statements naming it.
    private static bool MayReachRow(Ast node) => node is CommandAst or ScriptBlockExpressionAst { Parent: not null };

    private static string? PropertyRead(Ast rowUse)
    {
        if (rowUse.Parent is not MemberExpressionAst access || access is InvokeMemberExpressionAst)
        {
            return null;
        }

        string? name = (access.Member as StringConstantExpressionAst)?.Value;
        return "PSObject".Equals(name, StringComparison.OrdinalIgnoreCase) ? null : name;
    }

    [GeneratedRegex(@"\$null\b|\?\?|IsNullOr|\[bool\]|-not\b|\bif\s*\(\s*!?\$\w+\.\w+\s*\)", RegexOptions.IgnoreCase)]
    private static partial Regex MissingValueTest();

    private bool LacksValue(object? row)
    {
        object? bare = PipedRows.Unwrap(row);
        if (PipedRows.IsValue(bare))
        {
            return Cell.Of(bare).Kind == CellKind.Missing;
        }

        foreach (string name in Properties)
        {
            if (ReadProperty(row!, name).Kind == CellKind.Missing)
            {
                return true;
            }
        }

        return false;
    }

    private static Cell ReadProperty(object row, string name)
    {
        if (PipedRows.Unwrap(row) is IDictionary entries && entries.Contains(name))
        {
            return PropertyCells.Of(entries[name]);
        }

        return PSObject.AsPSObject(row).Properties[name] is { } property ? PropertyCells.Read(property) : default;
    }
}
