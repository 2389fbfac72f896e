using System.Globalization;

namespace BayesPS.Data.Maps;

/// <summary>Writes a raster's first band as an Esri ASCII grid.</summary>
internal static class AsciiGridFile
{
    public static void Write(Stream stream, Raster raster, CancellationToken cancellation)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        string noData = Spell(NoDataValue(raster));
        writer.WriteLine($"ncols {Spell(raster.Columns)}");
        writer.WriteLine($"nrows {Spell(raster.Rows)}");
        writer.WriteLine($"xllcorner {Spell(raster.Left)}");
        writer.WriteLine($"yllcorner {Spell(raster.Top - (raster.Rows * raster.CellHeight))}");
        if (raster.HasSquareCells)
        {
            writer.WriteLine($"cellsize {Spell(raster.CellWidth)}");
        }
        else
        {
            writer.WriteLine($"dx {Spell(raster.CellWidth)}");
            writer.WriteLine($"dy {Spell(raster.CellHeight)}");
        }

        writer.WriteLine($"NODATA_value {noData}");
        for (int row = 0; row < raster.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var cells = Values(raster, row).Select(value => double.IsFinite(value) ? Spell(value) : noData);
            writer.WriteLine(string.Join(' ', cells));
        }
    }

    /// <summary>−9999, with as many more nines as put it well below every value.</summary>
    private static double NoDataValue(Raster raster)
    {
        double lowest = Enumerable.Range(0, raster.Rows)
            .SelectMany(row => Values(raster, row))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Min();
        double noData = -9999;
        while (noData > 2 * lowest && noData > -1e300)
        {
            noData = (10 * noData) - 9;
        }

        return noData;
    }

    private static IEnumerable<double> Values(Raster raster, int row) =>
        Enumerable.Range(0, raster.Columns).Select(column => raster.Bands[0].ValueAt(column, row));

    private static string Spell(double value) => value.ToString("G15", CultureInfo.InvariantCulture);
}
