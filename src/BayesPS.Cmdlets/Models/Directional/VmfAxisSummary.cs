using BayesPS.Cmdlets;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>The principal axis of lines whose two ends are alike.</summary>
public sealed class VmfAxisSummary : BayesFit
{
    private readonly AxisSummary summary;
    private readonly ConfidenceEllipse? ellipse;

    internal VmfAxisSummary(AxisSummary result, FitContext context)
        : base(result, context)
    {
        summary = result;
        ellipse = result.Ellipse();
        Alpha95 = result.Cone(0.95);
        Elongation = SampleShape.ElongationOf(result.Directions);
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The declination, or trend, of the principal axis's downward end.</summary>
    public double? Declination => summary.Axis?.Declination;

    /// <summary>Its inclination, or plunge, from 0 to 90.</summary>
    public double? Inclination => summary.Axis?.Inclination;

    /// <summary>The latitude of the axis's northern end, if the input was latitudes and longitudes.</summary>
    public double? Latitude => Geographic ? Inclination : null;

    /// <summary>The longitude of that end, from −180 to 180, if the input was latitudes and longitudes.</summary>
    public double? Longitude => Geographic ? summary.Axis?.Longitude : null;

    /// <summary>The north component of the axis, a unit vector.</summary>
    public double? X => summary.Axis?.X;

    /// <summary>Its east component.</summary>
    public double? Y => summary.Axis?.Y;

    /// <summary>Its downward component.</summary>
    public double? Z => summary.Axis?.Z;

    /// <summary>The maximum-likelihood concentration of Watson's distribution, about half of Fisher's.</summary>
    public double? Kappa => summary.Kappa;

    /// <summary>The half-angle, in degrees, of the axis's round 95% confidence cone.</summary>
    public double? Alpha95 { get; }

    /// <summary>The major half-angle of its 95% confidence ellipse, which suits an elongated scatter.</summary>
    public double? Zeta => ellipse?.Zeta;

    /// <summary>The minor half-angle of that ellipse.</summary>
    public double? Eta => ellipse?.Eta;

    /// <summary>The largest eigenvalue of the orientation tensor. The three sum to 1.</summary>
    public double Eigenvalue1 => summary.Eigenvalues[0];

    /// <summary>The middle eigenvalue.</summary>
    public double Eigenvalue2 => summary.Eigenvalues[1];

    /// <summary>The smallest eigenvalue.</summary>
    public double Eigenvalue3 => summary.Eigenvalues[2];

    /// <summary>The middle eigenvalue over the smallest: near 1 for a round cluster.</summary>
    public double? Elongation { get; }

    /// <summary>The declination of the pole to the best great circle; for poles to bedding, the fold axis.</summary>
    public double? GirdleDeclination => summary.GirdlePole?.Declination;

    /// <summary>The inclination of that pole.</summary>
    public double? GirdleInclination => summary.GirdlePole?.Inclination;

    internal static ResultKind Kind =>
        ResultKind.OneRow<AxisSummary>("AxisSummary", (result, context) => new VmfAxisSummary(result, context));

    private bool Geographic => DirectionColumns.AreGeographic(Context);
}
