namespace BayesPS.Engine.Species;

/// <summary>A number of contaminants, the approximate posterior of σ and θ given it, and its log probability.</summary>
internal readonly record struct ProfilePoint(long Contaminants, BivariateNormal Conditional, double LogMass);

/// <summary>
/// An approximation to the whole posterior: Laplace approximations at knots in the number of contaminants,
/// interpolated between them. It only sets the sampler's coordinates; the target is the exact posterior.
/// </summary>
internal sealed class LaplaceProfile
{
    private const int FirstKnots = 32;
    private const int MaxKnots = 4096;

    // Knots are added, wherever the mass is within e⁻²⁰ of its peak, until neighbours differ by less than these.
    private const double NegligibleLogMass = 20;
    private const double MassTolerance = 0.4;
    private const double CentreTolerance = 0.2;

    // The share of probability that is spread evenly over the knots, in case the approximation is poor somewhere.
    private const double DefensiveShare = 0.02;

    private readonly ProfilePoint[] knots;
    private readonly double[] cumulative;

    // The log probability of each number of contaminants from one knot to the next.
    private readonly double[] logMasses;

    public LaplaceProfile(CollapsedPosterior posterior, CancellationToken cancellation)
    {
        knots = PlaceKnots(posterior, cancellation);
        double peak = knots.Max(knot => knot.LogMass);
        double[] masses = [.. knots.Select((_, i) => Width(i) * Math.Exp(MeanLogMass(i) - peak))];
        double total = masses.Sum();
        cumulative = new double[knots.Length + 1];
        logMasses = new double[knots.Length];
        for (int i = 0; i < knots.Length; i++)
        {
            double mass = ((1 - DefensiveShare) * masses[i] / total) + (DefensiveShare / knots.Length);
            cumulative[i + 1] = cumulative[i] + mass;
            logMasses[i] = Math.Log(mass / Width(i));
        }
    }

    public int Knots => knots.Length;

    /// <summary>The point at a quantile of the distribution of contaminants, which is flat from knot to knot.</summary>
    public ProfilePoint At(double quantile)
    {
        int found = Array.BinarySearch(cumulative, quantile);
        int i = Math.Min(found < 0 ? ~found - 1 : found, knots.Length - 1);
        long width = Width(i);
        double position = width * (quantile - cumulative[i]) / (cumulative[i + 1] - cumulative[i]);
        long offset = Math.Min(width - 1, (long)position);
        var conditional = knots[i].Conditional;
        if (offset > 0)
        {
            conditional = conditional.Interpolate(knots[i + 1].Conditional, (double)offset / width);
        }

        return new(knots[i].Contaminants + offset, conditional, logMasses[i]);
    }

    private static List<ProfilePoint> EvenKnots(CollapsedPosterior posterior)
    {
        var knots = new List<ProfilePoint>();
        var start = new BivariateNormal(0, 2, 0.1, 0, 0.1);
        var places = Enumerable.Range(0, FirstKnots + 1).Select(i => posterior.MaxContaminants * i / FirstKnots);
        foreach (long contaminants in places.Distinct())
        {
            knots.Add(Approximate(posterior, contaminants, start));
            start = knots[^1].Conditional;
        }

        return knots;
    }

    private static ProfilePoint[] PlaceKnots(CollapsedPosterior posterior, CancellationToken cancellation)
    {
        var found = EvenKnots(posterior);
        double peak = found.Max(knot => knot.LogMass);
        var gaps = new Queue<(ProfilePoint Left, ProfilePoint Right)>(found.Zip(found.Skip(1)));
        while (found.Count < MaxKnots && gaps.TryDequeue(out var gap))
        {
            cancellation.ThrowIfCancellationRequested();
            var (left, right) = gap;
            if (right.Contaminants - left.Contaminants < 2)
            {
                continue;
            }

            var interpolated = left.Conditional.Interpolate(right.Conditional, 0.5);
            var middle = Approximate(posterior, (left.Contaminants + right.Contaminants) / 2, interpolated);
            found.Add(middle);
            peak = Math.Max(peak, middle.LogMass);

            // A curved stretch may hold a peak above all three knots, by about as much as it departs from a line.
            double curvature = Math.Abs(middle.LogMass - ((left.LogMass + right.LogMass) / 2));
            bool centreMisplaced = middle.Conditional.DistanceTo(interpolated) > CentreTolerance;
            foreach (var (from, to) in new[] { (left, middle), (middle, right) })
            {
                bool matters = Math.Max(from.LogMass, to.LogMass) + curvature > peak - NegligibleLogMass;
                bool massVaries = Math.Abs(from.LogMass - to.LogMass) + curvature > MassTolerance;
                if (matters && (massVaries || centreMisplaced))
                {
                    gaps.Enqueue((from, to));
                }
            }
        }

        return [.. found.OrderBy(knot => knot.Contaminants)];
    }

    private static ProfilePoint Approximate(CollapsedPosterior posterior, long contaminants, BivariateNormal start)
    {
        var conditional = start.FitTo((x, y) => posterior.ProcessTerm(contaminants, x, y));
        double atMode = posterior.LogDensity(contaminants, conditional.CentreX, conditional.CentreY);
        return new(contaminants, conditional, atMode + conditional.LogDeterminant);
    }

    private double MeanLogMass(int knot) =>
        Width(knot) == 1 ? knots[knot].LogMass : (knots[knot].LogMass + knots[knot + 1].LogMass) / 2;

    private long Width(int knot) =>
        knot + 1 < knots.Length ? knots[knot + 1].Contaminants - knots[knot].Contaminants : 1;
}
