using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>Climbs a log density by limited-memory BFGS. It only places a sampler's start, so it never fails.</summary>
internal static class ModeSearch
{
    private const int MaxIterations = 40;
    private const int Memory = 8;
    private const int MaxHalvings = 60;
    private const double MinGain = 1e-4;

    /// <summary>
    /// Fits the curvature at the whitening's centre, climbs from there, and moves the centre to the top.
    /// </summary>
    public static (Whitening Whitening, double LogDensity) Improve(
        Whitening whitening, ILogDensity density, CancellationToken cancellation)
    {
        whitening = whitening.FitCurvature(density, cancellation);
        var (top, height) = Maximize(whitening.Apply(density), cancellation);
        var position = new double[top.Length];
        whitening.ToPosition(top, position);
        return (whitening.MovedTo(position), height);
    }

    private static (double[] Point, double Value) Maximize(ILogDensity density, CancellationToken cancellation)
    {
        var point = new double[density.Dimension];
        var gradient = new double[point.Length];
        double value = density.Evaluate(point, gradient);
        List<Secant> history = [];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double[] direction = Direction(gradient, history);
            double slope = Vectors.Dot(direction, gradient);
            if (!(slope > MinGain))
            {
                break;
            }

            var next = new double[point.Length];
            var nextGradient = new double[point.Length];
            double nextValue = double.NaN;
            bool rose = false;
            for (int halving = 0; halving < MaxHalvings && !rose; halving++)
            {
                cancellation.ThrowIfCancellationRequested();
                double length = Math.ScaleB(1.0, -halving);
                point.CopyTo(next, 0);
                Vectors.AddScaled(length, direction, next);
                nextValue = density.Evaluate(next, nextGradient);
                rose = nextValue >= value + (0.1 * length * slope)
                    && double.IsFinite(nextValue + Vectors.Dot(nextGradient, nextGradient));
            }

            if (!rose)
            {
                break;
            }

            Remember(history, Difference(next, point), Difference(gradient, nextGradient));
            point = next;
            gradient = nextGradient;
            value = nextValue;
        }

        return (point, value);
    }

    private static double[] Difference(double[] left, double[] right)
    {
        double[] difference = [.. left];
        Vectors.AddScaled(-1, right, difference);
        return difference;
    }

    private static void Remember(List<Secant> history, double[] move, double[] fall)
    {
        double product = Vectors.Dot(move, fall);
        if (product > 0)
        {
            history.Add(new(move, fall, product));
        }

        if (history.Count > Memory)
        {
            history.RemoveAt(0);
        }
    }

    // The two-loop recursion.
    private static double[] Direction(double[] gradient, List<Secant> history)
    {
        double[] direction = [.. gradient];
        var shares = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(history[k].Move, direction) / history[k].Product;
            Vectors.AddScaled(-shares[k], history[k].Fall, direction);
        }

        if (history is [.., var latest])
        {
            DenseVector.Scale(latest.Product / Vectors.Dot(latest.Fall, latest.Fall), direction);
        }

        for (int k = 0; k < history.Count; k++)
        {
            double share = Vectors.Dot(history[k].Fall, direction) / history[k].Product;
            Vectors.AddScaled(shares[k] - share, history[k].Move, direction);
        }

        return direction;
    }

    /// <summary>A move, the fall in the gradient along it, and their inner product.</summary>
    private sealed record Secant(double[] Move, double[] Fall, double Product);
}
