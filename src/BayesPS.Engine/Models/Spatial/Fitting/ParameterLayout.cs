namespace BayesPS.Engine.Spatial;

/// <summary>
/// The vector that estimators search over, called a point: the coefficients of the orthogonal design, then the logarithms
/// of the variance, the range and, where the model estimates them, the smoothness, the nugget and the dispersion.
/// </summary>
internal sealed class ParameterLayout
{
    private const double BoundSlack = 1e-6;

    private readonly double fixedSmoothness;

    /// <summary>Lays out a model whose data can just detect the latent variance <paramref name="noise"/>; 10⁻⁸ of that stands for zero.</summary>
    public ParameterLayout(SpatialData data, SglmmOptions options, double noise = 1)
    {
        double leastVariance = 1e-8 * noise;
        fixedSmoothness = options.Smoothness;
        int next = Coefficients = data.Design.Length;
        Variance = next++;
        Range = next++;
        Smoothness = options.EstimateSmoothness ? next++ : -1;
        Nugget = options.HasNugget ? next++ : -1;
        Dispersion = options.Family == SglmmFamily.NegativeBinomial ? next++ : -1;
        Lower = new double[next];
        Upper = new double[next];
        Array.Fill(Lower, double.NegativeInfinity);
        Array.Fill(Upper, double.PositiveInfinity);
        Bound(Variance, leastVariance, 1e4);
        Bound(Range, data.CloseSpacing / 20, 20);
        Bound(Smoothness, 0.05, 20);
        Bound(Nugget, leastVariance, 1e4);
        Bound(Dispersion, 1e-4, 1 / leastVariance);
    }

    public int Count => Lower.Length;

    /// <summary>The number of coefficients, which come first.</summary>
    public int Coefficients { get; }

    /// <summary>The index of log σ².</summary>
    public int Variance { get; }

    public int Range { get; }

    /// <summary>The index of log ν, or −1 when it is not estimated; likewise the two below.</summary>
    public int Smoothness { get; }

    public int Nugget { get; }

    public int Dispersion { get; }

    /// <summary>The box to search in. An estimate that ends on a face of it is reported as on its boundary.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool AtLower(ReadOnlySpan<double> point, int index) => index >= 0 && point[index] <= Lower[index] + BoundSlack;

    public bool AtUpper(ReadOnlySpan<double> point, int index) => index >= 0 && point[index] >= Upper[index] - BoundSlack;

    /// <summary>Whether a parameter is on its boundary, or describes a field that has no variance; it then has no standard error.</summary>
    public bool IsPinned(ReadOnlySpan<double> point, int index) =>
        AtLower(point, index) || AtUpper(point, index) || ((index == Range || index == Smoothness) && AtLower(point, Variance));

    /// <summary>The indices of the parameters that are not pinned.</summary>
    public int[] Free(double[] point) => [.. Enumerable.Range(0, Count).Where(index => !IsPinned(point, index))];

    /// <summary>The name of a parameter that is not a coefficient.</summary>
    public string Name(int index) => index switch
    {
        _ when index == Variance => nameof(Variance),
        _ when index == Range => nameof(Range),
        _ when index == Smoothness => nameof(Smoothness),
        _ when index == Nugget => nameof(Nugget),
        _ => nameof(Dispersion),
    };

    /// <summary>One scaled unit of such a parameter, in the user's units.</summary>
    public double Unit(int index, SpatialData data)
    {
        if (index == Variance || index == Nugget)
        {
            return data.ResponseScale * data.ResponseScale;
        }

        return index == Range ? data.Frame.Scale : 1;
    }

    /// <summary>The point of these parameters, moved into the box.</summary>
    public double[] Pack(SpatialParameters parameters)
    {
        var point = new double[Count];
        parameters.Coefficients.CopyTo(point, 0);
        Put(Variance, parameters.Variance);
        Put(Range, parameters.Range);
        Put(Smoothness, parameters.Smoothness);
        Put(Nugget, parameters.Nugget);
        Put(Dispersion, parameters.Dispersion);
        return point;

        void Put(int index, double value)
        {
            if (index >= 0)
            {
                point[index] = Math.Clamp(Math.Log(value), Lower[index], Upper[index]);
            }
        }
    }

    public SpatialParameters Unpack(ReadOnlySpan<double> point) => new(
        point[..Coefficients].ToArray(),
        Math.Exp(point[Variance]),
        Math.Exp(point[Range]),
        Smoothness < 0 ? fixedSmoothness : Math.Exp(point[Smoothness]),
        Nugget < 0 ? 0 : Math.Exp(point[Nugget]),
        Dispersion < 0 ? double.PositiveInfinity : Math.Exp(point[Dispersion]));

    private void Bound(int index, double lower, double upper)
    {
        if (index >= 0)
        {
            (Lower[index], Upper[index]) = (Math.Log(lower), Math.Log(upper));
        }
    }
}
