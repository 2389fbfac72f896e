using System.Globalization;
using System.Xml;

namespace BayesPS.Data;

/// <summary>
/// The sheets of an xlsx file, read so that the cost follows the cells that hold values. ExcelDataReader fills in every
/// row and column out to the last formatted cell, and knows only Excel's own names for the parts.
/// </summary>
internal sealed class XlsxWorksheets : IWorksheets
{
    private const int MaxColumns = 16_384;
    private const int StringsBetweenChecks = 1 << 16;

    private readonly InputFile file;
    private readonly XlsxPackage package;
    private readonly List<Sheet> sheets = [];
    private readonly List<string> sheetParts = [];
    private readonly List<string> sharedStrings = [];
    private XlsxDates dates = new(countsFrom1904: false);

    public XlsxWorksheets(Stream stream, InputFile file)
    {
        this.file = file;
        package = new(stream, file.Name);
        var main = package.RelationshipsOf("").Find(relation => relation.Kind == "officeDocument");
        string workbook = main?.Part ?? "xl/workbook.xml";
        var relations = package.RelationshipsOf(workbook);
        if (!package.Has(workbook) || workbook.EndsWith(".bin", StringComparison.Ordinal))
        {
            throw NotAWorkbook();
        }

        ReadWorkbook(workbook, relations);
        string PartOfKind(string kind) => relations.Find(relation => relation.Kind == kind)?.Part ?? $"xl/{kind}.xml";
        if (package.Has(PartOfKind("styles")))
        {
            dates.ReadStyles(package, PartOfKind("styles"));
        }

        if (package.Has(PartOfKind("sharedStrings")))
        {
            ReadSharedStrings(PartOfKind("sharedStrings"));
        }
    }

    public IReadOnlyList<Sheet> Sheets => sheets;

    public IEnumerable<SheetRow> ReadRows(Sheet sheet)
    {
        long number = 0;
        foreach (var xml in package.Elements(sheetParts[sheet.Index]))
        {
            if (xml.LocalName != "row" || xml.Depth != 2)
            {
                continue;
            }

            file.Cancellation.ThrowIfCancellationRequested();
            number = xml.GetAttribute("r") is { } given ? long.Parse(given, CultureInfo.InvariantCulture) : number + 1;
            var row = ReadRow(xml, number);
            if (row.Cells.Count + row.UncalculatedFormulas > 0)
            {
                yield return row;
            }
        }
    }

    public IEnumerable<MergedRange> ReadMergedRanges(Sheet sheet)
    {
        string part = sheetParts[sheet.Index];
        foreach (var xml in MayMergeCells(part) ? package.Elements(part) : [])
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var first, var last])
            {
                yield return new(ColumnOf(first), RowOf(first), RowOf(last));
            }
        }
    }

    public void Dispose() => package.Dispose();

    private static bool IsTrue(string? attribute) => attribute is "1" or "true" or "on";

    /// <summary>0 for A7, and 27 for AB7.</summary>
    private static int ColumnOf(string reference)
    {
        int column = 0;
        for (int at = 0; at < reference.Length && char.IsAsciiLetter(reference[at]) && column <= MaxColumns; at++)
        {
            column = (26 * column) + char.ToUpperInvariant(reference[at]) - 'A' + 1;
        }

        return column is > 0 and <= MaxColumns ? column - 1 : throw new InvalidDataException("No such cell.");
    }

    private static long RowOf(string reference) =>
        long.Parse(reference.AsSpan(reference.IndexOfAnyInRange('0', '9')), CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads to the end of a cell or a shared string. Its value is in v, or in the t of each run of text. A formula,
    /// and the phonetic reading of Japanese text, are not part of it.
    /// </summary>
    private static (string? Text, bool HasFormula) ReadContent(XmlReader xml)
    {
        string? text = null;
        bool hasFormula = false;
        bool inValue = false;
        bool inPhonetics = false;
        int depth = xml.Depth;
        bool hasContent = !xml.IsEmptyElement;
        while (hasContent && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                inPhonetics = xml.LocalName == "rPh" ? opens : inPhonetics;
                inValue = opens && xml.LocalName is "v" or "t" && !inPhonetics;
                hasFormula |= xml.LocalName == "f";
            }
            else if (inValue)
            {
                text += xml.Value;
            }
        }

        // Characters that XML forbids are written like _x000D_.
        bool hasEscape = text is not null && text.Contains("_x", StringComparison.Ordinal);
        return (hasEscape ? XmlConvert.DecodeName(text) : text, hasFormula);
    }

    private void ReadWorkbook(string part, List<XlsxPackage.Relationship> relations)
    {
        foreach (var xml in package.Elements(part))
        {
            if (xml.Depth == 0 && xml.LocalName != "workbook")
            {
                throw NotAWorkbook();
            }

            if (xml.LocalName == "workbookPr" && IsTrue(xml.GetAttribute("date1904")))
            {
                dates = new(countsFrom1904: true);
            }
            else if (xml.LocalName == "sheet")
            {
                AddSheet(xml, relations);
            }
        }
    }

    private void AddSheet(XmlReader xml, List<XlsxPackage.Relationship> relations)
    {
        string name = xml.GetAttribute("name") ?? "";
        bool isVisible = xml.GetAttribute("state") is null or "visible";

        // The namespace of the id differs between the transitional and the strict format.
        string? id = null;
        while (xml.MoveToNextAttribute())
        {
            id = xml.LocalName == "id" ? xml.Value : id;
        }

        var relation = relations.First(relation => relation.Id == id);
        if (relation.Kind == "worksheet")
        {
            sheets.Add(new(sheets.Count, name, isVisible));
            sheetParts.Add(relation.Part);
        }
    }

    private void ReadSharedStrings(string part)
    {
        foreach (var xml in package.Elements(part).Where(element => element.LocalName == "si"))
        {
            sharedStrings.Add(ReadContent(xml).Text ?? "");
            if (sharedStrings.Count % StringsBetweenChecks == 0)
            {
                file.Cancellation.ThrowIfCancellationRequested();
                Limits.CheckMemory(file.Name);
            }
        }
    }

    private SheetRow ReadRow(XmlReader xml, long number)
    {
        bool isHidden = IsTrue(xml.GetAttribute("hidden"));
        bool hasContent = !xml.IsEmptyElement;
        var cells = new List<SheetCell>();
        int uncalculated = 0;
        int column = -1;
        while (hasContent && xml.Read() && xml.Depth > 2)
        {
            if (xml.NodeType != XmlNodeType.Element || xml.LocalName != "c")
            {
                continue;
            }

            column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
            Limits.CheckColumns(cells.Count, file.Name);
            string? type = xml.GetAttribute("t");
            string? style = xml.GetAttribute("s");
            var (text, hasFormula) = ReadContent(xml);
            object? value = string.IsNullOrEmpty(text) ? null : ToValue(text, type, style);
            if (!SheetCell.IsBlank(value))
            {
                cells.Add(new(column, value!));
            }

            // A formula of the type str may have given empty text.
            uncalculated += hasFormula && value is null && type != "str" ? 1 : 0;
        }

        return new(number, isHidden, cells) { UncalculatedFormulas = uncalculated };
    }

    private object ToValue(string text, string? type, string? style)
    {
        var invariant = CultureInfo.InvariantCulture;
        return type switch
        {
            null or "n" when double.TryParse(text, NumberStyles.Float, invariant, out double number) =>
                dates.Convert(number, style is null ? 0 : int.Parse(style, invariant)),
            "s" => sharedStrings[int.Parse(text, invariant)],
            "b" => IsTrue(text),
            "e" => "#N/A",
            "d" when DateTime.TryParse(text, invariant, DateTimeStyles.RoundtripKind, out var time) => time,
            _ => text,
        };
    }

    /// <summary>
    /// The merged ranges come after the rows. A search of the bytes spares most sheets a second parse.
    /// </summary>
    private bool MayMergeCells(string part)
    {
        var word = "mergeCell"u8;
        using var stream = package.Open(part);
        byte[] buffer = new byte[1 << 16];
        int carried = 0;
        while (true)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            var free = buffer.AsSpan(carried);
            var bytes = buffer.AsSpan(0, carried + stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false));
            bool isUtf16 = bytes.Contains((byte)0);
            if (isUtf16 || bytes.IndexOf(word) >= 0)
            {
                return true;
            }

            if (bytes.Length < buffer.Length)
            {
                return false;
            }

            carried = word.Length;
            bytes[^carried..].CopyTo(buffer);
        }
    }

    private DataException NotAWorkbook() => new(
        "UnsupportedFormat",
        $"{file.Name} is a zip archive or a document, not an xlsx workbook. "
        + "Unpack it, or save the table as xlsx or CSV.");
}
