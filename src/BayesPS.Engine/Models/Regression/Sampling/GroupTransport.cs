using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Each group's effects u = Λv as a function of a coordinate z that is nearly standard normal in the posterior,
/// whatever the other parameters are. A priori v ~ N(0, I). With the likelihood taken as r′u − ½·u′(sA)u, v has
/// precision I + Λ′(sA)Λ = RR′, and so v = R′⁻¹(y + z) with y = R⁻¹Λ′r. That is the non-centred form for a group with
/// little data and the centred form for one with much. Each vector lane holds one group.
/// </summary>
internal sealed unsafe class GroupTransport
{
    private readonly int order;
    private readonly int square;
    private readonly int chunks;
    private readonly int stride;

    // Chunk after chunk: A; and what the way back needs, which is sAΛ, R with its diagonal inverted, y and v.
    private readonly Vector<double>[] information;
    private readonly Vector<double>[] saved;
    private readonly Vector<double>[] scratch;

    public GroupTransport(int order, int levels, double[][] groupInformation)
    {
        this.order = order;
        square = order * order;
        stride = Padded.Length(levels);
        chunks = stride / Vector<double>.Count;
        information = new Vector<double>[chunks * square];
        for (int i = 0; i < information.Length; i++)
        {
            information[i] = groupInformation[i % square].AsVectors()[i / square];
        }

        saved = new Vector<double>[chunks * 2 * (square + order)];
        scratch = new Vector<double>[(2 * square) + (2 * order)];
        Linear = new double[order * stride];
        Coordinates = new double[order * stride];
        Effects = new double[order * stride];
        Slopes = new double[order * stride];
    }

    /// <summary>In the four arrays below, column c of group j is at c × Stride + j.</summary>
    public int Stride => stride;

    /// <summary>r.</summary>
    public double[] Linear { get; }

    /// <summary>z on the way forward; the gradient in z after the way back.</summary>
    public double[] Coordinates { get; }

    /// <summary>u.</summary>
    public double[] Effects { get; }

    /// <summary>The gradient in u before the way back, and in r after it.</summary>
    public double[] Slopes { get; }

    /// <summary>Sets the effects, and gives their log prior with the Jacobian: Σ −½·v′v − log |R|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forward(double[] factor, double scale)
    {
        int q = order;
        var sum = Vector<double>.Zero;
        fixed (double* lambda = factor, linear = Linear, coordinates = Coordinates, effects = Effects)
        fixed (Vector<double>* allInformation = information, allSaved = saved)
        {
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                int lane = chunk * Vector<double>.Count;
                var product = allSaved + (chunk * 2 * (square + q));
                var root = product + square;
                var y = root + square;
                var v = y + q;
                var determinant = Factorise(allInformation + (chunk * square), lambda, scale, product, root, q);
                for (int i = 0; i < q; i++)
                {
                    y[i] = TransposeTimes(lambda, linear + lane, i, q, stride);
                }

                SolveLower(root, y, q);
                for (int i = 0; i < q; i++)
                {
                    v[i] = y[i] + Vector.Load(coordinates + lane + (i * stride));
                }

                SolveUpper(root, v, 1, q);
                for (int i = 0; i < q; i++)
                {
                    Times(lambda, v, i, q).Store(effects + lane + (i * stride));
                    sum += v[i] * v[i];
                }

                sum += VectorFunctions.Log(determinant);
            }
        }

        return -0.5 * Vector.Sum(sum);
    }

    /// <summary>
    /// Differentiates the last <see cref="Forward"/>, and the likelihood through it. Sets the slopes in Λ, and gives
    /// the slope in the logarithm of the scale, of which r too is a multiple.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Backward(double[] factor, double[] factorSlopes)
    {
        int q = order;
        var scaleSlope = Vector<double>.Zero;
        fixed (double* lambda = factor, linear = Linear, coordinates = Coordinates, slopes = Slopes)
        fixed (Vector<double>* allSaved = saved, totals = scratch)
        {
            var curvature = totals + square;
            var zSlope = curvature + square;
            var h = zSlope + q;
            for (int element = 0; element < square; element++)
            {
                totals[element] = default;
            }

            for (int chunk = 0; chunk < chunks; chunk++)
            {
                int lane = chunk * Vector<double>.Count;
                var product = allSaved + (chunk * 2 * (square + q));
                var root = product + square;
                var y = root + square;
                var v = y + q;

                // The slope in z is R⁻¹ times that in v, and h, the slope in Λ′r, is R′⁻¹ times that.
                for (int i = 0; i < q; i++)
                {
                    zSlope[i] = TransposeTimes(lambda, slopes + lane, i, q, stride) - v[i];
                }

                SolveLower(root, zSlope, q);
                PrecisionSlope(root, y, coordinates + lane, zSlope, curvature, q, stride);
                for (int i = 0; i < q; i++)
                {
                    h[i] = zSlope[i];
                    zSlope[i].Store(coordinates + lane + (i * stride));
                }

                SolveUpper(root, h, 1, q);
                for (int i = 0; i < q; i++)
                {
                    var effectSlope = Vector.Load(slopes + lane + (i * stride));
                    var r = Vector.Load(linear + lane + (i * stride));
                    for (int j = 0; j <= i; j++)
                    {
                        var throughPrecision = Vector<double>.Zero;
                        for (int k = 0; k < q; k++)
                        {
                            throughPrecision -= product[(i * q) + k] * curvature[(k * q) + j];
                        }

                        totals[(i * q) + j] += (effectSlope * v[j]) + (r * h[j]) + throughPrecision;
                        scaleSlope += 0.5 * lambda[(i * q) + j] * throughPrecision;
                    }

                    var linearSlope = Times(lambda, h, i, q);
                    scaleSlope += linearSlope * r;
                    linearSlope.Store(slopes + lane + (i * stride));
                }
            }

            for (int element = 0; element < square; element++)
            {
                factorSlopes[element] = Vector.Sum(totals[element]);
            }
        }

        return Vector.Sum(scaleSlope);
    }

    // Sets product = sAΛ and the Cholesky factor of I + Λ′·product, and gives that matrix's determinant.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Factorise(
        Vector<double>* a, double* lambda, double scale, Vector<double>* product, Vector<double>* root, int q)
    {
        for (int i = 0; i < q; i++)
        {
            for (int j = 0; j < q; j++)
            {
                var sum = Vector<double>.Zero;
                for (int k = j; k < q; k++)
                {
                    sum += a[(i * q) + k] * lambda[(k * q) + j];
                }

                product[(i * q) + j] = scale * sum;
            }
        }

        var determinant = Vector<double>.One;
        for (int i = 0; i < q; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                var sum = i == j ? Vector<double>.One : Vector<double>.Zero;
                for (int k = i; k < q; k++)
                {
                    sum += lambda[(k * q) + i] * product[(k * q) + j];
                }

                for (int k = 0; k < j; k++)
                {
                    sum -= root[(i * q) + k] * root[(j * q) + k];
                }

                if (j < i)
                {
                    root[(i * q) + j] = sum * root[(j * q) + j];
                }
                else
                {
                    determinant *= sum;
                    root[(i * q) + i] = Vector<double>.One / Vector.SquareRoot(sum);
                }
            }
        }

        return determinant;
    }

    // Minus twice the slope in the precision RR′: R′⁻¹ K R⁻¹, where for i ≥ j the symmetric K is
    // g(i)·y(j) + g(j)·(y(i) + z(i)) + [i = j], and g is the slope in z.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrecisionSlope(
        Vector<double>* root,
        Vector<double>* y,
        double* z,
        Vector<double>* g,
        Vector<double>* result,
        int q,
        int stride)
    {
        for (int i = 0; i < q; i++)
        {
            var shifted = y[i] + Vector.Load(z + (i * stride));
            for (int j = 0; j <= i; j++)
            {
                result[(i * q) + j] = (g[i] * y[j]) + (g[j] * shifted);
                result[(j * q) + i] = result[(i * q) + j];
            }

            result[(i * q) + i] += Vector<double>.One;
        }

        for (int column = 0; column < q; column++)
        {
            SolveUpper(root, result + column, q, q);
        }

        for (int row = 0; row < q; row++)
        {
            SolveUpper(root, result + (row * q), 1, q);
        }
    }

    // Element i of Λx.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Times(double* lambda, Vector<double>* x, int i, int q)
    {
        var sum = Vector<double>.Zero;
        for (int j = 0; j <= i; j++)
        {
            sum += lambda[(i * q) + j] * x[j];
        }

        return sum;
    }

    // Element i of Λ′x, for an x laid out by columns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> TransposeTimes(double* lambda, double* x, int i, int q, int stride)
    {
        var sum = Vector<double>.Zero;
        for (int k = i; k < q; k++)
        {
            sum += lambda[(k * q) + i] * Vector.Load(x + (k * stride));
        }

        return sum;
    }

    // x ← R⁻¹x.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveLower(Vector<double>* root, Vector<double>* x, int q)
    {
        for (int i = 0; i < q; i++)
        {
            var sum = x[i];
            for (int j = 0; j < i; j++)
            {
                sum -= root[(i * q) + j] * x[j];
            }

            x[i] = sum * root[(i * q) + i];
        }
    }

    // x ← R′⁻¹x, for an x whose elements are a step apart.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveUpper(Vector<double>* root, Vector<double>* x, int step, int q)
    {
        for (int i = q - 1; i >= 0; i--)
        {
            var sum = x[i * step];
            for (int k = i + 1; k < q; k++)
            {
                sum -= root[(k * q) + i] * x[k * step];
            }

            x[i * step] = sum * root[(i * q) + i];
        }
    }
}
