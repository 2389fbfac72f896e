using System.Globalization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Changes;

/// <summary>Says what was set aside in a series, and what moves in it besides its changes.</summary>
internal sealed class ChangeChecks(TimeSeries rows, StepSeries series, ScreenedSeries screened)
{
    private const int MaxNamed = 3;
    private const double WanderingCorrelation = 0.8;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>A line for -Verbose.</summary>
    public static string Explain(ScreenedSeries screened, ResidualNoise noise) => string.Create(
        Invariant,
        $"{screened.Count:N0} different times. A level lasts at least {screened.Lengths.Inside} of them, or "
        + $"{screened.Lengths.AtEnds} at either end. Successive residuals correlate at {noise.Correlation:F2}.");

    public List<string> Warnings(FittedLevels levels, List<LevelShift> shifts, ResidualNoise noise)
    {
        string?[] warnings = [Trends(levels, shifts) ?? Wandering(noise), Gradual(shifts), Spikes(), LateSpikes()];
        return [.. warnings.OfType<string>()];
    }

    private static string? Wandering(ResidualNoise noise) => noise.Correlation < WanderingCorrelation
        ? null
        : $"The series drifts or cycles: successive values correlate at {noise.Correlation.ToString("F2", Invariant)}, "
            + "so only a large change can be told from that. If it is a running total, give its differences.";

    private static string Listed(IReadOnlyList<string> items) => items.Count switch
    {
        1 => items[0],
        <= MaxNamed => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
        _ => $"{string.Join(", ", items.Take(MaxNamed))} and {items.Count - MaxNamed} more",
    };

    /// <summary>
    /// The stretches that rise or fall without a break. A ramp is reported as a change, so it is none.
    /// </summary>
    private static List<(int First, int Last)> TrendingStretches(FittedLevels levels, List<LevelShift> shifts)
    {
        var stretches = new List<(int First, int Last)>();
        var lastStepsBefore = shifts.Select(shift => shift.StepBefore).ToHashSet();
        var ramps = shifts.Select(shift => (shift.StepBefore + 1, shift.StepAfter)).ToHashSet();
        double previousSlope = 0;
        foreach (var segment in levels.Segments)
        {
            if (segment.Slope * previousSlope > 0 && !lastStepsBefore.Contains(segment.Start - 1))
            {
                stretches[^1] = (stretches[^1].First, segment.End - 1);
            }
            else if (segment.HasTrend && !ramps.Contains((segment.Start, segment.End)))
            {
                stretches.Add((segment.Start, segment.End - 1));
            }

            previousSlope = segment.Slope;
        }

        return stretches;
    }

    private string? Trends(FittedLevels levels, List<LevelShift> shifts)
    {
        var stretches = TrendingStretches(levels, shifts).ConvertAll(Describe);
        return stretches.Count == 0
            ? null
            : $"The series has a steady trend, which is not reported as changes: it {Listed(stretches)}. "
                + "-Series gives the fitted line.";

        string Describe((int First, int Last) stretch)
        {
            double from = levels.At(stretch.First);
            double to = levels.At(stretch.Last);
            double decimals = 2 - Math.Floor(Math.Log10(Math.Abs(to - from)));
            string format = decimals is > -12 and < 12 ? "0." + new string('#', Math.Max(0, (int)decimals)) : "G4";
            return $"{(to > from ? "rises" : "falls")} from {Round(from)} at {Name(stretch.First)} "
                + $"to {Round(to)} at {Name(stretch.Last)}";

            string Round(double level) =>
                Math.Abs(level) < Math.Abs(to - from) / 200 ? "0" : level.ToString(format, Invariant);
        }
    }

    private string? Gradual(List<LevelShift> shifts)
    {
        int[] places = [.. shifts.Where(shift => shift.MayBeTrend).Select(shift => shift.Boundary.Step)];
        return places.Length == 0
            ? null
            : $"The change at {Places(places)} may be a slow trend instead. More values would tell the two apart.";
    }

    private string? Spikes()
    {
        int[] spikes = [.. Enumerable.Range(0, series.Count).Where(step => screened.IsSpike[step])];
        if (spikes.Length == 0)
        {
            return null;
        }

        bool maySuitLogs = series.Family == ValueFamily.Gaussian
            && spikes.Length > Math.Max(MaxNamed, series.Count / 100)
            && rows.Values.Min() > 0
            && Array.TrueForAll(spikes, step => series.Values[step] > screened.Values[step]);
        string counted = spikes.Length == 1 ? "1 spike is" : $"{spikes.Length} spikes are";
        return $"{counted} left out of the levels, at {Places(spikes)}. "
            + "-MinimumLength 1 keeps every value."
            + (maySuitLogs ? " If the values are skewed, try -Family LogNormal." : "");
    }

    private string? LateSpikes()
    {
        int count = series.Count - 1 - Array.LastIndexOf(screened.IsSpike, false);
        string subject = count == 1 ? "The last value is" : $"The last {count} values are";
        return count == 0
            ? null
            : $"{subject} far from the level before. It takes {screened.Lengths.AtEnds} to tell a change from a spike, "
                + "so look again when there are more.";
    }

    private string Name(int step) => Places([step]);

    private string Places(int[] steps)
    {
        string times = Listed([.. steps.Select(step => rows.TimeOf(series.FirstRows[step]).ToString())]);
        string noun = steps.Length == 1 ? "value" : "values";
        return rows.Order is null ? $"{noun} {times}" : times;
    }
}
