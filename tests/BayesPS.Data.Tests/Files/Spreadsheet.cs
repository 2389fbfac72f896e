using System.IO.Compression;
using System.Security;
using System.Text;

namespace BayesPS.Data.Tests;

/// <summary>Writes the smallest workbooks that the formats allow.</summary>
internal static class Spreadsheet
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Xlsx(params (string Name, object?[][] Rows)[] sheets)
    {
        string listed = Each(sheets, (sheet, n) => $"<sheet name='{sheet.Name}' sheetId='{n}' r:id='worksheets/{n}'/>");
        string related = Each(sheets, (_, n) => Relation("worksheet", $"worksheets/{n}"));
        return Zip(
        [
            ("xl/workbook.xml", Part("workbook", $"<sheets>{listed}</sheets>")),
            ("xl/_rels/workbook.xml.rels", Part("Relationships", related)),
            .. sheets.Select((sheet, index) => ($"xl/worksheets/{index + 1}", Worksheet(Rows(sheet.Rows), ""))),
        ]);
    }

    /// <summary>
    /// A workbook of one sheet, whose parts have no xl folder and are found only by their relationships.
    /// </summary>
    public static byte[] FlatXlsx(
        string rows, string afterRows = "", string properties = "", string styles = "", string strings = "")
    {
        string related = Relation("worksheet", "/a b") + Relation("styles", "./c") + Relation("sharedStrings", "d");
        return Zip(
        [
            ("_rels/.rels", Part("Relationships", Relation("officeDocument", "book"))),
            ("book", Part("workbook", $"{properties}<sheets><sheet name='S' r:id='/a b'/></sheets>")),
            ("_rels/book.rels", Part("Relationships", related)),
            ("a%20b", Worksheet(rows, afterRows)),
            ("c", Part("styleSheet", styles)),
            ("d", Part("sst", strings)),
        ]);
    }

    public static string Rows(object?[][] rows)
    {
        static string Cells(object?[] row, int n) => Each(row, (cell, k) => XlsxCell(cell, $"{(char)('@' + k)}{n}"));
        return Each(rows, (row, n) => $"<row r='{n}'>{Cells(row, n)}</row>");
    }

    /// <summary>An xls file in BIFF2: a record for the start, the size, each cell and the end.</summary>
    public static byte[] Xls(object[][] rows)
    {
        var bytes = new List<byte>();
        void Record(byte id, byte[] body) => bytes.AddRange([id, 0, (byte)body.Length, 0, .. body]);
        Record(9, [2, 0, 0x10, 0]);
        Record(0, [0, 0, (byte)rows.Length, 0, 0, 0, (byte)rows[0].Length, 0]);
        for (byte row = 0; row < rows.Length; row++)
        {
            for (byte column = 0; column < rows[row].Length; column++)
            {
                byte[] value = rows[row][column] is string text
                    ? [(byte)text.Length, .. Encoding.ASCII.GetBytes(text)]
                    : BitConverter.GetBytes((double)rows[row][column]);
                Record((byte)(rows[row][column] is string ? 4 : 3), [row, 0, column, 0, 0, 0, 0, .. value]);
            }
        }

        Record(10, []);
        return [.. bytes];
    }

    private static byte[] Zip((string Name, string Xml)[] parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Part(string root, string content) =>
        $"<{root} xmlns='{Main}' xmlns:r='{Relations}'>{content}</{root}>";

    private static string Relation(string kind, string target) =>
        $"<Relationship Id='{target}' Type='{Relations}/{kind}' Target='{target}'/>";

    private static string Worksheet(string rows, string afterRows) =>
        Part("worksheet", $"<sheetData>{rows}</sheetData>{afterRows}");

    private static string Each<T>(T[] items, Func<T, int, string> write) =>
        string.Concat(items.Select((item, index) => write(item, index + 1)));

    private static string XlsxCell(object? cell, string place) => cell switch
    {
        null => "",
        string error when error.StartsWith('#') => $"<c r='{place}' t='e'><v>{error}</v></c>",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => FormattableString.Invariant($"<c r='{place}'><v>{cell}</v></c>"),
    };
}
