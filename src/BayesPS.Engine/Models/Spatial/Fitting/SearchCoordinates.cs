namespace BayesPS.Engine.Spatial;

/// <summary>
/// The coordinates in which one step of the search is taken. A variance, a nugget or 1/dispersion, x, may truly be
/// zero, which steps in log x never reach. Each becomes log(x + c) with c about its standard error: a logarithm for a
/// well determined x, and linear near zero, where the boundary is then met in one step and left in one.
/// </summary>
internal sealed class SearchCoordinates
{
    private const double FaceSlack = 1e-13;

    private readonly ParameterLayout layout;
    private readonly double[] offsets;

    public SearchCoordinates(ParameterLayout layout, double[] point, double[,] information)
    {
        this.layout = layout;
        offsets = new double[layout.Count];
        foreach (int index in (int[])[layout.Variance, layout.Nugget, layout.Dispersion, .. layout.Groups])
        {
            if (index >= 0)
            {
                double error = Math.Exp(Sign(index) * point[index]) / Math.Sqrt(information[index, index]);
                offsets[index] = error < 1 ? error : 1;
            }
        }

        Lower = Of(layout.Lower);
        Upper = Of(layout.Upper);
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The coordinates of a point.</summary>
    public double[] Of(double[] point)
    {
        double[] coordinates = [.. point];
        for (int i = 0; i < point.Length; i++)
        {
            if (offsets[i] > 0)
            {
                coordinates[i] = Sign(i) * Math.Log(Math.Exp(Sign(i) * point[i]) + offsets[i]);
            }
        }

        return coordinates;
    }

    /// <summary>
    /// The point reached from <paramref name="origin"/> by a multiple of a step in these coordinates, kept in the box.
    /// </summary>
    public double[] Move(double[] origin, double[] step, double length)
    {
        double[] point = [.. origin];
        double[] coordinates = Of(origin);
        for (int i = 0; i < point.Length; i++)
        {
            if (step[i] != 0)
            {
                point[i] = ToPoint(i, coordinates[i] + (length * step[i]));
            }
        }

        return point;
    }

    /// <summary>The entry of a point that has the given coordinate, kept in the box.</summary>
    public double ToPoint(int index, double coordinate)
    {
        if (coordinate <= Lower[index] + FaceSlack)
        {
            return layout.Lower[index];
        }

        if (coordinate >= Upper[index] - FaceSlack)
        {
            return layout.Upper[index];
        }

        int sign = Sign(index);
        return offsets[index] > 0 ? sign * Math.Log(Math.Exp(sign * coordinate) - offsets[index]) : coordinate;
    }

    /// <summary>A gradient at a point, in these coordinates.</summary>
    public double[] Slopes(double[] point, double[] gradient)
    {
        double[] slopes = [.. gradient];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] *= Jacobian(point, i);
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
                rescaled[i, j] = matrix[i, j] * Jacobian(point, i) * Jacobian(point, j);
            }
        }

        return rescaled;
    }

    private int Sign(int index) => index == layout.Dispersion ? -1 : 1;

    // d log x / d log(x + c)
    private double Jacobian(double[] point, int index) =>
        offsets[index] > 0 ? 1 + (offsets[index] * Math.Exp(-Sign(index) * point[index])) : 1;
}
