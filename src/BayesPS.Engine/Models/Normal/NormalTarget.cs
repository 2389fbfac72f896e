namespace BayesPS.Engine.Normal;

/// <summary>
/// The posterior in standard units: μ = Centre + Unit·u and σ = Unit·eˡ. With Q(u) = S + n(u − x̄)², the log density of
/// (u, l) is −(n − 1)l − Q(u)e^(−2l)/2 − p(u − m)²/2 − c·e^(2l)/2, where p and c are the priors' precisions, zero when
/// flat.
/// </summary>
internal sealed record NormalTarget(
    double Count,
    double Centre,
    double Unit,
    double Mean,
    double Squares,
    double MuMean,
    double MuPrecision,
    double SigmaPrecision)
{
    private const int MaxIterations = 1000;

    /// <summary>A second peak, which a prior on μ far from the data can raise. The highest is at the origin.</summary>
    public (double U, double L)? SecondPeak { get; private init; }

    public static NormalTarget For(SampleMoments sample, NormalPriors priors)
    {
        var rough = InUnitsOfSample(sample, priors);
        var high = rough.Maximize(rough.Mean);
        var low = rough.Maximize(rough.MuMean);
        if (rough.LogMass(low.U, low.L) > rough.LogMass(high.U, high.L))
        {
            (high, low) = (low, high);
        }

        double sigma = Math.Exp(high.L);
        double variance = sigma * sigma;
        bool apart = Math.Abs(low.U - high.U) > rough.MuSpread(1 / variance);
        return rough with
        {
            Centre = rough.Centre + (rough.Unit * high.U),
            Unit = rough.Unit * sigma,
            Mean = -high.U / sigma,
            Squares = rough.Squares / variance,
            MuMean = (rough.MuMean - high.U) / sigma,
            MuPrecision = rough.MuPrecision * variance,
            SigmaPrecision = rough.SigmaPrecision * variance,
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
        double muPrior = MuPrecision * (u - MuMean) * (u - MuMean);
        double quadratic = (SquaresAbout(u) / variance) + muPrior + (SigmaPrecision * variance);
        return -((Count - 1) * l) - (quadratic / 2);
    }

    private static NormalTarget InUnitsOfSample(SampleMoments sample, NormalPriors priors)
    {
        double unit = sample.RootMeanSquare;
        double muMean = ((priors.MuMean ?? sample.Mean) - sample.Mean) / unit;
        double muRatio = (unit / priors.MuStdDev) ?? 0;
        double sigmaRatio = (unit / priors.SigmaScale) ?? 0;
        if (!(Math.Abs(muMean) < 1e12 && muRatio < 1e30 && sigmaRatio < 1e12))
        {
            throw new BayesException(
                "PriorOutOfScale",
                $"The priors are many orders of magnitude from the data, whose mean is {sample.Mean:G6} and spread "
                    + $"{unit:G3}. Give both in the same units.");
        }

        return new(
            Count: sample.Count,
            Centre: sample.Mean,
            Unit: unit,
            Mean: 0,
            Squares: sample.Count,
            MuMean: muMean,
            MuPrecision: muRatio * muRatio,
            SigmaPrecision: sigmaRatio * sigmaRatio);
    }

    // The conditional mode of σ² solves cσ⁴ + (n − 1)σ² = Q.
    private double Discriminant(double squares) =>
        Math.Sqrt(((Count - 1) * (Count - 1)) + (4 * SigmaPrecision * squares));

    private double LogMass(double u, double l) => LogDensity(u, l) + Math.Log(MuSpread(Math.Exp(-2 * l)));

    /// <summary>Alternates the two conditional modes, which leads to the nearest local maximum.</summary>
    private (double U, double L) Maximize(double u)
    {
        double variance = 1;
        double previous = double.NaN;
        for (int iteration = 0; iteration < MaxIterations && u != previous; iteration++)
        {
            variance = 2 * SquaresAbout(u) / (Count - 1 + Discriminant(SquaresAbout(u)));
            double dataPrecision = Count / variance;
            previous = u;
            u = ((dataPrecision * Mean) + (MuPrecision * MuMean)) / (dataPrecision + MuPrecision);
        }

        return (u, Math.Log(variance) / 2);
    }
}
