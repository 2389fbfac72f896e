using System.Globalization;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// A 64-bit hash of the values that a model is fitted to. It names the fit's random stream, so that fits to different
/// data are independent under one seed. The rows' hashes are summed, so their order and batching do not matter.
/// </summary>
internal sealed class DataDigest
{
    private ulong sum;

    /// <summary>The digest of a table with these columns. A null column is left out.</summary>
    public static DataDigest OfColumns(params IEnumerable<double[]?> columns)
    {
        double[][] present = [.. columns.OfType<double[]>()];
        var digest = new DataDigest();
        double[] values = new double[present.Length];
        int rows = present.Length == 0 ? 0 : present[0].Length;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < present.Length; column++)
            {
                values[column] = present[column][row];
            }

            digest.AddRow(values);
        }

        return digest;
    }

    /// <summary>A number that stands for a label in a row, and is the same in every process.</summary>
    public static double Code(string label) => RandomStream.Hash(0, label) >> 11;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(params ReadOnlySpan<double> values)
    {
        ulong hash = 0;
        foreach (double value in values)
        {
            // Adding zero turns −0 into 0.
            hash = RandomStream.Hash(hash, BitConverter.DoubleToUInt64Bits(value + 0.0));
        }

        sum += hash;
    }

    /// <summary>Adds a row for each value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEach(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            AddRow(value);
        }
    }

    /// <summary>The stream's name. It is saved with a fit, whose predictions draw from it too.</summary>
    /// <param name="group">The group's name, which keeps two groups with equal data independent.</param>
    public string Stream(string? group) => string.Create(CultureInfo.InvariantCulture, $"{group}#{sum:x16}");
}
