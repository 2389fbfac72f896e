using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Changes;

/// <summary>A series with one value for each distinct time, or step. Rows at one time are pooled.</summary>
internal sealed class StepSeries
{
    /// <summary>Noise below this share of the range is taken as this much, so that sums keep their digits.</summary>
    private const double MinNoise = 1e-7;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepSeries(TimeSeries rows, ValueFamily family)
    {
        Family = family;
        FirstRows = FindSteps(rows);
        Values = new double[Count];
        Sizes = new double[Count];
        double[] values = CountsEvents ? rows.Values : Standardize(rows.Values);
        for (int step = 0; step < Count; step++)
        {
            for (int row = FirstRows[step]; row < FirstRows[step + 1]; row++)
            {
                Values[step] += values[row];
                Sizes[step] += rows.Sizes?[row] ?? 1;
            }

            Values[step] /= Sizes[step];
        }

        double sampling = CountsEvents ? 1 : ReplicateVariance(values);
        HasSamplingVariance = sampling > 0;
        RowVariance = CountsEvents ? 1 : Math.Max(RoundingVariance(values), sampling);
    }

    public ValueFamily Family { get; }

    public bool CountsEvents => Family is ValueFamily.Binomial or ValueFamily.Poisson;

    public int Count => FirstRows.Length - 1;

    /// <summary>Each step's first row, and then the number of rows.</summary>
    public int[] FirstRows { get; }

    /// <summary>Each step's proportion or rate, or its mean on the standard scale.</summary>
    public double[] Values { get; }

    /// <summary>Each step's trials, exposure or number of rows.</summary>
    public double[] Sizes { get; }

    /// <summary>A measurement, or its logarithm, is Origin + Scale × its value on the standard scale.</summary>
    public double Origin { get; private set; }

    public double Scale { get; private set; } = 1;

    /// <summary>The least variance of a step of size 1, from counting, rounding or the scatter of replicates.</summary>
    public double RowVariance { get; }

    /// <summary>Whether counting or replicates tell that variance, so that it may well be the whole noise.</summary>
    public bool HasSamplingVariance { get; }

    /// <summary>A step's value on a scale where its variance does not depend on its mean (Freeman and Tukey).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stabilize(int step)
    {
        double size = Sizes[step];
        double events = Values[step] * size;
        return Family switch
        {
            ValueFamily.Poisson => (Math.Sqrt(events) + Math.Sqrt(events + 1)) / Math.Sqrt(size),
            ValueFamily.Binomial => Angle(events / (size + 1)) + Angle((events + 1) / (size + 1)),
            _ => Values[step],
        };

        static double Angle(double share) => Math.Asin(Math.Sqrt(Math.Min(1, share)));
    }

    /// <summary>
    /// The inverse of <see cref="Stabilize"/>, near enough for a value that stands in for an outlier.
    /// </summary>
    public double Destabilize(double stable, int step)
    {
        double size = Sizes[step];
        return Family switch
        {
            ValueFamily.Poisson => Math.Max(0, (stable * stable / 4) - (0.25 / size)),
            ValueFamily.Binomial => Math.Clamp(0.5 - (Math.Cos(stable) * (size + 0.5) / (2 * size)), 0, 1),
            _ => stable,
        };
    }

    /// <summary>Rows without trials or exposure say nothing, so they join the step before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] FindSteps(TimeSeries rows)
    {
        var firstRows = new List<int>(rows.Values.Length + 1);
        int firstAtTime = 0;
        for (int row = 0; row < rows.Values.Length; row++)
        {
            if (row > 0 && (rows.Order is null || rows.Order[row] != rows.Order[row - 1]))
            {
                firstAtTime = row;
            }

            if (rows.Sizes?[row] != 0 && (firstRows.Count == 0 || firstRows[^1] < firstAtTime))
            {
                firstRows.Add(firstAtTime);
            }
        }

        return firstRows.Count == 0 ? [0] : [0, .. firstRows[1..], rows.Values.Length];
    }

    /// <summary>Ties hide noise of up to the least gap between successive values, which is taken as the tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RoundingVariance(double[] values)
    {
        double tick = double.PositiveInfinity;
        int ties = 0;
        for (int row = 1; row < values.Length; row++)
        {
            double gap = Math.Abs(values[row] - values[row - 1]);
            if (gap > MinNoise)
            {
                tick = Math.Min(tick, gap);
            }
            else
            {
                ties++;
            }
        }

        double deviation = ties > 0 && double.IsFinite(tick) ? tick * Resolution.RoundingDeviation : 0;
        return Math.Pow(Math.Max(deviation, MinNoise), 2);
    }

    /// <summary>Centres on the median and scales by the central range, which no spike can stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Standardize(double[] given)
    {
        const double Bound = 1e12;
        double[] values = Family == ValueFamily.LogNormal ? Array.ConvertAll(given, Math.Log) : [.. given];
        double[] ranked = [.. values];
        int trimmed = Math.Min(2, (values.Length - 1) / 4);
        Origin = OrderStatistics.Select(ranked, ranked.Length / 2);
        double low = OrderStatistics.Select(ranked, trimmed);
        double high = OrderStatistics.Select(ranked, ranked.Length - 1 - trimmed);
        double halfRange = high > low ? (high / 2) - (low / 2) : (ranked.Max() / 2) - (ranked.Min() / 2);

        // Values that differ only by the rounding of doubles, as 0.1 + 0.2 and 0.3 do, must count as equal.
        Scale = Math.Max(Math.Max(halfRange, 1e-15 / MinNoise * Math.Abs(Origin)), 1e-300);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Math.Clamp(((values[row] / 2) - (Origin / 2)) / Scale * 2, -Bound, Bound);
        }

        return values;
    }

    /// <summary>The median of the steps' own variances, each over the median of its χ² distribution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReplicateVariance(double[] values)
    {
        const int MinSteps = 3;
        var variances = new List<double>();
        for (int step = 0; step < Count; step++)
        {
            double freedom = Sizes[step] - 1;
            double squares = 0;
            for (int row = FirstRows[step]; freedom > 0 && row < FirstRows[step + 1]; row++)
            {
                squares += (values[row] - Values[step]) * (values[row] - Values[step]);
            }

            if (freedom > 0)
            {
                variances.Add(squares / freedom / Math.Pow(1 - (2 / (9 * freedom)), 3));
            }
        }

        return variances.Count < MinSteps ? 0 : OrderStatistics.Quantile(variances.ToArray(), 0.5);
    }
}
