namespace BayesPS.Engine.Spatial;

/// <summary>
/// The vector that estimators search over, called a point: the coefficients of the orthogonal design, then the
/// logarithms of the variance, the range and, where the model has them, the smoothness, the nugget, the dispersion and
/// the groupings' variances.
/// </summary>
internal sealed class ParameterLayout
{
    private const double BoundSlack = 1e-6;
    private const double MaxVariance = 1e4;

    private readonly SpatialData data;
    private readonly double fixedSmoothness;

    /// <summary>
    /// Lays out a model whose data can just detect the latent variance <paramref name="noise"/>; 10⁻⁸ of that stands
    /// for zero.
    /// </summary>
    public ParameterLayout(SpatialData data, SglmmOptions options, double noise = 1)
    {
        this.data = data;
        fixedSmoothness = options.Smoothness;
        Coefficients = data.Design.Length;
        int next = Coefficients;
        Variance = next++;
        Range = next++;
        Smoothness = options.EstimateSmoothness ? next++ : -1;
        Nugget = options.HasNugget ? next++ : -1;
        Dispersion = options.Family == SglmmFamily.NegativeBinomial ? next++ : -1;
        Groups = [.. Enumerable.Range(next, data.GroupNames.Length)];
        Lower = [.. Enumerable.Repeat(double.NegativeInfinity, next + Groups.Length)];
        Upper = [.. Enumerable.Repeat(double.PositiveInfinity, next + Groups.Length)];

        double minVariance = 1e-8 * noise;
        foreach (int index in (int[])[Variance, Nugget, .. Groups])
        {
            Bound(index, minVariance, MaxVariance);
        }

        Bound(Range, data.CloseSpacing / 20, 20);
        Bound(Smoothness, 0.05, 20);
        Bound(Dispersion, 1 / MaxVariance, 1 / minVariance);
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

    /// <summary>The index of each grouping's log variance.</summary>
    public int[] Groups { get; }

    /// <summary>The box to search in. An estimate that ends on a face of it is reported as on its boundary.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool AtLower(ReadOnlySpan<double> point, int index) =>
        index >= 0 && point[index] <= Lower[index] + BoundSlack;

    public bool AtUpper(ReadOnlySpan<double> point, int index) =>
        index >= 0 && point[index] >= Upper[index] - BoundSlack;

    /// <summary>Whether a parameter is a variance of some kind, and so may truly be zero.</summary>
    public bool IsVariance(int index) => index == Variance || index == Nugget || Groups.Contains(index);

    /// <summary>
    /// Whether a parameter is on its boundary, or describes a field that has no variance; it then has no standard
    /// error.
    /// </summary>
    public bool IsPinned(ReadOnlySpan<double> point, int index)
    {
        bool describesField = index == Range || index == Smoothness;
        return AtLower(point, index) || AtUpper(point, index) || (describesField && AtLower(point, Variance));
    }

    /// <summary>The indices of the parameters that are not pinned.</summary>
    public int[] Free(double[] point) => [.. Enumerable.Range(0, Count).Where(index => !IsPinned(point, index))];

    public string Name(int index) => index switch
    {
        _ when index < Coefficients => data.Basis.Names[index],
        _ when index == Variance => nameof(Variance),
        _ when index == Range => nameof(Range),
        _ when index == Smoothness => nameof(Smoothness),
        _ when index == Nugget => nameof(Nugget),
        _ when index == Dispersion => nameof(Dispersion),
        _ => data.GroupNames[index - Groups[0]],
    };

    /// <summary>
    /// The power in which a positive parameter is reported: a grouping has a standard deviation, as in a regression.
    /// </summary>
    public double Power(int index) => Groups.Contains(index) ? 0.5 : 1;

    /// <summary>A positive parameter as it is reported, in the user's units, from its entry of a point.</summary>
    public double ToUser(int index, double entry) => Math.Pow(Unit(index) * Math.Exp(entry), Power(index));

    /// <summary>The inverse of <see cref="ToUser"/>.</summary>
    public double FromUser(int index, double value) => (Math.Log(value) / Power(index)) - Math.Log(Unit(index));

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
        foreach (var (index, variance) in Groups.Zip(parameters.GroupVariances))
        {
            Put(index, variance);
        }

        return point;

        void Put(int index, double value)
        {
            if (index >= 0)
            {
                point[index] = Math.Clamp(Math.Log(value), Lower[index], Upper[index]);
            }
        }
    }

    public SpatialParameters Unpack(ReadOnlySpan<double> point)
    {
        double[] groupEntries = point[(Count - Groups.Length)..].ToArray();
        return new(
            point[..Coefficients].ToArray(),
            Math.Exp(point[Variance]),
            Math.Exp(point[Range]),
            Smoothness < 0 ? fixedSmoothness : Math.Exp(point[Smoothness]),
            Nugget < 0 ? 0 : Math.Exp(point[Nugget]),
            Dispersion < 0 ? double.PositiveInfinity : Math.Exp(point[Dispersion]))
        {
            GroupVariances = Array.ConvertAll(groupEntries, Math.Exp),
        };
    }

    private double Unit(int index)
    {
        if (IsVariance(index))
        {
            return data.ResponseScale * data.ResponseScale;
        }

        return index == Range ? data.Frame.Scale : 1;
    }

    private void Bound(int index, double lower, double upper)
    {
        if (index >= 0)
        {
            Lower[index] = Math.Log(lower);
            Upper[index] = Math.Log(upper);
        }
    }
}
