namespace BayesPS.Engine.Numerics;

/// <summary>A pinned matrix with a step each way, one of them 1, so that transposing it costs nothing.</summary>
internal readonly unsafe struct Panel(double* start, int rows, int columns, nint rowStep, nint columnStep)
{
    public readonly double* Start = start;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly nint RowStep = rowStep;
    public readonly nint ColumnStep = columnStep;

    public Panel Transposed => new(Start, Columns, Rows, ColumnStep, RowStep);

    /// <summary>The checked way in: past here, the kernels trust their pointers.</summary>
    public static Panel Over(MatrixView view, double* pinnedData, bool transpose = false)
    {
        bool empty = view.Rows == 0 || view.Columns == 0;
        long end = view.Offset + view.Rows + ((view.Columns - 1L) * view.Stride);
        bool outside = view.Offset < 0 || view.Stride < 0 || end > view.Data.Length;
        if (view.Rows < 0 || view.Columns < 0 || (!empty && outside))
        {
            throw new ArgumentException("The matrix reaches outside its array.", nameof(view));
        }

        var panel = new Panel(pinnedData + view.Offset, view.Rows, view.Columns, 1, view.Stride);
        return transpose ? panel.Transposed : panel;
    }

    public double* At(int row, int column) => Start + (row * RowStep) + (column * ColumnStep);

    public Panel Block(int row, int column, int rows, int columns) =>
        new(At(row, column), rows, columns, RowStep, ColumnStep);
}
