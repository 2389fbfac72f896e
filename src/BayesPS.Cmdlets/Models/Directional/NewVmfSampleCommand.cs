using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Draws directions from a von Mises–Fisher distribution.</summary>
/// <remarks>
/// <para>
/// The draws are exact at any concentration and about any mean. About 63% fall within 81/√Kappa degrees of the mean,
/// and 95% within 140/√Kappa, when Kappa is above 10.
/// </para>
/// </remarks>
/// <example>
/// <summary>Simulate a site, and recover its mean and precision</summary>
/// <code>New-VmfSample -Direction 350, 60 -Kappa 40 -Count 200 -Seed 1 | Measure-VmfDirection</code>
/// </example>
/// <example>
/// <summary>Five directions uniform on the sphere</summary>
/// <code>New-VmfSample -Kappa 0 -Count 5 -Seed 1</code>
/// </example>
[Cmdlet(VerbsCommon.New, "VmfSample")]
[OutputType(typeof(VmfDirection))]
public sealed class NewVmfSampleCommand : BayesCmdlet
{
    /// <summary>
    /// The mean: X, Y and Z of any length, or a declination and an inclination. By default, straight down.
    /// </summary>
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public double[] Direction { get; set; } = [0, 0, 1];

    /// <summary>The concentration: 0 is uniform, and larger is tighter.</summary>
    [Parameter(Mandatory = true, Position = 1)]
    public double Kappa { get; set; }

    /// <summary>The number of directions: 1 by default.</summary>
    [Parameter(Position = 2)]
    [ValidateRange(0, int.MaxValue)]
    public int Count { get; set; } = 1;

    /// <summary>Fixes the draws. Without it a seed is drawn and reported.</summary>
    [Parameter]
    public int Seed { get; set; } = Random.Shared.Next();

    private protected override void Process()
    {
        var mean = DirectionArgument.Read(Direction, nameof(Direction));
        foreach (var direction in VonMisesFisher.Sample(mean, Kappa, Count, Seed))
        {
            Emit(new VmfDirection(direction, Seed));
        }
    }
}
