using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>An estimate with its bounds, all rounded as the interval's width calls for.</summary>
internal readonly record struct Interval(double? Estimate, double? Lower, double? Upper)
{
    public bool HasBounds => Lower is not null && Upper is not null;

    public string Centre => Round(Estimate);

    public string Bounds => HasBounds ? $"{Round(Lower)} to {Round(Upper)}" : Wording.Absent;

    /// <summary>The median stands in where the posterior has no mean.</summary>
    public static Interval Of(ParameterEstimate? estimate) =>
        new(estimate?.Estimate ?? estimate?.Median, estimate?.Lower, estimate?.Upper);

    /// <summary>A whole value between whole bounds is a count, and gets no decimals.</summary>
    public string Round(double? value)
    {
        bool isCount = value % 1 == 0 && Lower % 1 == 0 && Upper % 1 == 0 && Math.Abs(value!.Value) < 1e11;
        return isCount ? Wording.Exact(value!.Value) : Wording.Beside(value, (Upper - Lower) / 4);
    }

    /// <summary>"852.4 (95% interval 836.7 to 868.1)".</summary>
    public string At(double level) => Lower < Upper ? $"{Centre} ({Wording.Level(level)} interval {Bounds})" : Centre;

    public override string ToString() => Lower < Upper ? $"{Centre} ({Bounds})" : Centre;
}
