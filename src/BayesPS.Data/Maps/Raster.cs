namespace BayesPS.Data.Maps;

/// <summary>Named layers of values on one grid, whose rows run from north to south.</summary>
/// <param name="Left">The west edge of the first column.</param>
/// <param name="Top">The north edge of the first row.</param>
internal sealed record Raster(
    double Left,
    double Top,
    double CellWidth,
    double CellHeight,
    int Columns,
    int Rows,
    IReadOnlyList<RasterBand> Bands)
{
    public bool HasSquareCells => Math.Abs(CellWidth - CellHeight) * Math.Max(Columns, Rows) < 1e-3 * CellWidth;
}

/// <param name="ValueAt">The value in a column and a row; NaN where there is none.</param>
internal sealed record RasterBand(string Name, Func<int, int, double> ValueAt);
