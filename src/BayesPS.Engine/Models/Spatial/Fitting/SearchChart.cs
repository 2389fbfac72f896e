namespace BayesPS.Engine.Spatial;

/// <summary>
/// The coordinates in which one step of the search is taken. A variance, a nugget or 1/dispersion, x, may truly be zero, which
/// steps in log x never reach. Each becomes log(x + c) with c about its standard error: a logarithm for a well determined x,
/// and linear near zero, where the boundary is then met in one step and left in one.
/// </summary>
internal sealed class SearchChart
{
    private readonly ParameterLayout layout;
    private readonly double[] offsets;

    public SearchChart(ParameterLayout layout, double[] point, double[,] information)
    {
        this.layout = layout;
        offsets = new double[layout.Count];
        foreach (int index in (int[])[layout.Variance, layout.Nugget, layout.Dispersion])
        {
            if (index >= 0)
            {
                double error = Math.Exp(Sign(index) * point[index]) / Math.Sqrt(information[index, index]);
                offsets[index] = error < 1 ? error : 1;
            }
        }

        Lower = Coordinates(layout.Lower);
        Upper = Coordinates(layout.Upper);
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Coordinates(double[] point)
    {
        double[] coordinates = [.. point];
        for (int i = 0; i < point.Length; i++)
        {
            coordinates[i] = offsets[i] > 0 ? Sign(i) * Math.Log(Math.Exp(Sign(i) * point[i]) + offsets[i]) : point[i];
        }

        return coordinates;
    }

    /// <summary>The point reached from <paramref name="origin"/> by a multiple of a step in these coordinates, kept in the box.</summary>
    public double[] Move(double[] origin, double[] step, double length)
    {
        double[] point = [.. origin], coordinates = Coordinates(origin);
        for (int i = 0; i < point.Length; i++)
        {
            double target = coordinates[i] + (length * step[i]);
            point[i] = step[i] == 0 ? origin[i]
                : target <= Lower[i] + 1e-13 ? layout.Lower[i]
                : target >= Upper[i] - 1e-13 ? layout.Upper[i]
                : offsets[i] > 0 ? Sign(i) * Math.Log(Math.Exp(Sign(i) * target) - offsets[i])
                : target;
        }

        return point;
    }

    /// <summary>A gradient at a point, in these coordinates.</summary>
    public double[] Slopes(double[] point, double[] gradient)
    {
        double[] slopes = [.. gradient];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] *= Stretch(point, i);
        }

        return slopes;
    }

    /// <summary>Takes an information matrix into these coordinates, or a covariance matrix out of them.</summary>
    public double[,] Rescale(double[] point, double[,] matrix)
    {
        var rescaled = new double[point.Length, point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            for (int j = 0; j < point.Length; j++)
            {
                rescaled[i, j] = matrix[i, j] * Stretch(point, i) * Stretch(point, j);
            }
        }

        return rescaled;
    }

    private int Sign(int index) => index == layout.Dispersion ? -1 : 1;

    // d log x / d log(x + c)
    private double Stretch(double[] point, int index) => offsets[index] > 0 ? 1 + (offsets[index] * Math.Exp(-Sign(index) * point[index])) : 1;
}
