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
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{Each(sheets, (sheet, n) => $"<sheet name='{sheet.Name}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{Each(sheets, (_, n) => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")}</Relationships>");
            for (int sheet = 0; sheet < sheets.Length; sheet++)
            {
                Add($"xl/worksheets/sheet{sheet + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{Each(sheets[sheet].Rows, (row, n) => $"<row r='{n}'>{Each(row, (cell, k) => XlsxCell(cell, $"{(char)('@' + k)}{n}"))}</row>")}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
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
                byte[] value = rows[row][column] is string text ? [(byte)text.Length, .. Encoding.ASCII.GetBytes(text)] : BitConverter.GetBytes((double)rows[row][column]);
                Record((byte)(rows[row][column] is string ? 4 : 3), [row, 0, column, 0, 0, 0, 0, .. value]);
            }
        }

        Record(10, []);
        return [.. bytes];
    }

    private static string Each<T>(T[] items, Func<T, int, string> write) => string.Concat(items.Select((item, index) => write(item, index + 1)));

    private static string XlsxCell(object? cell, string place) => cell switch
    {
        null => "",
        string error when error.StartsWith('#') => $"<c r='{place}' t='e'><v>{error}</v></c>",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => FormattableString.Invariant($"<c r='{place}'><v>{cell}</v></c>"),
    };
}
