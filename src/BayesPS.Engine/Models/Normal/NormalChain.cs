using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Normal;

/// <summary>
/// Metropolis-within-Gibbs on μ and log σ. A proposal's standard deviation is its scale times the spread of that
/// coordinate given the other, so it stays symmetric, and one scale suits the peak and the tails alike.
/// </summary>
internal sealed class NormalChain
{
    // On a normal target the acceptance rate is (2/π) atan(2/scale), which is 0.4 here.
    private const double FirstScale = 2.75;

    // Starts are this many times as spread out as the posterior.
    private const double Dispersion = 3;

    // A proposal this far out is always rejected; the cap keeps it finite, so that multiplying by zero discards it.
    private const double MaxExponent = 300;

    private readonly NormalTarget target;
    private readonly RandomStream random;

    // μ and log σ in the target's standard units.
    private double u, l;
    private long sweeps, muAccepted, sigmaAccepted;

    public NormalChain(NormalTarget target, RandomStream random)
    {
        this.target = target;
        this.random = random;
        u = Dispersion * target.MuSpread(1) * random.NextNormal();
        l = Dispersion * target.LogSigmaSpread(target.SquaresAbout(0)) * random.NextNormal();
    }

    public double MuScale { get; set; } = FirstScale;

    public double SigmaScale { get; set; } = FirstScale;

    public double Mu => target.Centre + (target.Unit * u);

    public double Sigma => target.Unit * Math.Exp(l);

    /// <summary>Okamoto's rule: a rate outside 0.3 to 0.5 changes the scale, by up to ten times.</summary>
    public static double Adapt(double scale, double rate) => rate switch
    {
        > 0.5 => scale * (1 + (9 * (rate - 0.5) / 0.5)),
        < 0.3 => scale / (1 + (9 * (0.3 - rate) / 0.3)),
        _ => scale,
    };

    /// <summary>The acceptance rates since they were last taken.</summary>
    public (double Mu, double Sigma) TakeRates()
    {
        var rates = ((double)muAccepted / sweeps, (double)sigmaAccepted / sweeps);
        sweeps = 0;
        muAccepted = 0;
        sigmaAccepted = 0;
        return rates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(int count)
    {
        // Locals let the loop keep these in registers.
        var model = target;
        var stream = random;
        var normal = Ziggurat.Normal;
        var exponential = Ziggurat.Exponential;
        double precision = Math.Exp(-2 * l);
        double flatSpread = model.LogSigmaSpread(0);
        for (int sweep = 0; sweep < count; sweep++)
        {
            double muNormal = normal.NextSigned(stream);
            double sigmaNormal = normal.NextSigned(stream);
            double muExponential = exponential.Next(stream);
            double sigmaExponential = exponential.Next(stream);

            // Given σ, −log p is quadratic in u: a step adds step·slope + z²/2, with z the step in conditional standard
            // deviations.
            double z = MuScale * muNormal;
            double step = z * model.MuSpread(precision);
            double likelihoodSlope = model.Count * precision * (u - model.Mean);
            double slope = likelihoodSlope + (model.MuPrecision * (u - model.MuMean));
            int accepted = (step * slope) + (z * z / 2) < muExponential ? 1 : 0;

            // Acceptance is unpredictable, so multiplying by it is faster than branching on it.
            u += accepted * step;
            muAccepted += accepted;

            double squares = model.SquaresAbout(u);
            step = SigmaScale * sigmaNormal * (model.SigmaPrecision > 0 ? model.LogSigmaSpread(squares) : flatSpread);
            double proposed = precision * Math.Exp(double.MinNative(-2 * step, MaxExponent));
            double prior = model.SigmaPrecision > 0 ? model.SigmaPrecision / (proposed * precision) : 0;
            double logDensityLost = ((model.Count - 1) * step) + ((proposed - precision) * (squares - prior) / 2);
            accepted = logDensityLost < sigmaExponential ? 1 : 0;
            l += accepted * step;
            precision = (accepted * proposed) + ((1 - accepted) * precision);
            sigmaAccepted += accepted;
        }

        sweeps += count;
        if (model.SecondPeak is { } peak)
        {
            JumpBetweenModes(peak.U, peak.L);
        }
    }

    /// <summary>
    /// Proposes the affine map that carries one mode onto the other, or its inverse. A random walk would not cross
    /// between them.
    /// </summary>
    private void JumpBetweenModes(double peakU, double peakL)
    {
        double stretch = target.MuSpread(Math.Exp(-2 * peakL)) / target.MuSpread(1);
        bool outwards = random.NextDouble() < 0.5;
        double toU = outwards ? peakU + (u * stretch) : (u - peakU) / stretch;
        double toL = outwards ? l + peakL : l - peakL;
        double jacobian = outwards ? stretch : 1 / stretch;
        if (target.LogDensity(u, l) - target.LogDensity(toU, toL) - Math.Log(jacobian) < random.NextExponential())
        {
            u = toU;
            l = toL;
        }
    }
}
