using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

internal enum PriorKind
{
    [JsonStringEnumMemberName("Flat")]
    Flat,

    [JsonStringEnumMemberName("Normal")]
    Normal,

    [JsonStringEnumMemberName("StudentT")]
    StudentT,

    [JsonStringEnumMemberName("Cauchy")]
    Cauchy,

    [JsonStringEnumMemberName("Exponential")]
    Exponential,

    [JsonStringEnumMemberName("Gamma")]
    Gamma,

    [JsonStringEnumMemberName("LogNormal")]
    LogNormal,

    /// <summary>Lewandowski, Kurowicka and Joe's distribution of a correlation matrix.</summary>
    [JsonStringEnumMemberName("Lkj")]
    Lkj,

    /// <summary>1/√x is exponential: the default for a shape or a dispersion. Users cannot name it.</summary>
    [JsonStringEnumMemberName("InverseRootExponential")]
    InverseRootExponential,

    /// <summary>
    /// √x is exponential: the default for a spatial field's variance and its nugget. Users cannot name it.
    /// </summary>
    [JsonStringEnumMemberName("RootExponential")]
    RootExponential,

    /// <summary>1/x is exponential: the default for a spatial field's range. Users cannot name it.</summary>
    [JsonStringEnumMemberName("InverseExponential")]
    InverseExponential,
}

/// <summary>One parameter's prior, with its arguments in the order that users write them.</summary>
internal sealed record Prior(
    [property: JsonPropertyName("Kind")] PriorKind Kind,
    [property: JsonPropertyName("Arguments")] double[] Arguments)
{
    /// <summary>Whether it gives no weight to values below zero.</summary>
    [JsonIgnore]
    public bool IsPositive =>
        Kind is PriorKind.Exponential or PriorKind.Gamma or PriorKind.LogNormal or PriorKind.InverseRootExponential
            or PriorKind.RootExponential or PriorKind.InverseExponential;

    public static Prior Normal(double mean, double deviation) => new(PriorKind.Normal, [mean, deviation]);

    public static Prior ExponentialWithMean(double mean) => new(PriorKind.Exponential, [1 / mean]);

    /// <summary>The log density, less its constant, and its derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double x, out double slope)
    {
        double[] a = Arguments;
        switch (Kind)
        {
            case PriorKind.Normal:
                double standard = (x - a[0]) / a[1];
                slope = -standard / a[1];
                return -0.5 * standard * standard;
            case PriorKind.StudentT:
                return StudentT(x, a[0], a[1], a[2], out slope);
            case PriorKind.Cauchy:
                return StudentT(x, 1, a[0], a[1], out slope);
            case PriorKind.Exponential:
                slope = -a[0];
                return -a[0] * x;
            case PriorKind.Gamma:
                slope = ((a[0] - 1) / x) - a[1];
                return ((a[0] - 1) * Math.Log(x)) - (a[1] * x);
            case PriorKind.LogNormal:
                double logarithm = Math.Log(x);
                double score = (logarithm - a[0]) / a[1];
                slope = -(1 + (score / a[1])) / x;
                return -logarithm - (0.5 * score * score);
            case PriorKind.InverseRootExponential:
                double exponent = a[0] / Math.Sqrt(x);
                slope = ((0.5 * exponent) - 1.5) / x;
                return -exponent - (1.5 * Math.Log(x));
            case PriorKind.RootExponential:
                slope = -0.5 * ((a[0] / Math.Sqrt(x)) + (1 / x));
                return (-a[0] * Math.Sqrt(x)) - (0.5 * Math.Log(x));
            case PriorKind.InverseExponential:
                slope = ((a[0] / x) - 2) / x;
                return (-a[0] / x) - (2 * Math.Log(x));
            default:
                slope = 0;
                return 0;
        }
    }

    /// <summary>The prior as <c>-Prior</c> takes it, to six digits.</summary>
    public override string ToString()
    {
        string arguments = string.Join(", ", Arguments.Select(a => a.ToString("G6", CultureInfo.InvariantCulture)));
        return Kind switch
        {
            PriorKind.Flat => "Flat",
            PriorKind.Lkj => $"LKJ({arguments})",
            PriorKind.InverseRootExponential => $"Exponential({arguments}) on 1/sqrt",
            PriorKind.RootExponential => $"Exponential({arguments}) on sqrt",
            PriorKind.InverseExponential => $"Exponential({arguments}) on 1/x",
            _ => $"{Kind}({arguments})",
        };
    }

    private static double StudentT(double x, double freedom, double centre, double scale, out double slope)
    {
        double standard = (x - centre) / scale;
        slope = -(freedom + 1) * standard / ((freedom + (standard * standard)) * scale);
        return -0.5 * (freedom + 1) * NearZero.Log1p(standard * standard / freedom);
    }
}
