using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// The affine map x = centre + T·t, where T is lower triangular on the leading coordinates and the identity on the
/// rest. Fitted to a density's mode and curvature, it gives NUTS a start from which little is left to adapt.
/// </summary>
internal sealed class Whitening
{
    private const double DifferenceStep = 1e-3;

    // Where the density is nearly flat, one refinement widens a coordinate by at most 100 times.
    private const double MinCurvature = 1e-4;

    private readonly double[] centre;
    private readonly MatrixView triangle;

    /// <param name="centre">The image of the origin.</param>
    /// <param name="scales">A first guess at the spread of each leading coordinate.</param>
    public Whitening(double[] centre, double[] scales)
        : this(centre, MatrixView.Allocate(scales.Length, scales.Length))
    {
        for (int i = 0; i < scales.Length; i++)
        {
            triangle[i, i] = scales[i];
        }
    }

    private Whitening(double[] centre, MatrixView triangle)
    {
        this.centre = centre;
        this.triangle = triangle;
    }

    public ReadOnlySpan<double> Centre => centre;

    /// <summary>log |T|.</summary>
    public double LogVolume => Enumerable.Range(0, triangle.Rows).Sum(i => Math.Log(triangle[i, i]));

    public Whitening MovedTo(double[] position) => new(position, triangle);

    /// <summary>The density as a function of t.</summary>
    public ILogDensity Apply(ILogDensity density) => new WhitenedDensity(this, density);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToPosition(ReadOnlySpan<double> whitened, Span<double> position)
    {
        int leading = triangle.Rows;
        position[..leading].Clear();
        whitened[leading..].CopyTo(position[leading..]);
        for (int j = 0; j < leading; j++)
        {
            Vectors.AddScaled(whitened[j], triangle.Column(j)[j..], position[j..]);
        }

        Vectors.AddScaled(1, centre, position);
    }

    /// <summary>The map with the same centre under which the density's curvature there is the identity.</summary>
    public Whitening FitCurvature(ILogDensity density, CancellationToken cancellation)
    {
        int leading = triangle.Rows;
        var serial = new ParallelContext(1, cancellation);
        var curvature = Curvature(Apply(density), leading, cancellation);
        double[] units =
            [.. Enumerable.Range(0, leading).Select(i => Math.Max(Math.Abs(curvature[i, i]), MinCurvature))];
        var factor = MatrixView.Allocate(leading, leading);

        // Away from the mode the curvature need not be positive; a ridge then makes it so.
        for (double ridge = 1e-10; ridge < 1e4; ridge *= ridge < 1e-3 ? 100 : 4)
        {
            curvature.CopyTo(factor);
            for (int i = 0; i < leading; i++)
            {
                factor[i, i] = units[i] * (1 + ridge);
            }

            if (TryFactorInverse(factor, serial))
            {
                return new(centre, TimesLower(factor));
            }
        }

        return this;
    }

    // Minus the Hessian of the leading coordinates at the origin, by central differences of the gradient.
    private static MatrixView Curvature(ILogDensity density, int leading, CancellationToken cancellation)
    {
        var curvature = MatrixView.Allocate(leading, leading);
        var point = new double[density.Dimension];
        var gradient = new double[density.Dimension];
        for (int j = 0; j < leading; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (double step in (ReadOnlySpan<double>)[DifferenceStep, -DifferenceStep])
            {
                point[j] = step;
                density.Evaluate(point, gradient);
                Vectors.AddScaled(-0.5 / step, gradient.AsSpan(0, leading), curvature.Column(j));
            }

            point[j] = 0;
        }

        return curvature;
    }

    // H ← the lower triangular F with F F′ = H⁻¹.
    private static bool TryFactorInverse(MatrixView matrix, ParallelContext serial)
    {
        if (!Array.TrueForAll(matrix.Data, double.IsFinite) || !Dense.Cholesky(matrix, serial))
        {
            return false;
        }

        Dense.InvertFromCholesky(matrix, serial);
        return Dense.Cholesky(matrix, serial);
    }

    private MatrixView TimesLower(MatrixView lower)
    {
        var product = MatrixView.Allocate(lower.Rows, lower.Rows);
        for (int j = 0; j < lower.Rows; j++)
        {
            for (int k = j; k < lower.Rows; k++)
            {
                Vectors.AddScaled(lower[k, j], triangle.Column(k), product.Column(j));
            }
        }

        return product;
    }

    private sealed class WhitenedDensity(Whitening whitening, ILogDensity density) : ILogDensity
    {
        private readonly double[] position = new double[density.Dimension];

        public int Dimension => position.Length;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> whitened, Span<double> gradient)
        {
            whitening.ToPosition(whitened, position);
            double value = density.Evaluate(position, gradient);
            var triangle = whitening.triangle;
            for (int j = 0; j < triangle.Rows; j++)
            {
                gradient[j] = Vectors.Dot(triangle.Column(j)[j..], gradient[j..]);
            }

            return value;
        }
    }
}
