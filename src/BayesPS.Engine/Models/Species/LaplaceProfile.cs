namespace BayesPS.Engine.Species;

/// <summary>A number of contaminants, where σ and θ lie given it, and the log of the ridge's probability of it.</summary>
internal readonly record struct RidgePoint(long Contaminants, Ellipse Ellipse, double LogMass);

/// <summary>
/// A map of the long, curved ridge on which the posterior lies: Laplace approximations at knots in the number of
/// contaminants, interpolated between them. It only steers the sampler, whose target is the exact posterior.
/// </summary>
internal sealed class PosteriorRidge
{
    private const int FirstKnots = 32, MaxKnots = 4096;

    // Knots are added, wherever the mass is within e⁻²⁰ of its peak, until neighbours differ by less than these.
    private const double Negligible = 20, MassTolerance = 0.4, CentreTolerance = 0.2;

    // The share of probability that is spread evenly over the knots, in case the map is wrong somewhere.
    private const double Reserve = 0.02;

    private readonly RidgePoint[] knots;
    private readonly double[] cumulative, logHeights;

    public PosteriorRidge(CollapsedPosterior posterior, CancellationToken cancellation)
    {
        knots = Survey(posterior, cancellation);
        double peak = knots.Max(knot => knot.LogMass);
        double[] masses = [.. knots.Select((knot, i) => Width(i) * Math.Exp((Width(i) == 1 ? knot.LogMass : (knot.LogMass + knots[i + 1].LogMass) / 2) - peak))];
        double total = masses.Sum();
        cumulative = new double[knots.Length + 1];
        logHeights = new double[knots.Length];
        for (int i = 0; i < knots.Length; i++)
        {
            double mass = ((1 - Reserve) * masses[i] / total) + (Reserve / knots.Length);
            cumulative[i + 1] = cumulative[i] + mass;
            logHeights[i] = Math.Log(mass / Width(i));
        }
    }

    public int Knots => knots.Length;

    /// <summary>The point at a quantile of the ridge's distribution of contaminants, which is flat from knot to knot.</summary>
    public RidgePoint At(double quantile)
    {
        int found = Array.BinarySearch(cumulative, quantile);
        int i = Math.Min(found < 0 ? ~found - 1 : found, knots.Length - 1);
        long width = Width(i);
        long offset = Math.Min(width - 1, (long)(width * (quantile - cumulative[i]) / (cumulative[i + 1] - cumulative[i])));
        var ellipse = offset == 0 ? knots[i].Ellipse : knots[i].Ellipse.Towards(knots[i + 1].Ellipse, (double)offset / width);
        return new(knots[i].Contaminants + offset, ellipse, logHeights[i]);
    }

    private static RidgePoint[] Survey(CollapsedPosterior posterior, CancellationToken cancellation)
    {
        var found = new List<RidgePoint>();
        var start = new Ellipse(0, 2, 0.1, 0, 0.1);
        foreach (long contaminants in Enumerable.Range(0, FirstKnots + 1).Select(i => posterior.MaxContaminants * i / FirstKnots).Distinct())
        {
            found.Add(Approximate(posterior, contaminants, found.Count == 0 ? start : found[^1].Ellipse));
        }

        double peak = found.Max(knot => knot.LogMass);
        var gaps = new Queue<(RidgePoint Left, RidgePoint Right)>(found.Zip(found.Skip(1)));
        while (found.Count < MaxKnots && gaps.TryDequeue(out var gap))
        {
            cancellation.ThrowIfCancellationRequested();
            var (left, right) = gap;
            if (right.Contaminants - left.Contaminants < 2)
            {
                continue;
            }

            var guess = left.Ellipse.Towards(right.Ellipse, 0.5);
            var middle = Approximate(posterior, (left.Contaminants + right.Contaminants) / 2, guess);
            found.Add(middle);
            peak = Math.Max(peak, middle.LogMass);

            // A curved stretch may hide a peak above all three knots, by about as much as it bends.
            double bend = Math.Abs(middle.LogMass - ((left.LogMass + right.LogMass) / 2));
            foreach (var (from, to) in new[] { (left, middle), (middle, right) })
            {
                bool matters = Math.Max(from.LogMass, to.LogMass) + bend > peak - Negligible;
                if (matters && (Math.Abs(from.LogMass - to.LogMass) + bend > MassTolerance || middle.Ellipse.DistanceTo(guess) > CentreTolerance))
                {
                    gaps.Enqueue((from, to));
                }
            }
        }

        return [.. found.OrderBy(knot => knot.Contaminants)];
    }

    private static RidgePoint Approximate(CollapsedPosterior posterior, long contaminants, Ellipse start)
    {
        var ellipse = start.FitTo((x, y) => posterior.ProcessTerm(contaminants, x, y));
        return new(contaminants, ellipse, posterior.LogDensity(contaminants, ellipse.CentreX, ellipse.CentreY) + ellipse.LogArea);
    }

    private long Width(int knot) => knot + 1 < knots.Length ? knots[knot + 1].Contaminants - knots[knot].Contaminants : 1;
}
