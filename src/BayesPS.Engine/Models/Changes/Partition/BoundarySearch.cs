using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>A boundary's most probable step, the window that holds it, and the probability of one there.</summary>
internal readonly record struct Boundary(int Step, int First, int Last, double Probability);

/// <summary>Summarises the posterior of a partition as boundaries, each with its window.</summary>
/// <param name="model">The model.</param>
/// <param name="level">The probability of a window, given a boundary between its neighbours.</param>
/// <param name="threshold">The least probability of a boundary that is kept.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class BoundarySearch(
    PartitionModel model, double level, double threshold, CancellationToken cancellation)
{
    private readonly double[] terms = new double[model.Count + 1];
    private readonly Dictionary<(int Start, int End), Boundary> splits = [];

    public List<Boundary> Summarize(PartitionPosterior posterior)
    {
        var boundaries = Relocate(posterior.MedianBoundaries);
        boundaries = Relocate(threshold < 0.5 ? WithWeakSplits(boundaries) : StepsOf(boundaries));
        SeparateWindows(boundaries);
        double[] probabilities = posterior.ProbabilitiesWithin([.. boundaries.Select(each => (each.First, each.Last))]);
        var scored = boundaries.Zip(probabilities, (each, probability) => each with { Probability = probability });
        return [.. scored.Where(each => each.Probability >= threshold)];
    }

    private static List<int> StepsOf(List<Boundary> boundaries) => boundaries.ConvertAll(each => each.Step);

    /// <summary>No step may count for two boundaries. Where windows overlap, the wider gives way.</summary>
    private static void SeparateWindows(List<Boundary> boundaries)
    {
        for (int index = 1; index < boundaries.Count; index++)
        {
            var earlier = boundaries[index - 1];
            var later = boundaries[index];
            if (earlier.Last >= later.First)
            {
                bool isEarlierWider = earlier.Last - earlier.First > later.Last - later.First;
                int cut = Math.Clamp(isEarlierWider ? later.First - 1 : earlier.Last, earlier.Step, later.Step - 1);
                boundaries[index - 1] = earlier with { Last = Math.Min(earlier.Last, cut) };
                boundaries[index] = later with { First = Math.Max(later.First, cut + 1) };
            }
        }
    }

    /// <summary>Moves each boundary to its mode given its neighbours, and drops it if it is improbable there.</summary>
    private List<Boundary> Relocate(List<int> steps)
    {
        var kept = new List<Boundary>();
        for (int index = 0; index < steps.Count; index++)
        {
            int start = kept.Count > 0 ? kept[^1].Step : 0;
            var split = Split(start, index + 1 < steps.Count ? steps[index + 1] : model.Count);
            if (split.Probability >= threshold)
            {
                kept.Add(split);
            }
        }

        return kept;
    }

    /// <summary>The median partition has no boundary that is less probable than not, so those are sought.</summary>
    private List<int> WithWeakSplits(List<Boundary> boundaries)
    {
        int[] edges = [0, .. StepsOf(boundaries), model.Count];
        var weak = edges.Zip(edges.Skip(1), Split).Where(split => split.Probability >= threshold);
        return [.. boundaries.Concat(weak).Select(each => each.Step).Order()];
    }

    private Boundary Split(int start, int end)
    {
        if (!splits.TryGetValue((start, end), out var split))
        {
            cancellation.ThrowIfCancellationRequested();
            split = Scan(start, end);
            splits[(start, end)] = split;
        }

        return split;
    }

    /// <summary>The posterior of one boundary between two others, against none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Boundary Scan(int start, int end)
    {
        int first = start + model.MinimumLength(start, start + 1);
        int last = end - model.MinimumLength(end - 1, end);
        if (first > last)
        {
            return new(start, start, start, -1);
        }

        var evidence = model.Evidence;
        var before = default(SegmentMoments);
        for (int step = start; step < end; step++)
        {
            before.Add(step, model.Values[step], model.Weights[step]);
            terms[step + 1] = evidence.Of(before);
        }

        var after = model.MomentsOf(last + 1, end);
        int mode = last;
        for (int step = last; step >= first; step--)
        {
            after.Add(step, model.Values[step], model.Weights[step]);
            terms[step] += evidence.Of(after);
            mode = terms[step] > terms[mode] ? step : mode;
        }

        double largest = terms[mode];
        double sum = 0;
        for (int step = first; step <= last; step++)
        {
            terms[step] = Math.Exp(terms[step] - largest);
            sum += terms[step];
        }

        double logOdds = model.LogOdds + largest + Math.Log(sum) - terms[end];
        double tail = sum * (1 - level) / 2;
        return new(mode, PassTail(first, mode, tail), PassTail(last, mode, tail), 1 / (1 + Math.Exp(-logOdds)));
    }

    /// <summary>The first step on the way to the mode at which the terms add up to more than the tail.</summary>
    private int PassTail(int from, int mode, double tail)
    {
        int step = from;
        for (double sum = terms[step]; step != mode && sum <= tail; sum += terms[step])
        {
            step += Math.Sign(mode - from);
        }

        return step;
    }
}
