using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// The community from which Chao et al. (2014) resample. The unseen species that Chao's estimator allows share the
/// coverage deficit evenly, and it is taken from the species seen, most of it from the rarest.
/// </summary>
internal sealed class BootstrapCommunity
{
    private readonly DiversitySample sample;
    private readonly long size;

    // Each class of equally common species, and the chance of one of them in an individual or a unit.
    private readonly List<(long Species, double Chance)> classes = [];

    public BootstrapCommunity(DiversitySample sample, SampleSummary summary)
    {
        this.sample = sample;
        size = summary.Size;
        double unseenMass = summary.CoverageDeficit * summary.Total / size;
        double expectedLoss = summary.Counts.Sum(count => count.Species * Share(count) * ChanceMissed(count));
        double shrinkage = unseenMass > 0 ? unseenMass / expectedLoss : 0;
        foreach (var count in summary.Counts)
        {
            classes.Add((count.Species, Share(count) * Math.Max(0, 1 - (shrinkage * ChanceMissed(count)))));
        }

        if (summary.Unseen > 0)
        {
            double unseen = Math.Min(Math.Ceiling(summary.Unseen), 1e18);
            classes.Add(((long)unseen, unseenMass / unseen));
        }

        double Share(FrequencyCount count) => (double)count.Frequency / size;

        double ChanceMissed(FrequencyCount count) =>
            count.Frequency == size ? 0 : Math.Exp(size * NearZero.Log1p(-Share(count)));
    }

    /// <summary>A sample of the same size. One in which nothing was found is drawn again.</summary>
    public DiversitySample Draw(RandomStream random)
    {
        var builder = new SpectrumBuilder(random);
        while (builder.IsEmpty)
        {
            if (sample.Units is null)
            {
                DrawIndividuals(builder, random);
            }
            else
            {
                classes.ForEach(each => builder.AddBinomials(each.Species, size, each.Chance));
            }
        }

        return sample with { Spectrum = builder.ToSpectrum() };
    }

    /// <summary>A multinomial, as a binomial for each class and an even share within it.</summary>
    private void DrawIndividuals(SpectrumBuilder builder, RandomStream random)
    {
        double[] massUpTo = new double[classes.Count];
        double sum = 0;
        for (int i = 0; i < massUpTo.Length; i++)
        {
            sum += classes[i].Species * classes[i].Chance;
            massUpTo[i] = sum;
        }

        long left = size;
        for (int i = classes.Count - 1; i >= 0 && left > 0; i--)
        {
            var (species, chance) = classes[i];
            long count = i == 0 ? left : CountVariates.Binomial(random, left, species * chance / massUpTo[i]);
            builder.AddEvenly(species, count);
            left -= count;
        }
    }
}
