using System.Runtime.InteropServices;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>One distinct report, how often it was given, and its first row, for errors.</summary>
internal sealed record ReportTally(string Text, long Count, Column Column, int Row)
{
    /// <summary>In the order first seen. Without <paramref name="counts"/> each row is one report.</summary>
    public static ReportTally[] Of(Column reports, Column? counts)
    {
        string?[] texts = reports.ToTexts();
        double[]? given = counts?.ToCounts();
        var tallies = new Dictionary<string, (double Count, int Row)>(StringComparer.Ordinal);
        double total = 0;
        for (int row = 0; row < texts.Length; row++)
        {
            ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(tallies, texts[row]!, out bool seen);
            tally = (tally.Count + (given?[row] ?? 1), seen ? tally.Row : row);
            if ((total += given?[row] ?? 1) > Engine.Categorical.CategoricalReports.Most)
            {
                throw (counts ?? reports).Fault(row, "InvalidCount", $"the counts pass {Engine.Categorical.CategoricalReports.Most:N0}, the most that the model takes.");
            }
        }

        return [.. tallies.OrderBy(tally => tally.Value.Row).Select(tally => new ReportTally(tally.Key, (long)tally.Value.Count, reports, tally.Value.Row))];
    }

    public DataException Fault(string errorId, string problem) => Column.Fault(Row, errorId, problem);
}
