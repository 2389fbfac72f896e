using System.Buffers.Binary;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The field at the sites for some of a posterior's draws: those at multiples of a stride, chain after chain.
/// </summary>
/// <param name="Stride">The draws of a chain from one that is kept to the next.</param>
/// <param name="Values">
/// Scaled values as little-endian singles, a draw's sites together in the order of <see cref="SpatialData.Sites"/>.
/// </param>
internal sealed record FieldDraws(
    [property: JsonPropertyName("Stride")] int Stride,
    [property: JsonPropertyName("Values")] byte[] Values)
{
    // These give a prediction a Monte Carlo error of about a fortieth of its standard deviation.
    private const int MaxKept = 2000;

    public static FieldDraws Allocate(int chains, int draws, int sites)
    {
        int stride = (int)((((long)chains * draws) + MaxKept - 1) / MaxKept);
        return new(stride, new byte[sizeof(float) * chains * ((draws + stride - 1) / stride) * sites]);
    }

    /// <summary>How many of a chain's draws are kept.</summary>
    public int PerChain(int draws) => (draws + Stride - 1) / Stride;

    public void Write(int index, double[] field)
    {
        for (int site = 0; site < field.Length; site++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(
                Values.AsSpan(sizeof(float) * ((index * field.Length) + site)), (float)field[site]);
        }
    }

    public double[] Read(int index, int sites)
    {
        var field = new double[sites];
        for (int site = 0; site < sites; site++)
        {
            field[site] =
                BinaryPrimitives.ReadSingleLittleEndian(Values.AsSpan(sizeof(float) * ((index * sites) + site)));
        }

        return field;
    }
}
