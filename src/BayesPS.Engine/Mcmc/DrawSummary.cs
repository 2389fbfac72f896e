using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>Estimates and convergence diagnostics for one parameter's draws.</summary>
public static class DrawSummary
{
    private const int MinForRhat = 4;
    private const int MinForEss = 6;

    /// <summary>
    /// Summarises draws. What cannot be computed is null, and <see cref="ParameterEstimate.Note"/> says why.
    /// </summary>
    /// <param name="draws">The chains.</param>
    /// <param name="level">The probability of the central interval.</param>
    /// <param name="bandwidth">The kernel's standard deviation for the mode; null chooses one.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ParameterEstimate Of(
        ParameterDraws draws,
        double level = 0.95,
        double? bandwidth = null,
        CancellationToken cancellation = default)
    {
        SamplerOptions.RequireLevel(level);
        double[] all = draws.Pool();
        if (!AreFinite(all))
        {
            return new() { Parameter = draws.Name, Note = "Some draws are missing or not finite." };
        }

        var sorted = SortedDraws.Of(all, cancellation);
        var located = new ParameterEstimate
        {
            Parameter = draws.Name,
            Lower = sorted.Quantile((1 - level) / 2),
            Q1 = sorted.Quantile(0.25),
            Median = sorted.Quantile(0.5),
            Q3 = sorted.Quantile(0.75),
            Upper = sorted.Quantile((1 + level) / 2),
            Mode = KernelDensity.Of(sorted, draws.Support, bandwidth).Mode,
        };
        if (sorted.Min == sorted.Max)
        {
            return all.Length == 1
                ? located with { Estimate = sorted.Min, Note = TooFew }
                : located with { Estimate = sorted.Min, StdDev = 0, Note = "Constant in every draw." };
        }

        var (mean, deviation) = Moments(sorted);
        located = located with { Estimate = mean, StdDev = deviation };
        return draws.Chains[0].Length < MinForRhat
            ? located with { Note = TooFew }
            : Diagnose(located, draws.Chains, sorted, cancellation);
    }

    /// <summary>
    /// Summarises several parameters in parallel, asking for each one's draws only when its turn comes.
    /// </summary>
    public static IReadOnlyList<ParameterEstimate> OfEach(
        int count,
        Func<int, ParameterDraws> draws,
        double level,
        double? bandwidth,
        int threads,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var estimates = new ParameterEstimate[count];
        int done = 0;
        Workers.For(count, threads, Summarize, cancellation);
        return estimates;

        void Summarize(int index)
        {
            estimates[index] = Of(draws(index), level, bandwidth, cancellation);
            progress?.Report(new((double)Interlocked.Increment(ref done) / count));
        }
    }

    /// <summary>
    /// A summary with its interval at another level, or its mode at another bandwidth; null leaves either as it is.
    /// </summary>
    public static ParameterEstimate Revise(
        ParameterEstimate estimate,
        ParameterDraws draws,
        double? level,
        double? bandwidth,
        CancellationToken cancellation = default)
    {
        if (estimate.Median is null || (level is null && bandwidth is null))
        {
            return estimate;
        }

        var sorted = SortedDraws.Of(draws.Pool(), cancellation);
        if (level is { } probability)
        {
            SamplerOptions.RequireLevel(probability);
            estimate = estimate with
            {
                Lower = sorted.Quantile((1 - probability) / 2),
                Upper = sorted.Quantile((1 + probability) / 2),
            };
        }

        return bandwidth is null
            ? estimate
            : estimate with { Mode = KernelDensity.Of(sorted, draws.Support, bandwidth).Mode };
    }

    /// <summary>The same as the options ask, for a summary that was made at <paramref name="fitLevel"/>.</summary>
    internal static ParameterEstimate Revise(
        ParameterEstimate estimate, ParameterDraws draws, EstimateOptions options, double fitLevel)
    {
        estimate = Revise(estimate, draws, options.Level, options.Bandwidth, options.Cancellation);
        return options.HighestDensity && estimate.Median is not null
            ? WithShortestInterval(estimate, draws, options.Level ?? fitLevel, options.Cancellation)
            : estimate;
    }

    /// <summary>The estimate with the highest-density interval of finite draws.</summary>
    internal static ParameterEstimate WithShortestInterval(
        ParameterEstimate estimate, ParameterDraws draws, double level, CancellationToken cancellation)
    {
        var (lower, upper) = SortedDraws.Of(draws.Pool(), cancellation).ShortestInterval(level);
        return estimate with { Lower = lower, Upper = upper };
    }

    /// <summary>Whether the draws, and the distances between them, are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static bool AreFinite(double[] draws)
    {
        bool finite = true;
        foreach (double draw in draws)
        {
            finite &= Math.Abs(draw) <= double.MaxValue / 64;
        }

        return finite;
    }

    /// <summary>
    /// The mean and standard deviation, measured from the median in units of the range so that no offset or scale harms
    /// them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static (double Mean, double StdDev) Moments(SortedDraws sorted)
    {
        double median = sorted.Median;
        double range = sorted.Max - sorted.Min;
        double sum = 0;
        double squares = 0;
        foreach (double value in sorted.Values)
        {
            double standard = (value - median) / range;
            sum += standard;
            squares += standard * standard;
        }

        // The mean is within one standard deviation of the median, so the subtraction loses one bit at most.
        int count = sorted.Values.Length;
        return (median + (sum / count * range), range * Math.Sqrt((squares - (sum * sum / count)) / (count - 1)));
    }

    private static string TooFew => $"Too few draws: {MinForEss} a chain are needed.";

    private static ParameterEstimate Diagnose(
        ParameterEstimate estimate,
        double[][] chains,
        SortedDraws sorted,
        CancellationToken cancellation)
    {
        int length = chains[0].Length;
        int halves = 2 * chains.Length;
        double[] work = GC.AllocateUninitializedArray<double>(halves * (length / 2));

        var ranked = Ranked(sorted);
        double? bulkRhat = ranked.Rhat;
        if (bulkRhat is null)
        {
            return estimate with { Note = "The chains do not move." };
        }

        double? bulk = ranked.EffectiveSize();
        double rhat = Math.Max(bulkRhat.Value, Ranked(sorted.Fold()).Rhat ?? 0);
        double? lowTail = Tail(0.05);
        double? highTail = Tail(0.95);
        double? tail = lowTail is { } low && highTail is { } high ? Math.Min(low, high) : null;

        WriteHalves(chains, work, new Standardised(sorted.Median, sorted.Max - sorted.Min));
        double? mcse = new SplitChains(work, halves, cancellation).EffectiveSize() is { } size
            ? estimate.StdDev / Math.Sqrt(size)
            : null;
        string? note = tail switch
        {
            _ when length < MinForEss => TooFew,
            null => "No tail ESS: 5% or more of the draws tie at the largest value.",
            _ => null,
        };
        return estimate with { Rhat = rhat, EssBulk = bulk, EssTail = tail, Mcse = mcse, Note = note };

        SplitChains Ranked(SortedDraws order)
        {
            NormalScores.Write(order.WithoutMiddles(length), work, cancellation);
            return new(work, halves, cancellation);
        }

        double? Tail(double probability)
        {
            WriteHalves(chains, work, new AtMost(sorted.Quantile(probability)));
            return new SplitChains(work, halves, cancellation).EffectiveSize();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteHalves<T>(double[][] chains, double[] target, T transform)
        where T : struct, ITransform
    {
        int next = 0;
        foreach (double[] chain in chains)
        {
            int middle = chain.Length % 2 == 1 ? chain.Length / 2 : -1;
            for (int draw = 0; draw < chain.Length; draw++)
            {
                if (draw != middle)
                {
                    target[next++] = transform.Apply(chain[draw]);
                }
            }
        }
    }

    private interface ITransform
    {
        double Apply(double draw);
    }

    private readonly struct AtMost(double limit) : ITransform
    {
        public double Apply(double draw) => draw <= limit ? 1 : 0;
    }

    private readonly struct Standardised(double centre, double unit) : ITransform
    {
        public double Apply(double draw) => (draw - centre) / unit;
    }
}
