using System.Runtime.InteropServices;
using BayesPS.Data;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>One distinct report, how often it was given, and its first row, for errors. A blank's text is "".</summary>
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
            double count = given?[row] ?? 1;
            ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(tallies, texts[row] ?? "", out bool seen);
            tally = (tally.Count + count, seen ? tally.Row : row);
            total += count;
            if (total > CategoricalReports.Most)
            {
                string problem = $"the counts pass {CategoricalReports.Most:N0}, the most that the model takes.";
                throw (counts ?? reports).Fault(row, "InvalidCount", problem);
            }
        }

        var inOrder = tallies.OrderBy(tally => tally.Value.Row);
        return [.. inOrder.Select(each => new ReportTally(each.Key, (long)each.Value.Count, reports, each.Value.Row))];
    }

    public DataException Fault(string errorId, string problem) => Column.Fault(Row, errorId, problem);
}
