namespace BayesPS.Engine.Spatial;

/// <summary>
/// Finds and names the covariates that pick out rows with one outcome only, whose coefficients have no finite estimate.
/// </summary>
internal static class Separation
{
    /// <summary>The levels of factors at which the response is never, or always, an event.</summary>
    public static (string Factor, string Level, bool IsBaseline)[] ExtremeLevels(SglmmData data, SglmmFamily family)
    {
        List<(string, string, bool)> extreme = [];
        int[] rows = [.. Enumerable.Range(0, data.Count).Where(row => data.Size(row) > 0)];
        var mainEffects = data.Points.Covariates.Where(
            covariate => data.Design?.Columns.Any(column => column.Term == covariate.Name) ?? true);
        var factors = mainEffects.Where(covariate => covariate.Labels is not null && family != SglmmFamily.Gaussian);
        foreach (var factor in factors)
        {
            var levels = rows.GroupBy(row => factor.Labels![row]).OrderBy(level => level.Key, StringComparer.Ordinal);
            foreach (var (order, level) in levels.Index())
            {
                bool never = level.All(row => data.Response[row] == 0);
                bool always = family == SglmmFamily.Binomial && level.All(row => data.Response[row] == data.Size(row));
                if (never || always)
                {
                    extreme.Add((factor.Name, level.Key, order == 0));
                }
            }
        }

        return [.. extreme];
    }

    /// <summary>
    /// The coefficients that such levels leave infinite. A baseline takes the intercept and all its factor's contrasts.
    /// </summary>
    public static IEnumerable<int> Coefficients(SglmmData data, SglmmFamily family, string[] names)
    {
        foreach (var (factor, level, isBaseline) in ExtremeLevels(data, family))
        {
            for (int column = 0; column < names.Length; column++)
            {
                bool contrast = names[column].StartsWith(factor + "[", StringComparison.Ordinal);
                if (isBaseline ? column == 0 || contrast : names[column] == $"{factor}[{level}]")
                {
                    yield return column;
                }
            }
        }
    }

    public static string Describe(SpatialProblem problem)
    {
        SpatialData data = problem.Data;
        string outcome = data.Family == SglmmFamily.Binomial ? "only successes or only failures" : "only zeros";
        var (factor, level, isBaseline) =
            Array.Find(ExtremeLevels(problem.Source, data.Family), found => found.IsBaseline);
        if (isBaseline)
        {
            return $"Separation: the baseline level '{factor}[{level}]' holds {outcome}, so the intercept and the "
                + $"other levels of '{factor}', which are measured from it, have no finite estimates. Merge it with "
                + "another level, or leave out its rows.";
        }

        string[] names =
        [
            .. problem.Regression.Separated.Where(column => column > 0)
                .Select(column => $"'{data.Basis.Names[column]}'"),
        ];
        string verb = names.Length == 1 ? "picks" : "pick";
        return $"Separation: {string.Join(", ", names)} {verb} out rows that hold {outcome}, so the effect has no "
            + "finite estimate. Leave the covariate out, or merge the level with another.";
    }
}
