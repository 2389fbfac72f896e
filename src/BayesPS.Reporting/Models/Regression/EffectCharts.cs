using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The expected response against each variable, with its band, over the data.</summary>
internal sealed class EffectCharts
{
    private const int Draws = 1000;
    private const int AveragedRows = 4000;
    private const int GridPoints = 25;
    private const int MaxPoints = 1500;
    private const int Bins = 15;
    private const int MaxLevelsWithData = 12;

    private readonly RegressionModel model;
    private readonly AverageResponse average;
    private readonly double level;

    // Each row's response on the scale of the expected one, and how much the row counts in a mean.
    private readonly double[] observed;
    private readonly double[] weights;

    public EffectCharts(RegressionResult fit, CancellationToken cancellation)
    {
        model = fit.Model;
        level = fit.Posterior.Options.Level;
        average = new(fit, Draws, AveragedRows, new(0, cancellation));
        double[]? logExposures = model.IsRate ? model.Matrix.Offset : null;
        weights = model.Data.Trials?.Numbers
            ?? [.. model.Observations.Select((_, row) => Math.Exp(logExposures?[row] ?? 0))];
        int firstLevel = model.IsOrdinal ? 1 : 0;
        observed = [.. model.Observations.Zip(weights, (row, weight) => (row.Value / weight) + firstLevel)];
    }

    // Single outcomes, and very many rows, show more as means than as points.
    private bool ShowsMeans => model.Coding.Levels is not null || observed.Length > MaxPoints;

    public Chart Draw(string name)
    {
        var variable = model.Data.Frame.Require(name);
        string[]? levels = Contrast.LevelsOf(name, model.Design, model.Data.Frame);
        levels ??= Array.TrueForAll(variable.Numbers!, value => value is 0 or 1) ? ["0", "1"] : null;
        string quantity = EffectWording.Quantity(model);
        quantity = char.ToUpperInvariant(quantity[0]) + quantity[1..];
        if (levels?.Length > MaxLevelsWithData)
        {
            var means = levels.Select(label => (label, EffectWording.ToInterval(At(name, label))));
            string caption = $"The expected response at each level, with {Wording.Level(level)} intervals.";
            return IntervalChart.Draw($"Effect of {name}", quantity, name, means, caption);
        }

        var across = levels is null ? Scales.Linear(name) : Scales.Names(name, levels);
        across.Angle = levels?.Sum(label => label.Length) > 30 ? -45 : 0;
        var chart = new Chart($"Effect of {name}", across, Scales.Linear(quantity))
        {
            Caption = $"The expected response with its {Wording.Level(level)} interval, "
                + "averaged over the rows' other values. "
                + (ShowsMeans ? "Grey dots are means of the data." : "Grey dots are the data.")
                + (model.IsCensored ? " Censored rows stand at their lower bounds." : ""),
        };
        if (levels is null)
        {
            AddCurve(chart, name, variable.Numbers!);
        }
        else
        {
            AddLevels(chart, variable, levels);
        }

        return chart;
    }

    private void AddCurve(Chart chart, string name, double[] values)
    {
        double least = values.Min();
        double most = values.Max();
        AddData(chart, values, EqualBins.Of(values, Bins), jitter: 0);
        var curve = Enumerable.Range(0, GridPoints)
            .Select(step => double.Lerp(least, most, step / (GridPoints - 1.0)))
            .Select(x => (X: x, Mean: At(name, Variable.LabelOf(x))))
            .Where(point => point.Mean is not null)
            .Select(point => (point.X, Mean: point.Mean!.Value))
            .ToArray();
        chart.Band(curve.Select(point => (point.X, point.Mean.Lower, point.Mean.Upper)), Theme.Main);
        chart.Line(curve.Select(point => new DataPoint(point.X, point.Mean.Mean)), Theme.Main);
    }

    private void AddLevels(Chart chart, Variable variable, string[] levels)
    {
        string[] labels = [.. Enumerable.Range(0, variable.Count).Select(variable.LabelAt)];
        double[] places = Array.ConvertAll(Variable.IndicesIn(levels, labels), place => place - 0.2);
        var bins = Enumerable.Range(0, places.Length).GroupBy(row => places[row], (_, rows) => rows.ToArray());
        AddData(chart, places, bins, jitter: 0.2);
        var means = levels.Select((label, place) => (Place: place, Mean: At(variable.Name, label)))
            .Where(each => each.Mean is not null)
            .Select(each => (each.Place, Mean: each.Mean!.Value))
            .ToArray();
        chart.Strokes(
            means.Select(each =>
                (new DataPoint(each.Place, each.Mean.Lower), new DataPoint(each.Place, each.Mean.Upper))),
            Theme.Main);
        chart.Points(means.Select(each => new DataPoint(each.Place, each.Mean.Mean)), Theme.Main);
    }

    private void AddData(Chart chart, double[] places, IEnumerable<int[]> bins, double jitter)
    {
        // Multiples of the golden ratio spread the points evenly, and the same at every call.
        DataPoint[] points = ShowsMeans
            ? [.. bins.Select(rows => new DataPoint(rows.Average(row => places[row]), MeanOf(rows)))]
            : [.. places.Select((x, row) => new DataPoint(x + (jitter * ((row * 0.618034 % 1) - 0.5)), observed[row]))];
        double radius = ShowsMeans ? 3 : Thinning.Radius(8 * points.Length);
        chart.Points(points.Where(point => double.IsFinite(point.Y)), Theme.Faint, radius: radius);
    }

    private double MeanOf(int[] rows) =>
        rows.Where(row => weights[row] > 0).Sum(row => weights[row] * observed[row]) / rows.Sum(row => weights[row]);

    // Null where the formula cannot be computed, or needs a column that was left out.
    private DrawInterval? At(string name, string value)
    {
        try
        {
            var rows = average.Encode(Contrast.Setting(model.Data.Frame, name, value));
            return rows is null ? null : DrawInterval.Of(average.MeanResponse(rows), level);
        }
        catch (CellException)
        {
            return null;
        }
    }
}
