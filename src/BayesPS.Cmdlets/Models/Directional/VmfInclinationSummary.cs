using BayesPS.Cmdlets;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>The mean of inclinations whose declinations are unknown.</summary>
public sealed class VmfInclinationSummary : BayesFit
{
    private readonly InclinationSummary summary;

    internal VmfInclinationSummary(InclinationSummary result, FitContext context)
        : base(result, context) => summary = result;

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The maximum-likelihood inclination of the mean direction.</summary>
    public double? Inclination => summary.Mean;

    /// <summary>The lower end of its 95% profile-likelihood interval.</summary>
    public double? Lower => summary.Lower;

    /// <summary>The upper end of that interval.</summary>
    public double? Upper => summary.Upper;

    /// <summary>The maximum-likelihood concentration.</summary>
    public double? Kappa => summary.Kappa;

    /// <summary>The half-angle of Fisher's 95% cone at that concentration, as Arason and Levi quote it.</summary>
    public double? Alpha95 => summary.Alpha95;

    /// <summary>The plain average of the inclinations, which is too shallow.</summary>
    public double ArithmeticMean => summary.Inclinations.Average();

    internal static ResultKind Kind => ResultKind.OneRow<InclinationSummary>(
        "InclinationSummary", (result, context) => new VmfInclinationSummary(result, context));
}
