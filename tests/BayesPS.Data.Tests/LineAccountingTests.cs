using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BayesPS.Data.Tests;

/// <summary>
/// The rule that nothing is guessed in silence, on random tables with lines of every other kind among them.
/// </summary>
public sealed partial class LineAccountingTests
{
    private static readonly string[] Labels =
        ["oak", "North Ridge", "% cover", "#12", "# of stems", "!Kung", "SD", "total", "Zürich", "a,b", "S-01"];

    [Fact]
    public void Every_line_is_a_row_or_is_counted_in_a_message_by_path_packed_and_piped()
    {
        var failures = new List<string>();
        for (int seed = 0; seed < 400; seed++)
        {
            var file = new RandomFile(new Random(seed));
            if (Record.Exception(() => Check(file)) is { } failure)
            {
                failures.Add($"Seed {seed}: {failure.Message}\n{string.Join('\n', file.Lines)}");
            }
        }

        var shortest = failures.OrderBy(failure => failure.Length).Take(8);
        Assert.True(failures.Count == 0, $"{failures.Count} failed.\n{string.Join("\n\n", shortest)}");
    }

    private static void Check(RandomFile file)
    {
        var reading = new Reading(file.Bytes);
        var table = reading.Table;
        long[] rowLines = [.. Enumerable.Range(0, table.RowCount).Select(table.Origins.NumberOf)];
        Assert.Equal(file.DataLines, rowLines);
        Assert.Equal(file.Weights, table.Require("Weight").ToNumbers());

        int counted = reading.Warnings.Concat(reading.Notes).Sum(LinesLeftOut);
        Assert.Equal(file.Lines.Count(line => line.Length > 0), rowLines.Length + counted);

        var packed = new Reading(FileTests.Pack(file.Bytes));
        Assert.Equal(reading.Summary, packed.Summary);
        Assert.Equal(reading.Warnings.Count, packed.Warnings.Count);

        var oneColumn = new Reading(file.Bytes, new() { Columns = ["Name"] }).Table;
        Assert.Equal(table.Require("Name").ToTexts(), oneColumn.Require("Name").ToTexts());
        Assert.Equal(file.Weights, PipeOn(table).Require("Weight").ToNumbers());
    }

    private static int LinesLeftOut(string message)
    {
        var match = LeftOut().Match(message);
        if (!match.Success)
        {
            return 0;
        }

        var others = match.Groups["others"];
        return others.Success ? 1 + int.Parse(others.Value, CultureInfo.InvariantCulture) : 1;
    }

    /// <summary>
    /// Gives the values that Import-BayesData emits to a builder, as the next command in a pipeline does.
    /// </summary>
    private static Table PipeOn(Table imported)
    {
        var builder = new TableBuilder(RowSource.Pipeline(), new());
        var columns = imported.Columns.Select(column => (builder.AddColumn(column.Name), column.ToValues())).ToList();
        for (int row = 0; row < imported.RowCount; row++)
        {
            foreach (var (slot, values) in columns)
            {
                builder.Row[slot] = Cell.Of(values[row]);
            }

            Assert.Null(builder.EndRow(row + 1, builder.Row[0].Source as string));
        }

        return builder.Finish()!;
    }

    [GeneratedRegex(
        @"^Line \d+ .*(is the header|was left out( as a comment)?|was passed over)(, with (?<others>\d+) more)?")]
    private static partial Regex LeftOut();

    private sealed class RandomFile
    {
        private readonly Random random;
        private readonly string delimiter;
        private readonly CultureInfo culture;
        private readonly string[] columns;

        public RandomFile(Random random)
        {
            this.random = random;
            delimiter = Pick(",", ";", "\t", "|", "  ");
            culture = new(Pick("en-US", "de-DE"));
            columns = Pick<string[]>(["Name", "Weight"], ["Name", "Weight", "Depth"], ["Weight", "Name"]);
            Lines.AddRange(Pick<string[]>([], [], ["# exported", "# by the lab"], ["Survey of the north", ""]));
            string header = Row("Name", "Weight", "Depth");
            Lines.Add(header);
            Lines.AddRange(Pick<string[]>([], [], [Row("-", "(kg)", "(m)")]));
            for (int rows = random.Next(4, 12); rows > 0; rows--)
            {
                AddData();
                Lines.AddRange(Pick<string[]>([], [], [], [], [""], ["# checked by hand again"], ["---"], [header]));
            }

            AddFooter();
            Lines.AddRange(Pick<string[]>([], [], ["", "Source: our own lab"]));
            string text = string.Join(Pick("\n", "\r\n"), Lines);
            Bytes = Pick(Encoding.UTF8, Encoding.Unicode, Encoding.Latin1).GetBytes(text);
        }

        public List<string> Lines { get; } = [];

        public List<long> DataLines { get; } = [];

        public List<double> Weights { get; } = [];

        public byte[] Bytes { get; }

        private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        private string Number(double value) => value.ToString("F2", culture);

        private string Row(params string[] nameWeightDepth)
        {
            string Cell(string column) => nameWeightDepth[Array.IndexOf(["Name", "Weight", "Depth"], column)];
            string Quote(string cell) => cell.Contains(delimiter[0]) ? $"\"{cell}\"" : cell;
            return string.Join(delimiter, columns.Select(Cell).Select(Quote));
        }

        private void AddData()
        {
            // A last row labelled "total" or "SD" could not be told from the footer under it.
            string label = Pick(Labels);
            Weights.Add(random.Next(1000, 9000) / 100.0);
            Lines.Add(Row(label, Number(Weights[^1]), Number(Weights[^1] / 2)));
            DataLines.Add(Lines.Count);
            if (label is "total" or "SD")
            {
                AddData();
            }
        }

        private void AddFooter()
        {
            string Summary(string label, double value) => Row(label, Number(value), Number(value / 2));
            string total = Summary("Total", Weights.Sum());
            string mean = Summary(Pick("Mean", "mean", "Average"), Weights.Average());
            string spread = Summary(Pick("SD", "s.d.", "Std. dev."), 17.25);
            string count = Row(Pick("n", "N", "Count"), $"{Weights.Count}", $"{Weights.Count}");
            Lines.AddRange(Pick<string[]>([], [total], [mean, spread, count], [count, mean, spread], [total, mean]));
        }
    }
}
