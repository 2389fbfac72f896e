using System.Management.Automation.Language;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

// Where each fit is predicted: the outline, and the rows or the blocks of a grid.
public sealed partial class GetSglmmPredictionCommand
{
    private const string Activity = "Predicting";
    private const int GridBlock = 16_384;

    private FitPrediction Start(SglmmFit fit)
    {
        var model = fit.Model;
        var warnings = new List<string>();
        var outline = outlineSource is null
            ? null
            : Run(Activity, _ => outlineSource.Around(MapPlaces.Of(model.Data), warnings.Add, Cancellation));
        var source = new PredictionSource
        {
            Fit = model,
            Context = new() { Group = fit.Group, Columns = fit.Context.Columns, Arguments = Arguments() },
            Options = new() { Level = Level ?? fit.Level, Threshold = Threshold, IncludeNugget = IncludeNugget },
            Outline = outline,
            Grid = GridFor(model.Data, outline),
            IsAverage = Average,
            Weight = Weight?.Name,
            RowsNameRegions = RegionColumn is not null,
        };
        CheckHeldCovariates(source);
        var predictor = Run(Activity, _ => new SglmmPredictor(model, ThrottleLimit, Cancellation));
        var prediction = new FitPrediction(fit, source, predictor);
        Warn(prediction, [.. warnings, .. predictor.Warnings]);
        return prediction;
    }

    private void Finish(FitPrediction prediction)
    {
        prediction.RequireInside();
        Warn(prediction, prediction.FinalWarnings(Sums ? "are not counted" : "have null results"));
    }

    private void Warn(FitPrediction prediction, params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            WriteWarning(warning);
            prediction.Source.Warnings.Add(warning);
        }
    }

    /// <summary>The arguments with which a report repeats the prediction.</summary>
    private Dictionary<string, string> Arguments()
    {
        var arguments = Provenance.Arguments(this);
        arguments[nameof(Fit)] = "$fit";
        if (RegionProperty is [string property])
        {
            arguments[nameof(RegionProperty)] = $"'{CodeGeneration.EscapeSingleQuotedStringContent(property)}'";
        }

        if (Joint)
        {
            arguments[nameof(Seed)] = Seed.ToString(System.Globalization.CultureInfo.InvariantCulture);
        }

        return arguments;
    }

    private SglmmGrid? GridFor(SglmmData data, Outline? outline)
    {
        if (CellSize is { } cellSize)
        {
            return SglmmGrid.OfSquares(data, outline?.Extent ?? MapPlaces.Of(data).Extent, cellSize);
        }

        if (GridSize is not { } size)
        {
            return null;
        }

        return outline is null ? new SglmmGrid(data, size, size) : SglmmGrid.Dividing(data, outline.Extent, size, size);
    }

    private void CheckHeldCovariates(PredictionSource source)
    {
        if (source.HeldCovariates is not [_, ..] covariates)
        {
            return;
        }

        string names = string.Join(", ", covariates);
        if (Average || (Total && RegionProperty is not null))
        {
            throw new BayesException(
                "CovariatesNeeded",
                $"A grid has no covariates, and a region's figure depends on them: {names}. "
                + "Pipe in rows that have them, or leave out the grid to use the fitted rows.");
        }

        WriteWarning(
            $"A grid has no covariates, so these are held at their means: {names}. "
            + "To map their effect too, pipe in rows that have them.");
    }

    private IEnumerable<PredictionTargets> Targets(FitPrediction prediction)
    {
        var fit = prediction.Fit;

        // Rows that name their regions count there, wherever their coordinates lie.
        var outline = RegionColumn is null ? prediction.Source.Outline : null;
        if (prediction.Source.Grid is not { } grid)
        {
            return [hasRows ? PredictionTargets.From(fit, AllRows(), outline) : PredictionTargets.Fitted(fit, outline)];
        }

        var blocks = GridBlocks(grid, outline);
        return (Joint ? [Join(blocks)] : blocks).Select(points => PredictionTargets.OnGrid(fit, points));
    }

    /// <summary>
    /// The grid's points inside the outline, a block at a time, so that memory does not grow with them.
    /// </summary>
    private IEnumerable<SglmmPoints> GridBlocks(SglmmGrid grid, Outline? outline)
    {
        for (int first = 0; first < grid.Count; first += GridBlock)
        {
            Cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(first + GridBlock, grid.Count);
            var block = grid.Points(first, end - first);
            var inside = outline is null ? block : block.Take(PredictionTargets.Inside(block, outline));
            if (inside.Count > 0)
            {
                yield return inside;
            }

            if (grid.Count > GridBlock)
            {
                WriteProgress(new ProgressRecord(1, "Predicting on the grid", $"{end:N0} of {grid.Count:N0} points")
                {
                    PercentComplete = (int)(100L * end / grid.Count),
                    RecordType = end == grid.Count ? ProgressRecordType.Completed : ProgressRecordType.Processing,
                });
            }
        }
    }

    private static SglmmPoints Join(IEnumerable<SglmmPoints> blocks)
    {
        const int MaxPoints = MaxJointGridSize * MaxJointGridSize;
        List<double> x = [];
        List<double> y = [];
        foreach (var block in blocks)
        {
            x.AddRange(block.X);
            y.AddRange(block.Y);
            if (x.Count > MaxPoints)
            {
                throw new BayesException(
                    "TooManyCells",
                    $"Joint draws hold the whole grid at once, so it may have at most {MaxPoints:N0} cells with "
                    + "-Count, -Total or -Average. Raise -CellSize.");
            }
        }

        return new() { X = [.. x], Y = [.. y] };
    }
}
