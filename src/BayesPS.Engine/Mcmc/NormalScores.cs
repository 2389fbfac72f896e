using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// Rank normalisation: the draw of rank r among S becomes Φ⁻¹((r − 3/8)/(S + 1/4)), ties sharing their mean rank.
/// </summary>
internal static class NormalScores
{
    private const int MaxCachedCount = 1 << 20;

    // Every parameter of every group of a fit has the same number of draws, so one table serves them all.
    private static volatile double[] latest = [];

    /// <summary>Writes each draw's score at its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(SortedDraws sorted, double[] scores, CancellationToken cancellation)
    {
        var values = sorted.Values;
        var places = sorted.Places;
        double[] table = Table(values.Length, cancellation);
        for (int start = 0, end; start < values.Length; start = end)
        {
            end = start + 1;
            while (end < values.Length && values[end] == values[start])
            {
                end++;
            }

            double score = (end - start) % 2 == 1
                ? table[start + ((end - start) / 2)]
                : Score((start + 1.0 + end) / 2, values.Length);
            for (int i = start; i < end; i++)
            {
                scores[places[i]] = score;
            }
        }
    }

    private static double Score(double rank, int count) =>
        MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (rank - 0.375) / (count + 0.25));

    private static double[] Table(int count, CancellationToken cancellation)
    {
        double[] table = latest;
        if (table.Length == count)
        {
            return table;
        }

        table = new double[count];
        for (int i = 0; i < count / 2; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            table[i] = Score(i + 1, count);
            table[count - 1 - i] = -table[i];
        }

        if (count <= MaxCachedCount)
        {
            latest = table;
        }

        return table;
    }
}
