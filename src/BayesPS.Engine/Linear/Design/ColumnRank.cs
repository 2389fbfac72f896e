using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>Finds, by Gram–Schmidt, the columns that are combinations of earlier ones.</summary>
internal sealed class ColumnRank
{
    // A column of which less than this share is left after the earlier ones depends on them. It is R's tolerance.
    private const double DependentShare = 1e-7;

    private readonly bool hasIntercept;

    // Kept column j is the sum over i ≤ j of triangle[j][i] times orthonormal column i.
    private readonly List<double[]> orthonormal = [];
    private readonly List<double[]> triangle = [];
    private readonly List<double[]> keptValues = [];

    public ColumnRank(IReadOnlyList<NamedColumn> columns, bool hasIntercept, CancellationToken cancellation)
    {
        this.hasIntercept = hasIntercept;
        for (int index = 0; index < columns.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(columns[index], index);
        }
    }

    public List<DesignColumn> Kept { get; } = [];

    public List<DroppedColumn> Dropped { get; } = [];

    /// <summary>A column less a combination of others.</summary>
    public static double[] Excess(double[] column, double[] weights, IReadOnlyList<double[]> others)
    {
        double[] excess = [.. column];
        for (int other = 0; other < weights.Length; other++)
        {
            Vectors.AddScaled(-weights[other], others[other], excess);
        }

        return excess;
    }

    private void Add(NamedColumn column, int index)
    {
        var (mean, spread) = ColumnMoments.Of(column.Values);
        double[] residual = [.. column.Values];
        double[] shares = Project(residual);
        bool centred = hasIntercept && index > 0;
        double size = centred ? spread : double.Hypot(spread, mean);
        if (size > 0 && shares[^1] > DependentShare * size * Math.Sqrt(residual.Length))
        {
            DenseVector.Scale(1 / shares[^1], residual);
            orthonormal.Add(residual);
            triangle.Add(shares);
            keptValues.Add(column.Values);
            Kept.Add(new(column.Name, column.Term, mean, spread));
            return;
        }

        double[] weights = shares[..^1];
        for (int j = weights.Length - 1; j >= 0; j--)
        {
            weights[j] /= triangle[j][j];
            Vectors.AddScaled(-weights[j], triangle[j].AsSpan(0, j), weights);
        }

        double largest = Excess(column.Values, weights, keptValues).Max(Math.Abs);
        double tolerance = (2 * largest) + (DependentShare * size) + (1e-12 * Math.Abs(mean));
        Dropped.Add(new(column.Name, index, weights, tolerance));
    }

    // Gives the shares of the orthonormal columns and then the residual's length. One pass would leave a trace of a
    // large mean behind, so there are two.
    private double[] Project(double[] residual)
    {
        var shares = new double[orthonormal.Count + 1];
        for (int step = 0; step < 2 * orthonormal.Count; step++)
        {
            int earlier = step % orthonormal.Count;
            double share = Vectors.Dot(residual, orthonormal[earlier]);
            Vectors.AddScaled(-share, orthonormal[earlier], residual);
            shares[earlier] += share;
        }

        shares[^1] = Math.Sqrt(Vectors.Dot(residual, residual));
        return shares;
    }
}
