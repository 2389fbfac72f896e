using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>Rows of one prediction, gathered as they come down the pipeline, to be mapped as they are.</summary>
internal abstract class MappedRows : IFitResult
{
    /// <summary>Null for rows that were copied or saved, and so have only their columns.</summary>
    public PredictionSource? Source { get; init; }

    public List<MapValue> Values { get; } = [];

    public long Observations => Values.Count;

    public bool Converged => Source?.Fit.Converged ?? true;

    public IReadOnlyList<string> Warnings => Source?.Warnings ?? [];

    public IReadOnlyList<ParameterEstimate> Estimates => [];

    public bool HasExceedance => Values.Exists(value => !double.IsNaN(value.Exceedance));
}

/// <summary>Predictions at places.</summary>
internal sealed class PlaceRows(bool geographic, int maxTableRows) : MappedRows
{
    public bool Geographic => geographic;

    /// <summary>The place of each value.</summary>
    public List<(double X, double Y)> Places { get; } = [];

    /// <summary>The rows with all their columns, including those that have no place.</summary>
    public RowTable Table { get; } = new("Predictions", maxTableRows) { DropsEmptyColumns = true };
}

/// <summary>Totals or averages of regions.</summary>
internal sealed class RegionRows : MappedRows
{
    /// <summary>For each value: its region in the outline, and the number of rows or cells behind it.</summary>
    public List<(int Region, int Rows)> Regions { get; } = [];
}
