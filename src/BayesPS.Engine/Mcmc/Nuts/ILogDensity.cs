namespace BayesPS.Engine.Mcmc;

/// <summary>A smooth log density on the whole of a real space, up to a constant. One thread uses an instance.</summary>
internal interface ILogDensity
{
    int Dimension { get; }

    /// <summary>The log density, with its gradient. Where it cannot be computed it may be −∞ or NaN.</summary>
    /// <param name="position">Exactly <see cref="Dimension"/> values.</param>
    /// <param name="gradient">As many, to be overwritten.</param>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);
}

/// <summary>
/// Receives a chain's kept draw, numbered from 0. A run that is retried gives the same numbers again.
/// </summary>
internal delegate void DrawReceiver(int draw, ReadOnlySpan<double> position);

/// <summary>
/// What one chain samples. It starts near the origin, and adapts fastest if the scale there is near 1.
/// </summary>
internal sealed record NutsTarget(ILogDensity Density, DrawReceiver Keep);
