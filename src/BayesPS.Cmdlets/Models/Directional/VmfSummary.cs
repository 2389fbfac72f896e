using System.Text.Json.Serialization;
using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>Fisher's statistics of a set of directions.</summary>
public sealed class VmfSummary : IGroupedRow, IResultRow
{
    internal VmfSummary(FisherSummary result, FitContext context, bool geographic)
    {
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
