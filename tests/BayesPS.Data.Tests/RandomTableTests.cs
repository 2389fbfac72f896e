using System.Globalization;
using System.Text;

namespace BayesPS.Data.Tests;

public sealed class RandomTableTests
{
    private static readonly string[] Labels =
        ["oak", "North Ridge", "a,b", "x;y", "say \"hi\"", "two\nlines", "Zürich", "Low|Mid", "S-01"];

    [Fact]
    public void Random_tables_in_random_dialects_come_back()
    {
        var failures = new List<string>();
        for (int seed = 0; seed < 1500; seed++)
        {
            var (bytes, text, columns) = Write(new Random(seed));
            var failure = Record.Exception(() =>
            {
                var table = new Reading(bytes).Table;
                Assert.Equal(columns.Keys, table.Columns.Select(column => column.Name));
                Assert.All(table.Columns, column => Assert.Equal(columns[column.Name], column.HoldsNumbers
                    ? column.ToNumbers().Cast<object?>() : column.ToTexts()));
            });
            if (failure is not null)
            {
                failures.Add($"Seed {seed}: {failure.Message}\n{text.ReplaceLineEndings()}");
            }
        }

        Assert.True(failures.Count == 0,
            $"{failures.Count} failed.\n{string.Join("\n\n", failures.OrderBy(failure => failure.Length).Take(12))}");
    }

    [Fact]
    public void Mutated_and_truncated_files_give_rows_or_our_own_errors()
    {
        byte[][] others =
        [
            FileTests.Book, Spreadsheet.Xls([["A", "B"], [1.0, 2.0]]),
                "[{\"A\":1.5,\"B\":\"x\\u00e4\"},{\"A\":null}]"u8.ToArray(), "{\"A\":[1,2],\"B\":[3,4]}"u8.ToArray(),
            "tab\tsites\na\tb\n1\t2\n>>>>>>>>>>\ntab\tsites\nc\n3\n"u8.ToArray(),
                "Title\n/\n1 2\n3 4\n/\nEnd\n"u8.ToArray(),
                "Site name  N\nOld Mill   1\nCove       2\nTotal      3\n"u8.ToArray(),
        ];
        int read = 0, refused = 0;
        for (int seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = Mutate(seed % 2 == 0 ? Write(random).Bytes : others[random.Next(others.Length)], random);
            var failure = Record.Exception(() => new Reading(bytes).Summary);
            Assert.True(failure is null or DataException,
                $"Seed {seed}: {failure}\n{Encoding.Latin1.GetString(bytes)}");
            (read, refused) = failure is null ? (read + 1, refused) : (read, refused + 1);
        }

        Assert.True(read > 0 && refused > 0);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var marks = "\",;\t|/ \n\r#.-[]{}()\\0aE:"u8;
        var bytes = original.ToList();
        for (int edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            switch (random.Next(6))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, Math.Min(random.Next(1, 9), bytes.Count - at));
                    break;
                case 2:
                    bytes[at] = (byte)random.Next(256);
                    break;
                default:
                    bytes.Insert(at, marks[random.Next(marks.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }

    private static (byte[] Bytes, string Text, OrderedDictionary<string, object?[]> Columns) Write(Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string delimiter = Pick(",", ";", "\t", "|", " ", "   ");
        var culture = new CultureInfo(Pick("en-US", "de-DE", "fr-FR"));
        bool quoteAll = random.Next(4) == 0, spaced = delimiter[0] == ' ';
        int rows = random.Next(2, 12), width = random.Next(1, 6), measured = random.Next(width);
        var columns = new OrderedDictionary<string, object?[]>();
        var cells = new List<string[]>();
        for (int index = 0; index < width; index++)
        {
            bool numbers = index == measured || random.Next(2) == 0;
            string format = Pick("F0", "F1", "F2", "N2", "E4"), missing = spaced || width == 1 ? "NA" : Pick("", "NA");
            string NextCell(int row)
            {
                if (!numbers)
                {
                    return Pick(Labels).Replace("\n", spaced ? " " : "\n", StringComparison.Ordinal);
                }

                bool isMissing = row > 1 && index != measured && random.Next(6) == 0;
                return isMissing ? missing : ((random.NextDouble() - 0.3) * Pick(10, 5000)).ToString(format, culture);
            }

            double Parse(string text) => text == missing ? double.NaN : double.Parse(text, NumberStyles.Any, culture);
            string[] texts = [.. Enumerable.Range(0, rows).Select(NextCell)];
            string name = Pick("Länge", "Depth", "Body mass") + (char)('A' + index);
            columns[name] = [.. texts.Select(text => numbers ? Parse(text) : (object)text)];
            cells.Add([name, .. texts]);
        }

        string Quote(string cell) => quoteAll || cell.Contains(delimiter[0]) || cell.AsSpan().ContainsAny('"', '\n')
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
        string ending = Pick("\n", "\r\n", "\r"), padding = spaced ? "" : Pick("", "", delimiter + delimiter);
        var lines = Enumerable.Range(0, rows + 1).Select(row =>
            string.Join(delimiter, cells.Select(column => Quote(column[row]))) + padding).ToList();
        lines.Insert(random.Next(2, lines.Count + 1), Pick("", "# checked, twice", padding));
        lines.InsertRange(0,
            Pick<string[]>([], [], ["#TYPE Row"], ["Survey of the northern plots" + padding, padding]));
        string text = string.Join(ending, lines) + Pick("", ending);
        int page = text.Contains('\u202F') ? Pick(65001, 1200, 1201) : Pick(65001, 1200, 1201, 1252);
        byte[] bytes = FileTests.Encode((page == 1252 ? "" : Pick("", "\uFEFF")) + text, page);
        return (random.Next(8) == 0 ? FileTests.Pack(bytes) : bytes, text, columns);
    }
}
