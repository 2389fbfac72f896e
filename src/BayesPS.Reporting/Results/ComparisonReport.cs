using BayesPS.Engine.Mcmc;

namespace BayesPS.Reporting;

/// <summary>Fits ranked by leave-one-out cross-validation.</summary>
internal sealed class ComparisonReport(IReadOnlyList<CollectedResult> results) : ModelReport<ComparisonResult>(results)
{
    // A smaller difference in elpd means little, whatever its standard error.
    private const double MinDifference = 4;

    protected override string What => "a comparison of fits";

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = DrawDifferences(options);
        var findings = Items.Take(options.MaxGroups)
            .Select(item => (IsSingle ? "" : $"{item.Name}: ") + Finding(item.Result));
        return new("Comparison of fits")
        {
            Finding = string.Join(' ', findings),
            Tables = [Table()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = "Each row is predicted from all the others, "
                + "by Pareto-smoothed importance sampling of each fit's draws. "
                + "The weights are those of the mixture of fits that predicts best (stacking).",
        };
    }

    protected override CommandLine Repeat(Analysis<ComparisonResult> item) => new("Compare-BayesFit");

    private static string Name(ComparisonResult result, ComparedFit fit)
    {
        string family = result.Fits.DistinctBy(other => other.Family).Count() > 1 ? $", {fit.Family}" : "";
        bool hasTwin = result.Fits.Count(other => (other.Model, other.Family) == (fit.Model, fit.Family)) > 1;
        return fit.Model + family + (hasTwin ? $", fit {fit.Position}" : "");
    }

    private static Interval Difference(ComparedFit fit) =>
        new(fit.Difference, fit.Difference - (2 * fit.DifferenceError), fit.Difference + (2 * fit.DifferenceError));

    private static string Finding(ComparisonResult result)
    {
        var best = result.Fits[0];
        string rows = Wording.Count(result.Observations, "row");
        if (result.Fits.Count == 1)
        {
            return $"Over {rows}, “{best.Model}” has an expected log predictive density of "
                + $"{Wording.Fixed(best.Elpd, 1)}, "
                + $"with a standard error of {Wording.Fixed(best.ElpdError, 1)}.";
        }

        var next = result.Fits[1];
        string verdict = -next.Difference > Math.Max(MinDifference, 2 * next.DifferenceError)
            ? "a gap of more than two standard errors"
            : "which is too little to tell them apart";
        return $"Over {rows}, “{Name(result, best)}” predicts best. Next comes “{Name(result, next)}”, lower by "
            + $"{Wording.Fixed(-next.Difference, 1)} with a standard error of "
            + $"{Wording.Fixed(next.DifferenceError, 1)}, {verdict}.";
    }

    [Picture("Comparison")]
    private Picture DrawDifferences(PictureOptions options) => EachOf(options, item =>
    [
        IntervalChart.Draw(
            "Predictive accuracy",
            "Elpd less the best fit's",
            "Fit",
            item.Result.Fits.Select(fit => ($"{fit.Position}: {Predictors(fit)}", Difference(fit))),
            "Differences from the best fit, with two standard errors on each side.",
            reference: 0),
    ]);

    private static string Predictors(ComparedFit fit) =>
        fit.Model[(fit.Model.IndexOf('~', StringComparison.Ordinal) + 1)..].Trim();

    private static string WithError(double value, double error) =>
        $"{Wording.Fixed(value, 1)} ± {Wording.Fixed(error, 1)}";

    private TextTable Table() => TextTable.Of(
        "The best fit comes first. "
            + "Elpd is the expected log predictive density of a left-out row, summed; higher is better.",
        Items.SelectMany(item => item.Result.Fits.Select(fit => (item.Label, Fit: fit))),
        (LabelColumn, row => row.Label),
        (TextColumn.Numbers("Fit"), row => Wording.Whole(row.Fit.Position)),
        (TextColumn.Words("Formula"), row => row.Fit.Model),
        (TextColumn.Words("Family"), row => row.Fit.Family),
        (TextColumn.Numbers("Elpd"), row => WithError(row.Fit.Elpd, row.Fit.ElpdError)),
        (TextColumn.Numbers("Difference"), row => WithError(row.Fit.Difference, row.Fit.DifferenceError)),
        (TextColumn.Numbers("Effective parameters"), row => Wording.Fixed(row.Fit.EffectiveParameters, 1)),
        (TextColumn.Numbers("Unreliable rows"), row => Wording.Whole(row.Fit.UnreliableRows)),
        (TextColumn.Numbers("Weight"), row => Wording.Fixed(row.Fit.Weight, 2)));
}
