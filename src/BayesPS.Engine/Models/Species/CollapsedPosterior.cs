using BayesPS.Engine.Numerics;
using MathNet.Numerics.Interpolation;

namespace BayesPS.Engine.Species;

/// <summary>
/// The log posterior of logit σ, log θ and the number of contaminants c, up to a constant, with the weight β
/// integrated out. The spectrum is read once, here; an evaluation then costs the same for any sample.
/// </summary>
internal sealed class CollapsedPosterior
{
    // Π (1 − σ)(2 − σ)…(f − 1 − σ) is taken factor by factor up to this frequency. The rest of its logarithm has no
    // singularity nearer than σ = 8, so a polynomial through a dozen Chebyshev points gives it to rounding error.
    private const int ExplicitFactors = 7;
    private const int Nodes = 12;

    private readonly double observations, species;
    private readonly double discountA, discountB, strengthShape, strengthRate, weightA, weightB;

    // speciesAbove[f]: the species seen more than f times.
    private readonly double[] speciesAbove = new double[ExplicitFactors + 1];
    private readonly Barycentric commonSpecies;

    public CollapsedPosterior(FrequencySpectrum spectrum, PitmanYorPriors priors)
    {
        observations = spectrum.Observations;
        species = spectrum.Species;
        discountA = priors.Discount[0];
        discountB = priors.Discount[1];
        strengthShape = priors.Strength[0];
        strengthRate = priors.Strength[1];
        weightA = priors.Weight?[0] ?? 1;
        weightB = priors.Weight?[1] ?? 1;
        MaxContaminants = priors.Weight is null ? 0 : spectrum.Singletons;
        for (int frequency = 0; frequency <= ExplicitFactors; frequency++)
        {
            speciesAbove[frequency] = spectrum.SpeciesBetween(frequency + 1, long.MaxValue);
        }

        commonSpecies = InterpolateCommonSpecies(spectrum);
    }

    public long MaxContaminants { get; }

    public static double Discount(double logit) => 1 / (1 + Math.Exp(-logit));

    public double LogDensity(long contaminants, double logitDiscount, double logStrength) =>
        ContaminantTerm(contaminants) + ProcessTerm(contaminants, logitDiscount, logStrength);

    /// <summary>
    /// The part that depends on c alone: log C(m₁, c) Γ(b + c), from the choice of singletons and β's integral.
    /// </summary>
    public double ContaminantTerm(long contaminants) =>
        RisingFactorial.Log(MaxContaminants - contaminants + 1, contaminants)
        + (weightB == 1 ? 0 : RisingFactorial.Log(contaminants + 1, weightB - 1));

    /// <summary>
    /// The rest: both priors with their Jacobians, and the partition of the n′ = n − c clean observations.
    /// </summary>
    public double ProcessTerm(long contaminants, double logitDiscount, double logStrength)
    {
        double odds = Math.Exp(-Math.Abs(logitDiscount));
        double logSum = NearZero.Log1p(odds);
        double discount = (logitDiscount > 0 ? 1 : odds) / (1 + odds);
        double logDiscount = Math.Min(logitDiscount, 0) - logSum;
        double logComplement = Math.Min(-logitDiscount, 0) - logSum;
        double strength = Math.Exp(logStrength);
        double prior = (discountA * logDiscount) + (strengthShape * logStrength) - (strengthRate * strength);

        // The prior's power of 1 − σ and the first factor of every repeated species.
        double complement = (discountB + speciesAbove[1]) * logComplement;
        double total = prior + complement + LaterFactors(discount) + Partition(contaminants, discount, strength);
        return double.IsFinite(total) ? total : double.NegativeInfinity;
    }

    private static Barycentric InterpolateCommonSpecies(FrequencySpectrum spectrum)
    {
        const int FirstFactor = ExplicitFactors + 1;
        double[] nodes = new double[Nodes];
        double[] weights = new double[Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            double sign = i % 2 == 0 ? 1 : -1;
            nodes[i] = (1 - Math.Cos(Math.PI * i / (Nodes - 1))) / 2;
            weights[i] = i is 0 or Nodes - 1 ? sign / 2 : sign;
        }

        return new(nodes, [.. nodes.Select(LogFactors)], weights);

        // log (8 − σ)…(f − 1 − σ), less its value at σ = 0.
        double LogFactors(double discount)
        {
            double sum = 0;
            foreach (var (frequency, species) in spectrum.Counts.Where(count => count.Frequency > FirstFactor))
            {
                long factors = frequency - FirstFactor;
                sum += species * RisingFactorial.LogRatioPerShift(FirstFactor - discount, discount, factors);
            }

            return -discount * sum;
        }
    }

    private double LaterFactors(double discount)
    {
        double sum = commonSpecies.Interpolate(discount);
        for (int factor = 2; factor <= ExplicitFactors && speciesAbove[factor] > 0; factor++)
        {
            sum += speciesAbove[factor] * Math.Log(factor - discount);
        }

        return sum;
    }

    // log (θ + σ)…(θ + (k′ − 1)σ) Γ(θ + 1) Γ(a + n′)/Γ(θ + n′). The last ratio pairs β's integral with the process's
    // denominator, so that their terms in n log n never arise. Without contamination n′ is fixed and any a will do.
    private double Partition(long contaminants, double discount, double strength)
    {
        double clean = observations - contaminants;
        if (clean == 0)
        {
            return RisingFactorial.Log(1, weightA - 1);
        }

        double newSpecies = RisingFactorial.LogProduct(strength + discount, discount, species - contaminants - 1);
        if (strength < clean)
        {
            double gammaOfStrength = RisingFactorial.Log(1, strength);
            return newSpecies + gammaOfStrength - RisingFactorial.Log(weightA + clean, strength - weightA);
        }

        double gammaOfClean = RisingFactorial.Log(1, weightA + clean - 1);
        return newSpecies + gammaOfClean - RisingFactorial.Log(strength + 1, clean - 1);
    }
}
