using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>A command whose mean directions are drawn from a Dirichlet process with a von Mises–Fisher base.</summary>
public abstract class VmfSamplerCmdlet : SamplerCmdlet
{
    /// <summary>Where mean directions are expected: X, Y and Z of any length, or a declination and an inclination. It acts through -BaseKappa.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? BaseDirection { get; set; }

    /// <summary>How tightly mean directions are expected to gather about -BaseDirection. The default, 0, favours no direction.</summary>
    [Parameter]
    public double BaseKappa { get; set; }

    /// <summary>The column of declinations, in degrees clockwise from north, if it has no usual name such as Dec.</summary>
    [Parameter]
    [Column]
    [Alias("Dec")]
    public ColumnSelector? Declination { get; set; }

    /// <summary>The column of inclinations, in degrees below the horizontal, if it has no usual name such as Inc.</summary>
    [Parameter]
    [Column]
    [Alias("Inc")]
    public ColumnSelector? Inclination { get; set; }

    /// <summary>The column of north components. Vectors are normalised.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of east components.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Y { get; set; }

    /// <summary>The column of downward components.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Z { get; set; }

    /// <summary>The column of latitudes, in degrees, for places on the globe.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>The column of longitudes, in degrees east.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Longitude { get; set; }

    private protected VmfBase Base { get; private set; } = new();

    private protected override void Begin()
    {
        base.Begin();
        Base = new() { Direction = BaseDirection is null ? null : DirectionArgument.Read(BaseDirection, nameof(BaseDirection)), Kappa = BaseKappa };
        if (BaseDirection is not null && !IsBound(nameof(BaseKappa)))
        {
            WriteWarning("-BaseDirection has no effect while -BaseKappa is 0, its default. Give -BaseKappa to say how strongly that direction is favoured.");
        }
    }

    private protected DirectionColumns FindDirections(Table table) =>
        DirectionColumns.Find(table, new(Declination, Inclination, X, Y, Z, Latitude, Longitude), this);
}
