using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>The expected coverage, and the Hill numbers of orders 0, 1 and 2, of a sample of some size.</summary>
internal readonly record struct CurveValue(
    double Size, double Coverage, double Species, double Shannon, double Simpson);

/// <summary>One sample's rarefaction and extrapolation (Chao et al. 2014).</summary>
internal sealed class SamplingCurve
{
    private readonly SampleSummary sample;
    private readonly RarefactionCache cache;
    private readonly double shannonToGain;
    private readonly double shannonRate;

    public SamplingCurve(SampleSummary sample, RarefactionCache cache)
    {
        this.sample = sample;
        this.cache = cache;

        // Like the species, Shannon's number nears its asymptote geometrically, at the rate of the sample's last step.
        double lastStep = -sample.Shannon * NearZero.Expm1(-Math.Max(0, sample.LastEntropyGain()));
        shannonToGain = Math.Max(0, sample.EstimateShannon() - sample.Shannon);
        shannonRate = shannonToGain > 1e-14 * sample.Shannon ? NearZero.Log1p(lastStep / shannonToGain) : 0;
    }

    /// <summary>The curve at a size from 1. Within the sample it is linear between whole sizes.</summary>
    public CurveValue At(double size)
    {
        if (size > sample.Size)
        {
            return Extrapolate(size);
        }

        long whole = (long)size;
        var below = Rarefy(whole);
        if (whole == size)
        {
            return below;
        }

        var above = Rarefy(whole + 1);
        double share = size - whole;
        return new(
            size,
            double.Lerp(below.Coverage, above.Coverage, share),
            double.Lerp(below.Species, above.Species, share),
            double.Lerp(below.Shannon, above.Shannon, share),
            double.Lerp(below.Simpson, above.Simpson, share));
    }

    /// <summary>The size, from 1, at which the curve reaches a coverage; infinite if it never does.</summary>
    public double SizeFor(double coverage)
    {
        double wanted = 1 - coverage;
        if (wanted <= sample.CoverageDeficit)
        {
            bool atSample = wanted == sample.CoverageDeficit;
            return sample.Size + (atSample ? 0 : Math.Log(sample.CoverageDeficit / wanted) / sample.DiscoveryRate);
        }

        long low = 1;
        long high = sample.Size;
        if (Deficit(low) <= wanted)
        {
            return 1;
        }

        while (high - low > 1)
        {
            long middle = (low + high) / 2;
            if (Deficit(middle) > wanted)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        double atLow = Deficit(low);
        return low + ((atLow - wanted) / (atLow - Deficit(high)));
    }

    private CurveValue Rarefy(long size)
    {
        var missed = cache.Missed(sample.Counts, size);
        double total = sample.Total * size / sample.Size;
        double shannon = total * Math.Exp(-cache.SumKLogK(sample.Counts, size) / total);
        double coverage = 1 - Deficit(size, missed.Frequencies);
        return new(size, coverage, sample.Species - missed.Species, shannon, Simpson(size));
    }

    private CurveValue Extrapolate(double size)
    {
        double more = size - sample.Size;
        double shareFound = -NearZero.Expm1(-more * sample.DiscoveryRate);
        return new(
            size,
            1 - (sample.CoverageDeficit * (1 - shareFound)),
            sample.Species + (sample.Unseen * shareFound),
            sample.Shannon - (shannonToGain * NearZero.Expm1(-more * shannonRate)),
            Simpson(size));
    }

    private double Deficit(long size) => Deficit(size, cache.Missed(sample.Counts, size).Frequencies);

    // The share of the observations left out that are of species missed: Σ (x/U) C(n − x, m)/C(n − 1, m).
    private double Deficit(long size, double missedFrequencies) => size == sample.Size
        ? sample.CoverageDeficit
        : Math.Min(1, missedFrequencies / sample.Total * sample.Size / (sample.Size - size));

    // One formula serves both sides of the sample: 1/D = n/mU + (1 − 1/m)/D(∞).
    private double Simpson(double size) =>
        1 / ((sample.Size / (size * sample.Total)) + ((1 - (1 / size)) / sample.EstimatedSimpson));
}
