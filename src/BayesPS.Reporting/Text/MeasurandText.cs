using BayesPS.Engine.Exact;

namespace BayesPS.Reporting;

/// <summary>Names a mean, quantile, proportion or rate, and writes its values with their unit.</summary>
/// <param name="measurand">The quantity.</param>
/// <param name="column">The column that it was estimated from.</param>
/// <param name="typical">A value whose size chooses the unit of a duration.</param>
internal sealed class MeasurandText(Measurand measurand, string? column, double typical)
{
    private readonly (string Suffix, double Factor) unit = UnitOf(measurand, typical);

    /// <summary>What a value is multiplied by to be in the unit that is shown.</summary>
    public double Factor => unit.Factor;

    /// <summary>The column's name, unless it is the one that bare values get.</summary>
    public string? Column => column is null or "Value" ? null : column;

    /// <summary>"95th percentile of Milliseconds", "share of Failed".</summary>
    public string Quantity => (Column, measurand.Event) switch
    {
        (null, null) => Statistic,
        (null, { } label) => $"{Statistic} of {label}",
        (_, null or "True" or "yes" or "1") => $"{Statistic} of {Column}",
        (_, { } label) => $"{Statistic} of {label} in {Column}",
    };

    /// <summary>The title of an axis of values.</summary>
    public string AxisTitle => WithUnit(measurand.CountsEvents ? Capitalize(Quantity) : ValueName);

    private string ValueName => Column is null or "Seconds" && measurand.IsDuration ? "Time" : Column ?? "Value";

    private string Statistic => (measurand.Quantile, measurand.Family) switch
    {
        (0.5, _) => "median",
        ({ } probability, _) => $"{Ordinal(Math.Round(100 * probability, 8))} percentile",
        (_, ValueFamily.LogNormal) => "geometric mean",
        (_, ValueFamily.Binomial) => "share",
        (_, ValueFamily.Poisson) => "rate",
        _ => "mean",
    };

    public static string Capitalize(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A ratio as a change: +4.2%, or a factor once it is large.</summary>
    public static string Change(double ratio) => ratio switch
    {
        >= 3 => "×" + Wording.Number(ratio),
        > 1 => $"+{Wording.Number(100 * (ratio - 1), 2)}%",
        < 0.02 => "×" + Wording.Number(ratio, 2),
        _ => $"{Wording.Number(100 * (ratio - 1), 2)}%",
    };

    public string WithUnit(string title) => unit.Suffix == "" ? title : $"{title} ({unit.Suffix.Trim()})";

    public Interval Scale(CredibleInterval value) =>
        new(Factor * value.Median, Factor * value.Lower, Factor * value.Upper);

    public string Centre(CredibleInterval? value) => value is null ? Wording.Absent : Scale(value).Centre + unit.Suffix;

    public string Bounds(CredibleInterval? value) => value is null ? Wording.Absent : Scale(value).Bounds + unit.Suffix;

    /// <summary>A value rounded as another quantity's interval calls for, so that two can be read together.</summary>
    public string Beside(double? value, CredibleInterval? precision) => value is null || precision is null
        ? Wording.Absent
        : Scale(precision).Round(Factor * value) + unit.Suffix;

    /// <summary>"33.8 ms (95% interval 32.6 to 35.0 ms)".</summary>
    public string At(CredibleInterval value, double level) =>
        $"{Centre(value)} ({Wording.Level(level)} interval {Bounds(value)})";

    /// <summary>A value that the user gave.</summary>
    public string Exact(double value) => Wording.Exact(Factor * value) + unit.Suffix;

    private static (string Suffix, double Factor) UnitOf(Measurand measurand, double typical)
    {
        if (measurand.IsDuration)
        {
            var (symbol, perSecond) = Measurand.TimeUnit(typical);
            return (" " + symbol, perSecond);
        }

        return measurand.Family == ValueFamily.Binomial ? ("%", 100) : ("", 1);
    }

    private static string Ordinal(double number) => Wording.Exact(number) + (number % 10, number) switch
    {
        (_, >= 11 and <= 13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
}
