using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>A command whose mean directions are drawn from a Dirichlet process with a von Mises–Fisher base.</summary>
public abstract partial class VmfSamplerCmdlet : SamplerCmdlet
{
    /// <summary>
    /// Where mean directions are expected: X, Y and Z of any length, or a declination and an inclination.
    /// It acts through -BaseKappa.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? BaseDirection { get; set; }

    /// <summary>
    /// How tightly mean directions are expected to gather about -BaseDirection. The default, 0, favours no direction.
    /// </summary>
    [Parameter]
    public double BaseKappa { get; set; }

    private protected VmfBase Base { get; private set; } = new();

    private protected override void Begin()
    {
        base.Begin();
        Base = new()
        {
            Direction = BaseDirection is null ? null : DirectionArgument.Read(BaseDirection, nameof(BaseDirection)),
            Kappa = BaseKappa,
        };
        if (BaseDirection is not null && !IsBound(nameof(BaseKappa)))
        {
            WriteWarning(
                "-BaseDirection has no effect while -BaseKappa is 0, its default. "
                + "Give -BaseKappa to say how strongly that direction is favoured.");
        }
    }
}
