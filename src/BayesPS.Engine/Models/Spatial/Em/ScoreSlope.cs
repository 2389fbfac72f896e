using BayesPS.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// J = −∂U/∂θ, for U the expected complete-data score of an EM method, whose root is the method's fixed point. Plain
/// EM divides U by the complete-data information, and converges slowly; J is that less the missing information, so
/// J⁻¹U is Newton's step. Under a Gaussian approximation U is not a gradient, and J is not quite symmetric.
/// </summary>
internal sealed class ScoreSlope
{
    private readonly ParameterLayout layout;
    private readonly Matrix<double> slope;

    /// <summary>
    /// Measures J by forward differences of the given width, from the score already known at the point.
    /// </summary>
    public ScoreSlope(
        ParameterLayout layout, Func<double[], double[]> scoreAt, double[] point, double[] score, double width)
    {
        this.layout = layout;
        slope = Matrix<double>.Build.Dense(point.Length, point.Length);
        for (int column = 0; column < point.Length; column++)
        {
            double[] moved = [.. point];
            moved[column] += width;
            slope.SetColumn(column, [.. score.Zip(scoreAt(moved), (here, there) => (here - there) / width)]);
        }
    }

    /// <summary>Broyden's update: the least change of J that explains how the score fell over a step.</summary>
    public void BroydenUpdate(double[] step, double[] before, double[] after)
    {
        var direction = Vector<double>.Build.Dense(step);
        var residual = Vector<double>.Build.Dense(step.Length, i => before[i] - after[i]) - (slope * direction);
        slope.Add(residual.OuterProduct(direction / direction.DotProduct(direction)), slope);
    }

    /// <summary>
    /// The step (J + λI)⁻¹U within the layout's box, with λ just large enough that it is an ascent direction and moves
    /// no parameter by more than <paramref name="trustRadius"/>. Null if the score or its slope is not finite.
    /// </summary>
    public double[]? Step(double[] point, double[] score, double trustRadius)
    {
        if (!double.IsFinite(slope.FrobeniusNorm() + Vectors.Dot(score, score)))
        {
            return null;
        }

        // Without a field the range has no effect, so it is held too.
        bool noField = Blocked(point, score, layout.Variance) && layout.AtLower(point, layout.Variance);
        int[] free = Indices(i => !Blocked(point, score, i) && !(noField && i == layout.Range));
        double[] step = Damped(free, score, trustRadius);
        int outward = FirstBlocked(point, step, free);
        while (outward >= 0)
        {
            free = [.. free[..outward], .. free[(outward + 1)..]];
            step = Damped(free, score, trustRadius);
            outward = FirstBlocked(point, step, free);
        }

        for (int i = 0; i < step.Length; i++)
        {
            step[i] = Math.Clamp(step[i], layout.Lower[i] - point[i], layout.Upper[i] - point[i]);
        }

        return step;
    }

    /// <summary>
    /// The inverse of J's symmetric part, the observed information; null unless the point is a maximum.
    /// </summary>
    public double[,]? Covariance(double[] point) => Information(point)?.Invert(point.Length);

    /// <summary>
    /// U′J⁻¹U, the squared length in standard errors of the step that a score causes; 0 unless the point is a maximum.
    /// </summary>
    public double SquaredDistance(double[] point, double[] score) =>
        Information(point) is { } information ? Vectors.Dot(information.Solve(score), score) : 0;

    /// <summary>J⁻¹·Var(U)·J⁻ᵀ, from independent copies of the score; null unless the point is a maximum.</summary>
    public double[,]? Sandwich(double[] point, double[][] scores)
    {
        int[] free = Indices(i => !layout.IsPinned(point, i));
        if (Information(point) is null)
        {
            return null;
        }

        double[] means = Array.ConvertAll(free, i => scores.Average(score => score[i]));
        var centred = Matrix<double>.Build.Dense(
            free.Length, scores.Length, (i, copy) => scores[copy][free[i]] - means[i]);
        double[][] shifts = Part(free, 0).Solve(centred).ToRowArrays();
        var covariance = new double[point.Length, point.Length];
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                covariance[free[i], free[j]] = Vectors.Dot(shifts[i], shifts[j]) / (scores.Length - 1);
            }
        }

        return Array.TrueForAll(free, i => double.IsFinite(covariance[i, i])) ? covariance : null;
    }

    private SmallSystem? Information(double[] point) =>
        SmallSystem.Factor(Symmetric(0), Indices(i => !layout.IsPinned(point, i)));

    private int FirstBlocked(double[] point, double[] direction, int[] free) =>
        Array.FindIndex(free, i => Blocked(point, direction, i));

    private bool Blocked(double[] point, double[] direction, int index) =>
        (layout.AtLower(point, index) && direction[index] < 0)
        || (layout.AtUpper(point, index) && direction[index] > 0);

    private int[] Indices(Func<int, bool> wanted) => [.. Enumerable.Range(0, layout.Count).Where(wanted)];

    private Matrix<double> Part(int[] free, double ridge) =>
        Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) => slope[free[i], free[j]] + (i == j ? ridge : 0));

    private double[,] Symmetric(double ridge)
    {
        var symmetric = new double[layout.Count, layout.Count];
        for (int i = 0; i < layout.Count; i++)
        {
            for (int j = 0; j < layout.Count; j++)
            {
                symmetric[i, j] = ((slope[i, j] + slope[j, i]) / 2) + (i == j ? ridge : 0);
            }
        }

        return symmetric;
    }

    // The loop ends, as the step falls like 1/λ.
    private double[] Damped(int[] free, double[] score, double trustRadius)
    {
        var right = Vector<double>.Build.Dense(free.Length, i => score[free[i]]);
        for (double ridge = 0; ; ridge = Math.Max(1.5 * ridge, 1e-12))
        {
            if (SmallSystem.Factor(Symmetric(ridge), free) is null)
            {
                continue;
            }

            var part = Part(free, ridge).Solve(right);
            if (part.ForAll(change => Math.Abs(change) <= trustRadius))
            {
                var step = new double[layout.Count];
                for (int i = 0; i < free.Length; i++)
                {
                    step[free[i]] = part[i];
                }

                return step;
            }
        }
    }
}
