namespace BayesPS.Data;

/// <summary>
/// Reads a column of angles as signed degrees. A hemisphere may stand in the cell, in a column of its own or in the
/// header, and the first of these that a row has counts. It is made from a whole table, and then reads any of its rows.
/// </summary>
internal sealed class AngleColumn
{
    private readonly AngleKind kind;
    private readonly int headerSign = 1;
    private readonly string? hemisphereColumn;

    /// <summary>Works out how the column called <paramref name="name"/> is to be read.</summary>
    public AngleColumn(Table table, string name, AngleKind kind)
    {
        var column = table.Require(name);
        Name = column.Name;
        this.kind = kind;
        if (AngleHeader.SaysRadians(Name))
        {
            throw new DataException(
                "AnglesInRadians",
                $"Column '{Name}' says that it is in radians, but angles must be in degrees. "
                + "Multiply it by 180/π, and rename it.");
        }

        hemisphereColumn = table.Columns.FirstOrDefault(other => other != column && HoldsHemispheres(other))?.Name;
        Warning = DoubtAboutMinutes(table, column);
        if (AngleHeader.Hemisphere(Name) is not { } hemisphere)
        {
            Warning ??= DoubtAboutSuffix(table, column);
            return;
        }

        if (kind == AngleKind.Plain || (kind == AngleKind.Azimuth && hemisphere is "N" or "S"))
        {
            return;
        }

        headerSign = (int?)new AngleText(1, hemisphere, IsDecimal: false).As(kind) ?? throw WrongHeader(hemisphere);
        if (headerSign < 0 && IsNeverPositive(column))
        {
            // People who head a column °S often sign its values too.
            headerSign = 1;
            Warning = $"Column '{Name}' counts degrees {hemisphere}, but its values are negative already, so their "
                + "signs were kept. To reverse them, give the column's parameter a script block that negates it.";
        }
    }

    public string Name { get; }

    /// <summary>What the user must be told of a reading that could be wrong.</summary>
    public string? Warning { get; }

    /// <summary>The column that answers to a name, with or without a hemisphere in its header.</summary>
    public static Column? Find(Table table, string name) =>
        table.Find(name) ?? table.Columns.FirstOrDefault(column =>
            AngleHeader.WithoutHemisphere(column.Name).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The degrees in these rows, NaN where a cell is missing.</summary>
    public double[] Read(Table rows)
    {
        var column = rows.Require(Name);
        double[] degrees = ReadCells(column, out bool[] lettered);
        string?[]? hemispheres = hemisphereColumn is null ? null : rows.Require(hemisphereColumn).ToTexts();
        for (int row = 0; row < degrees.Length; row++)
        {
            if (lettered[row])
            {
                continue;
            }

            degrees[row] = hemispheres?[row] is { } hemisphere
                ? InHemisphere(column, row, degrees[row], hemisphere)
                : (headerSign * degrees[row]) + 0.0;
        }

        return degrees;
    }

    /// <summary>Whole degrees may have their minutes in the next column.</summary>
    private string? DoubtAboutMinutes(Table table, Column column)
    {
        string? next = table.Names.SkipWhile(name => name != Name).ElementAtOrDefault(1);
        bool isPlace = kind is AngleKind.Latitude or AngleKind.Longitude;
        if (!isPlace || next is null || !AngleHeader.SaysMinutes(next) || !column.HoldsNumbers)
        {
            return null;
        }

        if (column.ToNumbers().Any(degrees => Math.Abs(degrees % 1) > 0))
        {
            return null;
        }

        return $"Column '{Name}' holds whole degrees, and '{next}' was not added to them. If that holds their minutes, "
            + $"give -{kind} {{ \"$($_.'{Name}') $($_.'{next}')\" }}.";
    }

    /// <summary>A lone lat_s or lon_w of positive numbers may be a tidied "Lat (°S)" or "Lon (°W)".</summary>
    private string? DoubtAboutSuffix(Table table, Column column)
    {
        string? opposite = (kind, Name) switch
        {
            (AngleKind.Latitude, [.., '_', 's']) => Name[..^1] + "n",
            (AngleKind.Longitude, [.., '_', 'w']) => Name[..^1] + "e",
            _ => null,
        };
        if (opposite is null || table.Names.Contains(opposite) || !column.HoldsNumbers || IsNeverPositive(column))
        {
            return null;
        }

        return $"Column '{Name}' was read as signed degrees. If it counts degrees south or west, negate it, as in "
            + $"-{kind} {{ -$_.{Name} }}.";
    }

    private double? SignOf(string hemisphere) =>
        AngleText.Parse("1 " + hemisphere) is { Letters.Length: 1 } angle ? angle.As(kind) : null;

    private bool HoldsHemispheres(Column column)
    {
        if (!AngleHeader.NamesHemispheres(column.Name, kind))
        {
            return false;
        }

        // One mistyped letter must not leave every southern site in the north, so it is refused when its row is read.
        string[] letters = [.. column.ToTexts().OfType<string>()];
        return 2 * letters.Count(letter => SignOf(letter) is not null) > letters.Length;
    }

    private double InHemisphere(Column column, int row, double degrees, string hemisphere)
    {
        if (SignOf(hemisphere) is not { } sign || (sign > 0 && degrees < 0))
        {
            string problem = $"it cannot lie in the hemisphere '{hemisphere}' of column '{hemisphereColumn}'. "
                + "Correct one of the two.";
            throw column.Fault(row, "InvalidHemisphere", problem);
        }

        return sign * Math.Abs(degrees);
    }

    private bool IsNeverPositive(Column column)
    {
        double[] degrees = ReadCells(column, out bool[] lettered);
        double[] bare = [.. degrees.Where((_, row) => !lettered[row])];
        return bare.Any(value => value < 0) && !bare.Any(value => value > 0);
    }

    private double[] ReadCells(Column column, out bool[] lettered)
    {
        if (column.HoldsNumbers)
        {
            double[] numbers = column.ToNumbers();
            lettered = new bool[numbers.Length];
            return numbers;
        }

        string?[] texts = column.ToTexts();
        AngleText?[] angles = [.. texts.Select(text => text is null ? null : ParseCell(text))];
        lettered = [.. angles.Select(angle => angle is { Letters.Length: > 0 })];
        bool anyNotation = angles.Any(angle => angle is { IsDecimal: false });
        if (!anyNotation && !texts.Any(LooksLikeAngle))
        {
            return column.ToNumbers();
        }

        double[] degrees = new double[texts.Length];
        for (int row = 0; row < degrees.Length; row++)
        {
            degrees[row] = texts[row] is { } text
                ? angles[row]?.As(kind) ?? throw NotAnAngle(column, row, text)
                : double.NaN;
        }

        return degrees;
    }

    private static bool LooksLikeAngle(string? text) =>
        text is not null && text.AsSpan().ContainsAny("°º˚′") && !CellText.Parse(text).IsNumber;

    private static AngleText? ParseCell(string text)
    {
        if (AngleText.Parse(text) is { } angle)
        {
            return angle;
        }

        var cell = CellText.Parse(text);
        return cell.IsNumber && double.IsFinite(cell.Value) ? new(cell.Value, "", IsDecimal: true) : null;
    }

    private DataException NotAnAngle(Column column, int row, string text)
    {
        string expected = kind switch
        {
            AngleKind.Latitude => "a latitude, such as -12.5 or 12°30′S. If it is a longitude, the columns are swapped",
            AngleKind.Longitude => "a longitude, such as -31 or 31°30′W. If it is a latitude, the columns are swapped",
            AngleKind.Azimuth => "an azimuth, such as 330, 30°W or N30W",
            _ => "an angle, such as -12.5 or -12°30′",
        };
        string problem = $"{RowSource.Quote(text)} is not {expected}. Correct it, or leave the cell empty.";
        return column.Fault(row, "NotANumber", problem);
    }

    private DataException WrongHeader(string hemisphere) => new(
        "InvalidHemisphere",
        $"Column '{Name}' counts degrees {hemisphere}, so it cannot hold the {kind.ToString().ToLowerInvariant()}s. "
        + "Check that the columns are not swapped.");
}
