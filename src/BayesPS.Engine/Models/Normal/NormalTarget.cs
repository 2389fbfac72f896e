namespace BayesPS.Engine.Normal;

/// <summary>
/// The posterior in standard units: μ = Centre + Unit·u and σ = Unit·eˡ. With Q(u) = S + n(u − x̄)², the log density of (u, l) is
/// −(n − 1)l − Q(u)e^(−2l)/2 − p(u − m)²/2 − c·e^(2l)/2, where p and c are the priors' precisions, zero when flat.
/// </summary>
internal sealed record NormalTarget(double Count, double Centre, double Unit, double Mean, double Squares, double MuMean, double MuPrecision, double SigmaPrecision)
{
    private const int MaxAscents = 1000;

    /// <summary>A second peak, which a prior on μ far from the data can raise. The highest is at the origin.</summary>
    public (double U, double L)? SecondPeak { get; private init; }

    public static NormalTarget For(SampleMoments sample, NormalPriors priors)
    {
        double unit = sample.RootMeanSquare;
        double muMean = ((priors.MuMean ?? sample.Mean) - sample.Mean) / unit, muRatio = unit / priors.MuStdDev ?? 0, sigmaRatio = unit / priors.SigmaScale ?? 0;
        if (!(Math.Abs(muMean) < 1e12 && muRatio < 1e30 && sigmaRatio < 1e12))
        {
            throw new BayesException("PriorOutOfScale", $"The priors are many orders of magnitude from the data, whose mean is {sample.Mean:G6} and spread {unit:G3}. Give both in the same units.");
        }

        var rough = new NormalTarget(sample.Count, sample.Mean, unit, 0, sample.Count, muMean, muRatio * muRatio, sigmaRatio * sigmaRatio);
        var (high, low) = (rough.Climb(rough.Mean), rough.Climb(rough.MuMean));
        if (rough.LogMass(low.U, low.L) > rough.LogMass(high.U, high.L))
        {
            (high, low) = (low, high);
        }

        double sigma = Math.Exp(high.L), variance = sigma * sigma;
        bool apart = Math.Abs(low.U - high.U) > rough.MuSpread(1 / variance);
        return new(rough.Count, rough.Centre + (unit * high.U), unit * sigma, -high.U / sigma, rough.Squares / variance, (muMean - high.U) / sigma, rough.MuPrecision * variance, rough.SigmaPrecision * variance)
        {
            SecondPeak = apart ? ((low.U - high.U) / sigma, low.L - high.L) : null,
        };
    }

    public double SquaresAbout(double u) => Squares + (Count * (u - Mean) * (u - Mean));

    /// <summary>The standard deviation of u given 1/σ².</summary>
    public double MuSpread(double precision) => 1 / Math.Sqrt((Count * precision) + MuPrecision);

    /// <summary>The same for l given Q, from the curvature at its conditional mode.</summary>
    public double LogSigmaSpread(double squares) => 1 / Math.Sqrt(2 * Discriminant(squares));

    public double LogDensity(double u, double l)
    {
        double variance = Math.Exp(2 * l);
        return -((Count - 1) * l) - (((SquaresAbout(u) / variance) + (MuPrecision * (u - MuMean) * (u - MuMean)) + (SigmaPrecision * variance)) / 2);
    }

    // The conditional mode of σ² solves cσ⁴ + (n − 1)σ² = Q.
    private double Discriminant(double squares) => Math.Sqrt(((Count - 1) * (Count - 1)) + (4 * SigmaPrecision * squares));

    private double LogMass(double u, double l) => LogDensity(u, l) + Math.Log(MuSpread(Math.Exp(-2 * l)));

    /// <summary>Alternates the two conditional modes, which leads uphill to the nearest peak.</summary>
    private (double U, double L) Climb(double u)
    {
        double variance = 1, previous = double.NaN;
        for (int step = 0; step < MaxAscents && u != previous; step++)
        {
            variance = 2 * SquaresAbout(u) / (Count - 1 + Discriminant(SquaresAbout(u)));
            (previous, u) = (u, ((Count / variance * Mean) + (MuPrecision * MuMean)) / ((Count / variance) + MuPrecision));
        }

        return (u, Math.Log(variance) / 2);
    }
}
