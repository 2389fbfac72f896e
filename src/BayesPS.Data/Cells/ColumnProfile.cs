using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// What one column of one source has held so far, which settles its type and its decimal mark.
/// All batches and subsets of the column share it.
/// </summary>
internal sealed class ColumnProfile(string name, RowSource source, ReadOptions options, MarkEvidence neighbours)
{
    private const string Remedy = "Give -Culture: en-US if the point is the decimal mark, de-DE if the comma is.";

    private readonly bool? givenComma =
        options.Culture is { } culture ? culture.NumberFormat.NumberDecimalSeparator == "," : null;

    private readonly Example?[] first = new Example?[(int)CellKind.Infinite];
    private readonly LineTally respaced = new();
    private bool fractions;
    private bool pointFractions;
    private bool commaFractions;
    private bool showsGroups;
    private bool explained;
    private bool? committedToComma;

    public long Numbers { get; private set; }

    public long Logicals { get; private set; }

    public long Texts { get; private set; }

    public bool HasIdentifiers => First(CellKind.Identifier) is not null;

    public bool HasFractions => fractions || (UsesComma ? commaFractions : pointFractions);

    /// <summary>A bound on the size of the numbers, exact above a million.</summary>
    public double Largest { get; private set; }

    /// <summary>Whether later rows could still change how those seen so far read.</summary>
    public bool AwaitsEvidence => givenComma is null && Texts == 0 && !HasEvidence && Doubt is not null;

    /// <summary>Why the numbers cannot be read without -Culture, or null if they can.</summary>
    public DataException? Doubt
    {
        get
        {
            if (givenComma is not null)
            {
                return null;
            }

            if (First(CellKind.Point) is { } point && First(CellKind.Comma) is { } comma)
            {
                return point.Number < comma.Number ? Clash(comma, point) : Clash(point, comma);
            }

            bool readAsPoints = committedToComma == false;
            if (readAsPoints && First(CellKind.Comma) is { } late && First(CellKind.PointOrThousands) is { } early)
            {
                return Clash(late, early);
            }

            var pointAmongCommas = neighbours.OnlyCommas ? First(CellKind.PointOrThousands) : null;
            var ambiguous = First(CellKind.CommaOrThousands) ?? pointAmongCommas;
            if (HasEvidence || ambiguous is null)
            {
                return null;
            }

            return new(
                "AmbiguousNumber",
                $"{Place(ambiguous)}: '{ambiguous.Text}' reads both with a decimal mark and with a thousands "
                + $"separator. {Remedy}");
        }
    }

    private bool HasEvidence => First(CellKind.Point) is not null || First(CellKind.Comma) is not null;

    private bool UsesComma => givenComma ?? First(CellKind.Comma) is not null;

    /// <summary>
    /// Takes in a batch's cells. Under a given culture, numbers with the other decimal mark become text.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tally(Cell[] cells, long[] rowNumbers)
    {
        CellKind? foreign = givenComma switch
        {
            true => CellKind.Point,
            false => CellKind.Comma,
            null => null,
        };
        for (int row = 0; row < cells.Length; row++)
        {
            ref var cell = ref cells[row];
            if (cell.Kind == foreign)
            {
                cell = new(CellKind.Text, 0, cell.Text);
            }

            if (cell.IsNumber)
            {
                TallyNumber(cell, rowNumbers[row]);
            }
            else if (cell.Kind == CellKind.Logical)
            {
                Logicals++;
            }
            else if (cell.Kind != CellKind.Missing)
            {
                Texts++;
                if (cell.HasOddSpaces && !options.Keep.HasFlag(Kept.Spaces))
                {
                    cell = new(CellKind.Text, 0, CellText.WithPlainSpaces(cell.Text!));
                    respaced.Add(rowNumbers[row], cell.Text);
                }
            }
        }
    }

    /// <summary>Whether the comma is the decimal mark. Rows that later contradict the answer are an error.</summary>
    public bool CommitToComma()
    {
        if (Doubt is { } doubt)
        {
            throw doubt;
        }

        if (First(CellKind.PointOrThousands) is not null)
        {
            committedToComma = UsesComma;
        }

        return UsesComma;
    }

    /// <summary>Says, once, how a column of numbers was read, if that was not the invariant way.</summary>
    public void Report()
    {
        if (explained || givenComma is not null || Texts > 0 || Doubt is not null)
        {
            return;
        }

        var grouped = First(UsesComma ? CellKind.PointOrThousands : CellKind.CommaOrThousands);
        if (!showsGroups && grouped is not null)
        {
            explained = true;
            var evidence = First(UsesComma ? CellKind.Comma : CellKind.Point);
            options.Warn?.Invoke(
                $"{Place(grouped)}: '{grouped.Text}' is read as thousands, since the column also holds "
                + $"'{evidence?.Text}'. Give -Culture to confirm it.");
        }
        else if (neighbours.HintsAtCommas && !HasEvidence && First(CellKind.PointOrThousands) is { } pointed)
        {
            explained = true;
            options.Warn?.Invoke(
                $"{Place(pointed)}: '{pointed.Text}' is read with a decimal point. "
                + "If the point parts thousands, give -Culture de-DE.");
        }
        else if (UsesComma)
        {
            explained = true;
            options.Explain?.Invoke($"Column '{name}' of {source.Name} uses decimal commas.");
        }
    }

    public void ReportSpaces() => respaced.Tell(
        options.Warn,
        source,
        $"has a no-break or invisible space in column '{name}', and was read as it looks",
        "So labels that look alike are one; to keep them apart, give -Keep Spaces.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TallyNumber(in Cell cell, long rowNumber)
    {
        Numbers++;
        Largest = Math.Max(Largest, Math.Abs(cell.Value));
        bool fraction = cell.Value != Math.Floor(cell.Value);
        switch (cell.Kind)
        {
            case CellKind.Infinite:
                fractions = true;
                return;
            case CellKind.PointOrThousands:
                pointFractions |= fraction;
                break;
            case CellKind.CommaOrThousands:
                commaFractions |= fraction;
                break;
            default:
                fractions |= fraction;
                char groupMark = cell.Kind == CellKind.Comma ? '.' : ',';
                showsGroups |= cell.Source is string text && Math.Abs(cell.Value) >= 1000 && text.Contains(groupMark);
                break;
        }

        first[(int)cell.Kind] ??= new(cell.Text, rowNumber);
    }

    private Example? First(CellKind kind) => first[(int)kind];

    private string Place(Example cell) => $"{source.Locate(cell.Number)}, column '{name}'";

    private DataException Clash(Example later, Example earlier) => new(
        "MixedDecimalMarks",
        $"{Place(later)}: '{later.Text}' does not have the decimal mark of '{earlier.Text}' "
        + $"({source.Locate(earlier.Number)}). Correct one of them. {Remedy}");

    private sealed record Example(string? Text, long Number);
}
