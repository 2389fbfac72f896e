using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>Gives the posterior of each group of a set that was measured alike.</summary>
/// <param name="measurand">What to estimate.</param>
/// <param name="samples">The groups, which together show the resolution of the values.</param>
/// <param name="level">The probability of the intervals.</param>
internal sealed class GroupEstimator(Measurand measurand, IReadOnlyList<GroupSample> samples, double level)
{
    private const int MaxPoints = 200;
    private const double SmallestSquares = 1e-280;

    private readonly Lazy<double> resolution = new(() => Resolution.Of([.. samples.Select(sample => sample.Values)]));

    public Measurand Measurand => measurand;

    public double Level => level;

    /// <summary>The standard deviation that rounding alone gives a value.</summary>
    public double RoundingDeviation => resolution.Value * Resolution.RoundingDeviation;

    /// <summary>The mean, and the standard deviation on n − 1 degrees of freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value - values[0];
        }

        double mean = values[0] + (sum / values.Length);
        double squares = 0;
        foreach (double value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        bool underflows = squares < SmallestSquares && values.ContainsAnyExcept(values[0]);
        if (underflows || !double.IsFinite(squares))
        {
            string size = underflows ? "small" : "large";
            throw new BayesException("ValueOutOfRange", $"The values are too {size} to square. Change their unit.");
        }

        return (mean, Math.Sqrt(squares / (values.Length - 1)));
    }

    public static void RequireTwo(int count, string singular)
    {
        if (count < 2)
        {
            string found = count == 0 ? "no" : "only one";
            throw new BayesException(
                "TooFewValues", $"There is {found} {singular}, which shows no scatter. At least two are needed.");
        }
    }

    public GroupSummary Summarize(GroupSample sample)
    {
        var warnings = new List<string>();
        double? events = measurand.CountsEvents ? sample.Values.Sum() : null;
        double? size = measurand.CountsEvents ? sample.Sizes?.Sum() ?? sample.Values.Count : null;
        var posterior = measurand.CountsEvents
            ? OfCounts(sample, events!.Value, size!.Value, warnings)
            : OfMeasurements(CollectionsMarshal.AsSpan(sample.Values), warnings);
        return new()
        {
            Name = sample.Name,
            Count = sample.Values.Count,
            Events = events,
            Size = size,
            Posterior = posterior,
            Interval = posterior.IntervalAt(level),
            Points = PointsOf(sample),
            Warnings = warnings,
        };
    }

    /// <summary>The t posterior of a mean, with the scatter no less than rounding gives.</summary>
    /// <param name="values">The values, or their logarithms.</param>
    /// <param name="onLogs">Whether they are logarithms, of which the posterior's exponential is wanted.</param>
    /// <param name="perUnit">The change in a value for a unit change in the data.</param>
    /// <param name="warnings">Takes the warnings.</param>
    public ExactPosterior OfMean(ReadOnlySpan<double> values, bool onLogs, double perUnit, List<string> warnings)
    {
        var (mean, deviation) = Moments(values);
        if (!SampleChecks.HasFineSteps(values, deviation) && deviation < perUnit * RoundingDeviation)
        {
            warnings.Add(SampleChecks.DescribeTies(resolution.Value));
            deviation = perUnit * RoundingDeviation;
        }
        else if (!measurand.CountsEvents)
        {
            SampleChecks.CheckOutliers(values, mean, deviation, () => perUnit * resolution.Value, onLogs, warnings);
            SampleChecks.CheckCorrelation(values, deviation, warnings);
        }

        return ExactPosterior.Student(mean, deviation / Math.Sqrt(values.Length), values.Length - 1, onLogs);
    }

    public ExactPosterior OfQuantile(ReadOnlySpan<double> values, List<string> warnings)
    {
        double probability = measurand.Quantile!.Value;
        SampleChecks.CheckCorrelation(values, Moments(values).Deviation, warnings);
        SampleChecks.CheckQuantile(values.Length, probability, level, warnings);
        return QuantileBootstrap.Posterior(values, probability);
    }

    private ExactPosterior OfMeasurements(ReadOnlySpan<double> values, List<string> warnings)
    {
        RequireTwo(values.Length, "value");
        if (measurand.Quantile is not null)
        {
            return OfQuantile(values, warnings);
        }

        if (measurand.Family == ValueFamily.Gaussian)
        {
            return OfMean(values, onLogs: false, 1, warnings);
        }

        double[] logs = Array.ConvertAll(values.ToArray(), Math.Log);
        return OfMean(logs, onLogs: true, Math.Exp(-logs.Average()), warnings);
    }

    private ExactPosterior OfCounts(GroupSample sample, double events, double size, List<string> warnings)
    {
        bool isBinomial = measurand.Family == ValueFamily.Binomial;
        if (size == 0)
        {
            string what = isBinomial ? "are no trials" : "is no exposure";
            throw new BayesException("TooFewValues", $"There {what}, so nothing can be estimated.");
        }

        double rate = events / size;
        double unitVariance = isBinomial ? rate * (1 - rate) : rate;
        if (sample.Sizes is null)
        {
            var values = CollectionsMarshal.AsSpan(sample.Values);
            SampleChecks.CheckRuns(values, events, warnings);
        }

        if (sample.Sizes is not null || !isBinomial)
        {
            SampleChecks.CheckDispersion(sample, rate, unitVariance, warnings);
        }

        return isBinomial ? ExactPosterior.Proportion(events, size) : ExactPosterior.Rate(events, size);
    }

    private double[] PointsOf(GroupSample sample)
    {
        // A picture of zeros and ones would say nothing, and would hide the interval of a rare event.
        if (measurand.Family == ValueFamily.Binomial && sample.Sizes is null)
        {
            return [];
        }

        int count = sample.Values.Count;
        int kept = Math.Min(count, MaxPoints);
        var points = new List<double>(kept);
        for (int step = 0; step < kept; step++)
        {
            int row = (int)((long)step * count / kept);
            if (sample.SizeOf(row) > 0)
            {
                points.Add(sample.Values[row] / sample.SizeOf(row));
            }
        }

        return [.. points];
    }
}
