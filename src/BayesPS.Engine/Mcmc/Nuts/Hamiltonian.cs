using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>A point of a trajectory, in the metric's coordinates. Its arrays are padded.</summary>
internal sealed class PhasePoint(int dimension)
{
    public double[] Coordinates { get; } = Padded.Zeros(dimension);

    public double[] Gradient { get; } = Padded.Zeros(dimension);

    public double[] Momentum { get; } = Padded.Zeros(dimension);

    public double LogDensity { get; set; }

    /// <summary>Kinetic energy less the log density.</summary>
    public double Energy { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(PhasePoint other)
    {
        other.Coordinates.AsSpan().CopyTo(Coordinates);
        other.Gradient.AsSpan().CopyTo(Gradient);
        other.Momentum.AsSpan().CopyTo(Momentum);
        LogDensity = other.LogDensity;
        Energy = other.Energy;
    }
}

/// <summary>Hamiltonian dynamics for a log density under a metric.</summary>
internal sealed class Hamiltonian(ILogDensity density, CancellationToken cancellation)
{
    private readonly int dimension = density.Dimension;
    private readonly double[] position = Padded.Zeros(density.Dimension);
    private LowRankMetric metric = LowRankMetric.Identity(density.Dimension);

    public int Dimension => dimension;

    /// <summary>The point in the density's own coordinates. The next call to any method overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> PositionOf(PhasePoint point)
    {
        metric.ToPosition(point.Coordinates, position);
        return position.AsSpan(0, dimension);
    }

    /// <summary>Adds the point to a window, with the gradient in the density's own coordinates.</summary>
    public void Record(PhasePoint point, MetricWindow window)
    {
        double[] copy = Padded.Copy(PositionOf(point));
        double[] gradient = Padded.Zeros(dimension);
        density.Evaluate(copy.AsSpan(0, dimension), gradient.AsSpan(0, dimension));
        window.Add(copy, gradient);
    }

    /// <summary>Changes the metric, and restates <paramref name="point"/> in its coordinates.</summary>
    public void Adopt(LowRankMetric next, PhasePoint point)
    {
        metric.ToPosition(point.Coordinates, position);
        metric = next;
        metric.ToCoordinates(position, point.Coordinates);
        Evaluate(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(PhasePoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        point.LogDensity = density.Evaluate(PositionOf(point), point.Gradient.AsSpan(0, dimension));
        metric.PullBack(point.Gradient);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawMomentum(PhasePoint point, RandomStream random)
    {
        var normal = Ziggurat.Normal;
        double squares = 0;
        foreach (ref double momentum in point.Momentum.AsSpan(0, dimension))
        {
            momentum = normal.NextSigned(random);
            squares += momentum * momentum;
        }

        point.Energy = (0.5 * squares) - point.LogDensity;
    }

    /// <summary>Moves the point by one step, which is negative to go back in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Leapfrog(PhasePoint point, double step)
    {
        var coordinates = point.Coordinates.AsVectors();
        var momentum = point.Momentum.AsVectors();
        var gradient = point.Gradient.AsVectors();
        for (int i = 0; i < momentum.Length; i++)
        {
            momentum[i] += 0.5 * step * gradient[i];
            coordinates[i] += step * momentum[i];
        }

        Evaluate(point);
        var squares = Vector<double>.Zero;
        for (int i = 0; i < momentum.Length; i++)
        {
            momentum[i] += 0.5 * step * gradient[i];
            squares += momentum[i] * momentum[i];
        }

        point.Energy = (0.5 * Vector.Sum(squares)) - point.LogDensity;
    }
}
