using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Changes;

/// <summary>
/// The log marginal likelihood of a segment that is flat, and of one with a straight trend, up to terms that every
/// partition shares. A weight is a precision for measurements, and an effective exposure or number of trials for
/// counts.
/// </summary>
/// <param name="family">Measurements on either scale are Gaussian here.</param>
/// <param name="centre">The mean of the whole series.</param>
/// <param name="spread">The prior variance of a level, over the variance function at the centre.</param>
/// <param name="trendLogOdds">The log prior odds that a segment has a trend.</param>
internal readonly struct SegmentEvidence(ValueFamily family, double centre, double spread, double trendLogOdds)
{
    private const double PriorShape = 0.5;
    private const double Tiny = 1e-300;
    private const double HalfLogTwoPi = 0.9189385332046728;
    private const double LogPi = 1.1447298858494002;

    // The two kinds' prior probabilities add up to 1.
    private readonly double logFlatPrior = -Math.Log(1 + Math.Exp(trendLogOdds));

    /// <summary>The variance of a value of unit weight at this mean.</summary>
    public static double VarianceFunction(ValueFamily family, double mean) => family switch
    {
        ValueFamily.Poisson => Math.Max(0, mean),
        ValueFamily.Binomial => Math.Max(0, mean * (1 - mean)),
        _ => 1,
    };

    /// <summary>The log evidence of a segment that may be of either kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(in SegmentMoments moments)
    {
        var (flat, trend) = Parts(moments);
        double gap = Math.Abs(flat - trend);
        return Math.Max(flat, trend) + (gap > 36 ? 0 : Math.Log(1 + Math.Exp(-gap)));
    }

    public bool FavoursTrend(in SegmentMoments moments)
    {
        var (flat, trend) = Parts(moments);
        return trend > flat;
    }

    // The slope has Zellner's prior, with g = weight × spread. For counts its likelihood is the score test's quadratic.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<double> Flat, Vector<double> Trend) Parts(
        Vector<double> weight, Vector<double> mean, Vector<double> sxx, Vector<double> sxy, Vector<double> syy)
    {
        var one = Vector<double>.One;
        var onePlusG = one + (weight * spread);
        var shrinkage = one / onePlusG;
        var occam = VectorFunctions.Log(onePlusG) * -0.5;
        Vector<double> flat;
        var information = sxx;
        if (family == ValueFamily.Poisson)
        {
            flat = GammaPoisson(weight, mean);
            information *= mean;
        }
        else if (family == ValueFamily.Binomial)
        {
            flat = BetaBinomial(weight, mean);
            information *= Vector.Abs(mean * (one - mean));
        }
        else
        {
            var offset = mean - new Vector<double>(centre);
            flat = occam - ((syy + (weight * offset * offset * shrinkage)) * 0.5);
        }

        flat += new Vector<double>(logFlatPrior);
        var explained = sxy * sxy / (information + new Vector<double>(Tiny));
        return (flat, flat + occam + new Vector<double>(trendLogOdds) + (explained * (one - shrinkage) * 0.5));
    }

    // log Γ(x) − (x − ½) log x + x − ½ log 2π, by Stieltjes's continued fraction. Its last term is set so that it is
    // exact at x = ½, which leaves an error under 10⁻⁵ from there up.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> StirlingRemainder(Vector<double> x)
    {
        var fifth = x + (new Vector<double>(1.100361) / (x + Vector<double>.One));
        var fourth = x + (new Vector<double>(195.0 / 371) / fifth);
        var third = x + (new Vector<double>(53.0 / 210) / fourth);
        return new Vector<double>(1.0 / 12) / (x + (new Vector<double>(1.0 / 30) / third));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Flat, double Trend) Parts(in SegmentMoments moments)
    {
        var (flat, trend) = Parts(
            new(moments.Weight), new(moments.MeanY), new(moments.Sxx), new(moments.Sxy), new(moments.Syy));
        return (flat[0], trend[0]);
    }

    // The rate over the centre is Gamma(½, ½). Written as a deviance from the centre, huge counts lose no digits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> GammaPoisson(Vector<double> weight, Vector<double> mean)
    {
        var shape = new Vector<double>(PriorShape) + (weight * mean);
        var rate = new Vector<double>(PriorShape) + (weight * centre);
        var deviance = (shape * VectorFunctions.Log(shape / rate)) - shape + rate;
        var logGammaRest = StirlingRemainder(shape) - (VectorFunctions.Log(shape) * 0.5);
        return deviance + logGammaRest - new Vector<double>(PriorShape);
    }

    // The proportion is Beta(½, ½), and the likelihood is taken over that at the centre.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> BetaBinomial(Vector<double> weight, Vector<double> mean)
    {
        var half = new Vector<double>(PriorShape);
        var total = weight + Vector<double>.One;
        var events = half + (weight * mean);
        var others = Vector.Max(half, total - events);
        var deviance = ((events - half) * VectorFunctions.Log(events / (total * centre)))
            + ((others - half) * VectorFunctions.Log(others / (total * (1 - centre))));
        var remainders = StirlingRemainder(events) + StirlingRemainder(others) - StirlingRemainder(total);
        return deviance - (VectorFunctions.Log(total) * 0.5) + remainders + new Vector<double>(HalfLogTwoPi - LogPi);
    }
}
