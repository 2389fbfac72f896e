using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>Ranks fits to the same rows by how well each predicts a row that it has not seen.</summary>
internal static class LooComparison
{
    private const int MaxRowsNamed = 5;
    private const int MinDraws = 100;

    public static ComparisonResult Compare(
        IReadOnlyList<IComparableFit> fits, ParallelContext parallelism, IProgress<WorkProgress>? progress)
    {
        ComparedResponse[] responses = [.. fits.Select(fit => fit.DescribeResponse())];
        for (int other = 1; other < fits.Count; other++)
        {
            int earlier = Array.FindIndex(responses, 0, other, response => response.DroppedRows.Length > 0);
            RequireSameRows(fits, responses, Math.Max(earlier, 0), other);
        }

        PointwiseLoo[] figures = [.. fits.Select((fit, index) =>
            fit.LeaveOneOut(parallelism, progress is null ? null : new PartProgress(progress, index, fits.Count)))];
        double[] weights = Stacking.Weights([.. figures.Select(loo => loo.Elpd)], parallelism.Cancellation);
        double[] best = figures.MaxBy(loo => loo.Elpd.Sum())!.Elpd;
        var ranks = figures.Select((loo, index) =>
        {
            double[] differences = [.. loo.Elpd.Zip(best, (own, other) => own - other)];
            return new ComparedFit
            {
                Position = index + 1,
                Model = fits[index].ModelName,
                Family = fits[index].FamilyName,
                Elpd = loo.Elpd.Sum(),
                ElpdError = ErrorOfSum(loo.Elpd),
                Difference = differences.Sum(),
                DifferenceError = ErrorOfSum(differences),
                EffectiveParameters = loo.InSample.Sum() - loo.Elpd.Sum(),
                UnreliableRows = loo.UnreliableRows.Length,
                Weight = weights[index],
            };
        });
        return new()
        {
            Fits = [.. ranks.OrderByDescending(rank => rank.Elpd)],
            Observations = best.Length,
            Converged = fits.All(fit => fit.Converged),
            Warnings = [.. Doubts(fits, responses, figures)],
        };
    }

    private static void RequireSameRows(
        IReadOnlyList<IComparableFit> fits, ComparedResponse[] all, int first, int second)
    {
        var (one, other) = (all[first], all[second]);
        bool bothDropped = one.DroppedRows.Length > 0 && other.DroppedRows.Length > 0;
        string? difference = null;
        if (one.Values.Length != other.Values.Length)
        {
            difference = $"one has {one.Values.Length:N0} rows and the other {other.Values.Length:N0}";
        }
        else if (bothDropped && !one.DroppedRows.SequenceEqual(other.DroppedRows))
        {
            difference = "they dropped different rows for missing values";
        }
        else if (!one.Values.SequenceEqual(other.Values))
        {
            difference = one.Name == other.Name
                ? $"the values of {one.Name} differ, or are in another order"
                : $"one explains {one.Name} and the other {other.Name}. "
                    + "Write a transform in the formula, as in log(y) ~ x";
        }
        else if (!one.Censored.SequenceEqual(other.Censored))
        {
            difference = "they censor different rows";
        }

        if (difference is not null)
        {
            throw new BayesException(
                "DifferentRows",
                $"'{fits[first].ModelName}' and '{fits[second].ModelName}' "
                + $"were not fitted to the same rows: {difference}. "
                + "Keep only the rows that are complete for every formula, and fit each to those.");
        }
    }

    private static IEnumerable<string> Doubts(
        IReadOnlyList<IComparableFit> fits, ComparedResponse[] responses, PointwiseLoo[] figures)
    {
        if (responses.DistinctBy(response => response.IsDiscrete).Count() > 1)
        {
            yield return "Some fits give the response probabilities and others densities. These can be compared only "
                + "if the response is a count that ranges over many values.";
        }

        foreach (var (fit, loo) in fits.Zip(figures))
        {
            if (!fit.Converged)
            {
                yield return $"'{fit.ModelName}' did not converge, so its figures are doubtful.";
            }

            if (loo.UnreliableRows is { Length: > 0 } rows)
            {
                yield return Unreliable(fit, loo, rows);
            }
        }
    }

    private static string Unreliable(IComparableFit fit, PointwiseLoo loo, int[] rows)
    {
        if (loo.Draws < MinDraws)
        {
            return $"'{fit.ModelName}' has too few draws for leave-one-out, which needs {MinDraws}. Raise -Draws.";
        }

        string named = string.Join(", ", rows.Take(MaxRowsNamed).Select(row => row + 1));
        string more = rows.Length > MaxRowsNamed ? ", …" : "";
        return $"'{fit.ModelName}' depends heavily on {rows.Length:N0} of its fitted rows ({named}{more}), where "
            + $"Pareto k is above {loo.MaxReliableK:0.##}, so its Elpd may be too high. Look for outliers, or for "
            + "groups with only a row or two.";
    }

    private static double ErrorOfSum(double[] values) => ColumnMoments.Of(values).Spread * Math.Sqrt(values.Length);

    private sealed class PartProgress(IProgress<WorkProgress> whole, int part, int parts) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) =>
            whole.Report(value with { Fraction = (part + value.Fraction) / parts });
    }
}
