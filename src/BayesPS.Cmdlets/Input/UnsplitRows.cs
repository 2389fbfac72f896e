using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Import-Csv with the wrong delimiter gives one column, which is named by the whole header line.</summary>
internal static class UnsplitRows
{
    /// <summary>Refuses rows whose only column has a delimiter in its name, unless the user asked for it.</summary>
    public static void Refuse(string onlyColumn, IReadOnlyCollection<string>? wanted)
    {
        int position = onlyColumn.AsSpan().IndexOfAny(';', '\t', '|');
        if (position < 0 || wanted?.Contains(onlyColumn, StringComparer.OrdinalIgnoreCase) == true)
        {
            return;
        }

        var (delimiters, argument) = onlyColumn[position] switch
        {
            ';' => ("semicolons", "';'"),
            '|' => ("bars", "'|'"),
            _ => ("tabs", "\"`t\""),
        };
        throw new DataException(
            "WrongDelimiter",
            $"The rows have one column, {RowSource.Quote(onlyColumn)}: a file with {delimiters} between its columns "
            + $"was read as if it had commas. Use Import-Csv -Delimiter {argument}, or give the file to -Path.");
    }
}
