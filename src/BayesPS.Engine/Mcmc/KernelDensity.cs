using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// A binned Gaussian kernel estimate on an even grid, reflected at the ends of the parameter's support.
/// </summary>
public sealed class KernelDensity
{
    private const int MinPoints = 512;
    private const int MaxPoints = 8192;
    private const double PointsPerBandwidth = 4;

    // In bandwidths: how far the grid runs past the draws, and how far a kernel is followed.
    private const double Margin = 4;
    private const double KernelRadius = 5;

    private KernelDensity(double[] values, double[] densities, double? bandwidth, double mode)
    {
        Values = values;
        Densities = densities;
        Bandwidth = bandwidth;
        Mode = mode;
    }

    /// <summary>The grid: whole numbers for a count, and empty for any other parameter that is constant.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The density at each value; for a count, the probability.</summary>
    public IReadOnlyList<double> Densities { get; }

    /// <summary>The kernel's standard deviation; null when nothing was smoothed.</summary>
    public double? Bandwidth { get; }

    /// <summary>Where the density is highest.</summary>
    public double Mode { get; }

    /// <summary>
    /// The density of all chains together. A null <paramref name="bandwidth"/> is chosen from the draws.
    /// </summary>
    public static KernelDensity Of(
        ParameterDraws draws,
        double? bandwidth = null,
        CancellationToken cancellation = default)
    {
        double[] all = draws.Pool();
        return DrawSummary.AreFinite(all)
            ? Of(SortedDraws.Of(all, cancellation), draws.Support, bandwidth)
            : throw new BayesException(
                "DrawsNotFinite", $"Some draws of {draws.Name} are not finite, so it has no density.");
    }

    internal static KernelDensity Of(SortedDraws sorted, Support support, double? bandwidth)
    {
        if (bandwidth is not (null or (>= 1e-300 and <= 1e300)))
        {
            throw new BayesException(
                "InvalidBandwidth",
                $"-Bandwidth is {bandwidth}. "
                    + "It is the kernel's standard deviation, so give a positive, finite number.");
        }

        if (sorted.Min == sorted.Max)
        {
            return support == Support.Count ? new([sorted.Min], [1], null, sorted.Min) : new([], [], null, sorted.Min);
        }

        double width = bandwidth ?? ChooseBandwidth(sorted);
        double? countWidth = bandwidth ?? (width >= 1 ? width : null);
        return support == Support.Count
            ? OfCounts(Bulk(sorted), sorted.Values.Length, countWidth)
            : OfReals(Bulk(sorted), sorted.Values.Length, support, width);
    }

    /// <summary>
    /// The normal reference rule, 1.06 s n^(−1/5). Each candidate for s is the standard deviation when the draws are
    /// normal:
    /// the quartiles resist heavy tails, and the shortest quarter keeps separate peaks apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ChooseBandwidth(SortedDraws sorted)
    {
        double[] values = sorted.Values;
        double spread = DrawSummary.Moments(sorted).StdDev;
        double quartiles = (sorted.Quantile(0.75) - sorted.Quantile(0.25)) / 1.349;
        spread = quartiles > 0 ? Math.Min(spread, quartiles) : spread;

        double shortest = double.PositiveInfinity;
        for (int span = (values.Length + 3) / 4, i = span; i < values.Length; i++)
        {
            shortest = double.MinNative(shortest, values[i] - values[i - span]);
        }

        return Math.Max(
            1e-300, 1.06 * Math.Clamp(shortest / 0.6373, spread / 8, spread) * Math.Pow(values.Length, -0.2));
    }

    /// <summary>
    /// Leaves out far outliers, at most 0.5% a side, which would stretch the grid until it missed the peak.
    /// </summary>
    private static ReadOnlySpan<double> Bulk(SortedDraws sorted)
    {
        double q1 = sorted.Quantile(0.25);
        double q3 = sorted.Quantile(0.75);
        double fence = 10 * (q3 - q1);
        int spare = fence > 0 ? sorted.Values.Length / 200 : 0;
        return Between(
            sorted.Values,
            Math.Min(q1 - fence, sorted.Values[spare]),
            Math.Max(q3 + fence, sorted.Values[^(spare + 1)]));
    }

    private static ReadOnlySpan<double> Between(ReadOnlySpan<double> sorted, double low, double high)
    {
        int start = 0;
        int end = sorted.Length;
        while (start < end - 1 && sorted[start] < low)
        {
            start++;
        }

        while (end > start + 1 && sorted[end - 1] > high)
        {
            end--;
        }

        return sorted[start..end];
    }

    private static KernelDensity OfReals(ReadOnlySpan<double> draws, int total, Support support, double bandwidth)
    {
        // Positions are measured from the least draw, which keeps the grid even at a large offset.
        double origin = draws[0];
        double floor = support == Support.Real ? double.NegativeInfinity : Math.Min(0, -origin);
        double ceiling = support == Support.UnitInterval ? Math.Max(1, draws[^1]) - origin : double.PositiveInfinity;
        double start = Math.Max(floor, -Margin * bandwidth);
        double end = Math.Min(ceiling, draws[^1] - origin + (Margin * bandwidth));
        int points = (int)Math.Clamp((end - start) / bandwidth * PointsPerBandwidth, MinPoints, MaxPoints);
        double step = (end - start) / (points - 1);

        // A kernel twice as wide as a bounded support already gives a flat density.
        double deviation = Math.Min(bandwidth / step, 2.0 * points);
        double[] mass = Smooth(Bin(draws, start, step, points), deviation, out int overhang);
        double[] densities = Reflect(mass, overhang, start == floor, end == ceiling, gap: 0);
        densities[0] *= start == floor ? 2 : 1;
        densities[^1] *= end == ceiling ? 2 : 1;

        double[] values = new double[points];
        for (int i = 0; i < points; i++)
        {
            values[i] = origin + (start + (i * step));
            densities[i] /= total * step;
        }

        values[^1] = end == ceiling ? Math.Max(1, draws[^1]) : values[^1];
        int peak = Highest(densities);
        double mode = values[peak] + (step * Vertex(densities, peak));

        // A grid coarser than the kernel shows only the neighbourhood of the peak, so look again there.
        var near = step > bandwidth ? Between(draws, mode - (8 * step), mode + (8 * step)) : draws;
        if (near.Length < draws.Length)
        {
            mode = near[0] == near[^1] ? near[0] : OfReals(near, total, support, bandwidth).Mode;
        }

        return new(values, densities, bandwidth, mode);
    }

    /// <summary>
    /// Probabilities of whole numbers. Smoothing keeps within the values drawn, since a count's own limits are not
    /// known here.
    /// </summary>
    private static KernelDensity OfCounts(ReadOnlySpan<double> draws, int total, double? bandwidth)
    {
        double least = draws[0];
        double range = draws[^1] - least;
        double step = Math.Max(1, Math.Ceiling(range / (MaxPoints - 1)));
        int points = (int)Math.Ceiling(range / step) + 1;
        double deviation = Math.Min((bandwidth ?? 0) / step, 2.0 * points);
        double[] mass = Smooth(Bin(draws, 0, step, points), deviation, out int overhang);
        double[] densities = [.. Reflect(mass, overhang, true, true, gap: 1).Select(share => share / (total * step))];
        double[] values = [.. Enumerable.Range(0, points).Select(i => least + (i * step))];
        return new(values, densities, bandwidth, values[Highest(densities)]);
    }

    /// <summary>
    /// Shares each draw between the two grid points beside it. The grid begins <paramref name="start"/> from the least
    /// draw.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Bin(ReadOnlySpan<double> draws, double start, double step, int points)
    {
        double[] bins = new double[points];
        double origin = draws[0];
        double perStep = 1 / step;
        for (int i = 0; i < draws.Length;)
        {
            int cell = Math.Min(points - 1, (int)((draws[i] - origin - start) * perStep));
            int first = i;
            double upper = 0;
            for (; i < draws.Length; i++)
            {
                double share = ((draws[i] - origin - start) * perStep) - cell;
                if (!(share < 1) && i != first)
                {
                    break;
                }

                upper += share;
            }

            bins[cell] += i - first - upper;
            bins[Math.Min(points - 1, cell + 1)] += upper;
        }

        return bins;
    }

    /// <summary>
    /// Convolves with a Gaussian of <paramref name="deviation"/> steps. The result runs past both ends of the grid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Smooth(double[] bins, double deviation, out int overhang)
    {
        overhang = (int)(KernelRadius * deviation);
        double[] kernel = new double[(2 * overhang) + 1];
        double[] mass = new double[bins.Length + (2 * overhang)];
        double sum = 0;
        for (int k = 0; k < kernel.Length; k++)
        {
            double distance = k == overhang ? 0 : (k - overhang) / deviation;
            kernel[k] = Math.Exp(-distance * distance / 2);
            sum += kernel[k];
        }

        for (int i = 0; i < bins.Length; i++)
        {
            double weight = bins[i] / sum;
            var target = mass.AsSpan(i, weight > 0 ? kernel.Length : 0);
            for (int k = 0; k < target.Length; k++)
            {
                target[k] += weight * kernel[k];
            }
        }

        return mass;
    }

    /// <summary>
    /// Folds the overhanging mass back at each closed end. The mirror stands half of <paramref name="gap"/> steps
    /// outside the grid.
    /// </summary>
    private static double[] Reflect(double[] mass, int overhang, bool closedBelow, bool closedAbove, int gap)
    {
        double[] folded = new double[mass.Length - (2 * overhang)];
        int last = folded.Length - 1;
        for (int i = 0; i < mass.Length; i++)
        {
            int place = i - overhang;
            while ((place < 0 && closedBelow) || (place > last && closedAbove))
            {
                place = place < 0 ? -place - gap : (2 * last) + gap - place;
            }

            if (place >= 0 && place <= last)
            {
                folded[place] += mass[i];
            }
        }

        return folded;
    }

    private static int Highest(double[] densities) => Array.IndexOf(densities, densities.Max());

    /// <summary>The top of the parabola through a peak and its neighbours, in steps from the peak.</summary>
    private static double Vertex(double[] densities, int peak)
    {
        if (peak == 0 || peak == densities.Length - 1)
        {
            return 0;
        }

        double left = densities[peak] - densities[peak - 1];
        double right = densities[peak] - densities[peak + 1];
        return left + right > 0 ? (left - right) / (2 * (left + right)) : 0;
    }
}
