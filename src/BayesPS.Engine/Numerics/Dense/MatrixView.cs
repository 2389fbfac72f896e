namespace BayesPS.Engine.Numerics;

/// <summary>A column-major window on an array: element (i, j) is at offset + i + j · stride.</summary>
internal readonly struct MatrixView(double[] data, int offset, int rows, int columns, int stride)
{
    public double[] Data => data;

    public int Offset => offset;

    public int Rows => rows;

    public int Columns => columns;

    public int Stride => stride;

    public ref double this[int row, int column] => ref data[offset + row + (column * stride)];

    /// <summary>A matrix of zeros.</summary>
    public static MatrixView Allocate(int rows, int columns) =>
        new(new double[checked(rows * columns)], 0, rows, columns, rows);

    public Span<double> Column(int column) => data.AsSpan(offset + (column * stride), rows);

    public MatrixView Block(int row, int column, int rows, int columns) =>
        new(data, offset + row + (column * stride), rows, columns, stride);

    public void CopyTo(MatrixView target)
    {
        for (int column = 0; column < columns; column++)
        {
            Column(column).CopyTo(target.Column(column));
        }
    }

    public void Clear()
    {
        for (int column = 0; column < columns; column++)
        {
            Column(column).Clear();
        }
    }
}
