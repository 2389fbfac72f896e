using System.Text.Json.Serialization;
using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>Fisher's statistics of a set of directions.</summary>
public sealed class VmfSummary : IGroupedRow, IResultRow
{
    // It follows from the directions, so a result from an older file has it too.
    private readonly Lazy<SampleShape> shape;

    internal VmfSummary(FisherSummary result, FitContext context, bool geographic)
    {
        shape = new(() => SampleShape.Of(result));
        Result = result;
        Context = context with { Geographic = geographic };
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group => Context.Group;

    /// <summary>The number of directions, with any planes.</summary>
    public long Observations => Result.Observations;

    /// <summary>The declination of the mean, in degrees clockwise from north.</summary>
    public double? Declination => Result.Mean?.Declination;

    /// <summary>The inclination of the mean, in degrees below the horizontal.</summary>
    public double? Inclination => Result.Mean?.Inclination;

    /// <summary>The latitude of the mean, if the input was latitudes and longitudes.</summary>
    public double? Latitude => Geographic ? Inclination : null;

    /// <summary>The longitude of the mean, from −180 to 180, if the input was latitudes and longitudes.</summary>
    public double? Longitude => Geographic ? Result.Mean?.Longitude : null;

    /// <summary>The north component of the mean, a unit vector.</summary>
    public double? X => Result.Mean?.X;

    /// <summary>Its east component.</summary>
    public double? Y => Result.Mean?.Y;

    /// <summary>Its downward component.</summary>
    public double? Z => Result.Mean?.Z;

    /// <summary>R, the length of the sum of the unit vectors.</summary>
    public double ResultantLength => Result.ResultantLength;

    /// <summary>Fisher's k = (n − 1)/(n − R).</summary>
    public double? Precision => Result.Precision;

    /// <summary>The maximum-likelihood concentration.</summary>
    public double? Kappa => Result.Kappa;

    /// <summary>The half-angle, in degrees, of the 95% confidence cone of the mean.</summary>
    public double? Alpha95 => Result.Alpha95;

    /// <summary>The major half-angle, in degrees, of Kent's 95% confidence ellipse of the mean.</summary>
    public double? KentZeta => shape.Value.Kent?.Zeta;

    /// <summary>The declination of the axis towards which the ellipse is longest.</summary>
    public double? KentZetaDeclination => shape.Value.Kent?.ZetaAxis.Declination;

    /// <summary>The inclination of that axis.</summary>
    public double? KentZetaInclination => shape.Value.Kent?.ZetaAxis.Inclination;

    /// <summary>The minor half-angle of the ellipse.</summary>
    public double? KentEta => shape.Value.Kent?.Eta;

    /// <summary>The declination of the axis towards which the ellipse is shortest.</summary>
    public double? KentEtaDeclination => shape.Value.Kent?.EtaAxis.Declination;

    /// <summary>The inclination of that axis.</summary>
    public double? KentEtaInclination => shape.Value.Kent?.EtaAxis.Inclination;

    /// <summary>How often Kent's ellipse holds the true mean in samples of this size: 0.85 at ten directions.</summary>
    public double? KentCoverage => shape.Value.KentCoverage;

    /// <summary>The orientation tensor's middle eigenvalue over its smallest: near 1 for a round scatter.</summary>
    public double? Elongation => shape.Value.Elongation;

    /// <summary>Whether the sample passes both tests of a Fisher distribution; null below ten directions.</summary>
    public bool? Fisherian => shape.Value.Fisherian;

    /// <summary>The statistic for uniform azimuths about the mean. Above 1.207, it fails at the 5% level.</summary>
    public double? FisherMu => shape.Value.Mu;

    /// <summary>The statistic for Fisher's fall of density from the mean. Above 1.094, it fails likewise.</summary>
    public double? FisherMe => shape.Value.Me;

    /// <summary>How many of the observations are planes, which count as great circles.</summary>
    public int Planes => Result.Planes.Count;

    IFitResult IResultRow.Result => Result;

    FitContext IResultRow.Context => Context;

    internal static ResultKind Kind => new ResultKind<FisherSummary, Saved>(
        "DirectionSummary",
        row => new(row.Context, (FisherSummary)row.Result, row.Context.Geographic),
        (saved, _) => new VmfSummary(saved.Result, saved.Context, saved.Geographic),
        hasManyRows: false);

    internal FisherSummary Result { get; }

    internal FitContext Context { get; }

    internal bool Geographic => Context.Geographic;

    private sealed record Saved(
        FitContext Context,
        FisherSummary Result,
        [property: JsonPropertyName("Geographic")] bool Geographic) : SavedContent<FisherSummary>(Context, Result);
}
