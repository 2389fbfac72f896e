using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>One fit's prediction while it is under way, and the tallies that are told when it ends.</summary>
internal sealed class FitPrediction(SglmmFit fit, PredictionSource source, SglmmPredictor predictor)
{
    private const int MaxRowsListed = 5;

    private readonly List<long> firstOutside = [];
    private Extrapolation? extrapolation;
    private long rows;
    private long outside;

    public SglmmFit Fit => fit;

    public PredictionSource Source => source;

    public SglmmPredictor Predictor => predictor;

    /// <summary>Counts a batch of rows, and those of them that lie outside the outline.</summary>
    public void Count(PredictionTargets targets)
    {
        var listed = targets.RowsOutside.Take(MaxRowsListed - firstOutside.Count);
        firstOutside.AddRange(listed.Select(row => rows + row + 1));
        outside += targets.RowsOutside.Count();
        rows += targets.Count;
    }

    public void CheckExtrapolation(SglmmPoints points)
    {
        extrapolation ??= new Extrapolation(fit.Model.Data);
        extrapolation.Add(points);
    }

    /// <summary>Stops if there is an outline, and none of the rows or grid points so far lies in it.</summary>
    public void RequireInside()
    {
        if (source.Outline is not { } outline || rows > outside)
        {
            return;
        }

        if (source.Grid is { CellSize: { } cell })
        {
            throw new BayesException(
                "NoGridPoints",
                $"{outline.Name} holds no point of the grid, whose cells are {cell.X:G4} by {cell.Y:G4} in "
                + $"{SglmmGrid.UnitsOf(fit.Model.Data)}. Give a smaller -CellSize or a larger -GridSize.");
        }

        throw new BayesException(
            "NoRowsInOutline",
            $"{outline.Name}, which spans {outline.Extent}, holds none of the rows. "
            + "Check their coordinates, or give -CellSize for a grid.");
    }

    /// <param name="fateOfOutside">What became of the rows outside the outline.</param>
    public IEnumerable<string> FinalWarnings(string fateOfOutside)
    {
        if (outside > 0)
        {
            string listed = string.Join(", ", firstOutside) + (outside > firstOutside.Count ? ", …" : "");
            yield return $"Rows outside {source.Outline!.Name} {fateOfOutside}: {outside:N0} of {rows:N0} ({listed}).";
        }

        foreach (string warning in extrapolation?.Warnings ?? [])
        {
            yield return warning;
        }
    }
}
