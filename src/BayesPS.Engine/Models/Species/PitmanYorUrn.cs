using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// A Pitman–Yor process that has shown <paramref name="Species"/> species in <paramref name="Observations"/> clean
/// observations.
/// </summary>
internal readonly record struct PitmanYorUrn(double Discount, double Strength, double Observations, double Species)
{
    // New species are simulated one by one unless this many are both known and expected; their number is then close to
    // normal.
    private const int ManySpecies = 50;

    // Below this variance of a binomial, averages over it are summed term by term.
    private const double SmallVariance = 30;

    /// <summary>The chance that the next clean observation is new: (θ + kσ)/(θ + n).</summary>
    public double NewSpeciesProbability =>
        Observations == 0 ? 1 : (Strength + (Species * Discount)) / (Strength + Observations);

    /// <summary>
    /// The expected new species in m more: (k + θ/σ)((θ + n + σ)ₘ/(θ + n)ₘ − 1), arranged to hold at σ = 0.
    /// </summary>
    public double ExpectedNewSpecies(double more)
    {
        if (Observations == 0)
        {
            return more < 1 ? more : 1 + After(1).ExpectedNewSpecies(more - 1);
        }

        double rate = RisingFactorial.LogRatioPerShift(Strength + Observations, Discount, more);
        return (Strength + (Species * Discount)) * rate * NearZero.Expm1OverX(Discount * rate);
    }

    /// <summary>
    /// The same when each of <paramref name="more"/> observations is clean with probability <paramref name="weight"/>.
    /// </summary>
    public double ExpectedNewSpecies(long more, double weight)
    {
        double mean = more * weight;
        double variance = mean * (1 - weight);
        if (variance < SmallVariance)
        {
            return SumOverBinomial(more, weight);
        }

        // The two-point Gauss rule, which matches the binomial's first three moments.
        double skew = 0.5 - weight;
        double halfWidth = Math.Sqrt(variance + (skew * skew));
        double upperWeight = (halfWidth - skew) / (2 * halfWidth);
        double atUpper = ExpectedNewSpecies(mean + skew + halfWidth);
        double atLower = ExpectedNewSpecies(mean + skew - halfWidth);
        return (upperWeight * atUpper) + ((1 - upperWeight) * atLower);
    }

    /// <summary>The variance of the new species in m more, for θ + n of some dozens or more.</summary>
    public double NewSpeciesVariance(double more)
    {
        // With X = k + θ/σ and Rⱼ = (θ + n + jσ)ₘ/(θ + n)ₘ, it is X(R₂ − R₁) + X²(R₂ − R₁²). Here
        // log R₂/R₁² = Σ log(1 − σ²/(θ + n + σ + i)²) = −σ²·deficit, summed by the midpoint rule with its first
        // correction.
        double mass = Strength + (Species * Discount);
        double square = Discount * Discount;
        double rate = RisingFactorial.LogRatioPerShift(Strength + Observations, Discount, more);
        double near = Strength + Observations + Discount - 0.5;
        double far = near + more;
        double correction = ((square / 6) - (1.0 / 12)) * (Math.Pow(near, -3) - Math.Pow(far, -3));
        double deficit = (more / (near * far)) + correction;
        double growth = Math.Exp(Discount * rate);
        double secondRate = rate - (Discount * deficit);
        double spread = secondRate * NearZero.Expm1OverX(Discount * secondRate);
        double overlap = mass * growth * deficit * NearZero.Expm1OverX(-square * deficit);
        return Math.Max(0, mass * growth * (spread - overlap));
    }

    /// <summary>
    /// Draws the number of new species in <paramref name="more"/> clean observations, in a time that does not grow with
    /// it.
    /// </summary>
    public double SampleNewSpecies(long more, RandomStream random)
    {
        double end = Observations + more;
        bool many = ExpectedNewSpecies(more) >= ManySpecies;
        var urn = this;
        while (!many || urn.Species < ManySpecies)
        {
            // The chance of a new species only falls until one comes, so wait at today's chance and thin.
            double chance = urn.NewSpeciesProbability;
            double wait = chance >= 1 ? 0 : Math.Floor(random.NextExponential() / -NearZero.Log1p(-chance));
            if (!(urn.Observations + wait < end))
            {
                return urn.Species - Species;
            }

            urn = urn with { Observations = urn.Observations + wait };
            urn = urn.After(random.NextDouble() * chance < urn.NewSpeciesProbability ? 1 : 0);
        }

        double left = end - urn.Observations;
        double rest = urn.ExpectedNewSpecies(left) + (Math.Sqrt(urn.NewSpeciesVariance(left)) * random.NextNormal());
        return urn.Species - Species + Math.Clamp(Math.Round(rest), 0, left);
    }

    private PitmanYorUrn After(int newSpecies) =>
        this with { Observations = Observations + 1, Species = Species + newSpecies };

    // Counts the rarer outcome, whose mean is below 60, up from zero.
    private double SumOverBinomial(long more, double weight)
    {
        bool mostlyClean = weight > 0.5;
        double rare = mostlyClean ? 1 - weight : weight;
        double probability = Math.Exp(more * NearZero.Log1p(-rare));
        double sum = 0;
        double total = 0;
        for (long count = 0; count <= more && (total < 1 - 1e-10 || count < 2) && probability > 0; count++)
        {
            sum += probability * ExpectedNewSpecies(mostlyClean ? more - count : count);
            total += probability;
            probability *= (more - count) * rare / ((count + 1) * (1 - rare));
        }

        return sum / total;
    }
}
