using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>What the values measure, such as "Deaths / Births", with the level and the threshold if known.</summary>
internal sealed record MappedQuantity(string Name, double? Level, double? Threshold)
{
    // Rates that stay below these are quoted per 1,000 and per 100,000.
    private const double MaxPerThousand = 0.05;
    private const double MaxPerHundredThousand = 0.0005;

    public string Interval => Level is { } level ? $"{Wording.Level(level)} interval" : "interval";

    public string ThresholdText => Threshold is { } threshold ? Wording.Exact(threshold) : "the threshold";

    /// <summary>For a rate or a proportion: what is counted, and among what.</summary>
    private (string Events, string Size)? Ratio { get; init; }

    private bool IsProportion { get; init; }

    /// <summary>What a fit's response scale measures.</summary>
    public static MappedQuantity Of(SglmmResult fit, FitContext context, double level, double? threshold)
    {
        string events = context.Column("Response") ?? "Response";
        string? size = fit.Data switch
        {
            { Trials: not null } => context.Column("Trials") ?? "trials",
            { Exposure: not null } => context.Column("Exposure") ?? "exposure",
            _ => null,
        };
        return new(size is null ? events : $"{events} / {size}", level, threshold)
        {
            Ratio = size is null ? null : (events, size),
            IsProportion = fit.Options.Family == SglmmFamily.Binomial,
        };
    }

    /// <summary>
    /// A colouring of these values in the units of a health report: small rates per 1,000 or 100,000, and other
    /// proportions in per cent.
    /// </summary>
    /// <param name="colouring">The colouring, with its limits.</param>
    /// <param name="highest">The highest value of the quantity itself, which decides the units.</param>
    public Colouring InUsualUnits(Colouring colouring, double highest)
    {
        if (Ratio is { } ratio && highest is > 0 and < MaxPerThousand)
        {
            double factor = highest < MaxPerHundredThousand ? 100_000 : 1000;
            string per = $"per {Wording.Whole(factor)}";
            string title = colouring.Quantity == Name
                ? $"{ratio.Events} {per} {ratio.Size}"
                : $"{colouring.Quantity}, {per}";
            return colouring with { Quantity = title, Factor = factor };
        }

        return IsProportion ? colouring with { Factor = 100, Suffix = "%" } : colouring;
    }
}
