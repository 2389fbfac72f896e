namespace BayesPS.Engine.Linear;

/// <summary>Tells when a default prior and the data disagree.</summary>
internal static class PriorConflict
{
    private const int MaxNamed = 3;

    // An exponential variable exceeds this multiple of its mean once in a hundred times.
    private const double ExponentialLimit = 4.6;

    // Monte Carlo error could make a smaller gain in precision look like none, or less.
    private const double MinVarianceExplained = 0.05;

    /// <summary>Whether a default prior is at odds with a posterior of this mean and standard deviation.</summary>
    public static bool Exists(ParameterPrior parameter, double mean, double deviation)
    {
        double[] arguments = parameter.Prior.Arguments;
        if (!parameter.IsDefault || parameter.Prior.Kind is not (PriorKind.Normal or PriorKind.Exponential))
        {
            return false;
        }

        if (parameter.Prior.Kind == PriorKind.Exponential)
        {
            return mean * arguments[0] > ExponentialLimit;
        }

        // With a normal likelihood, surprise is the z-score of the data's own estimate under the prior, and shift is
        // how far the prior has moved that estimate, in posterior standard deviations.
        double distance = Math.Abs(mean - arguments[0]) / arguments[1];
        double ratio = deviation / arguments[1];
        double explained = Math.Max(1 - (ratio * ratio), MinVarianceExplained);
        double surprise = distance / Math.Sqrt(explained);
        double shift = distance * ratio / explained;
        return surprise > 3 || (surprise > 2 && shift > 1);
    }

    public static string? Warning(IReadOnlyList<ParameterPrior> conflicts)
    {
        if (conflicts.Count == 0)
        {
            return null;
        }

        string names = string.Join(", ", conflicts.Take(MaxNamed).Select(each => $"{each.Parameter} ~ {each.Prior}"));
        string more = conflicts.Count > MaxNamed ? $" and {conflicts.Count - MaxNamed} more" : "";
        string key = conflicts[0].Set ?? conflicts[0].Parameter;
        return $"The data lie far out in the default prior of {names}{more}, so the prior may be holding the estimate "
            + $"back. Give a wider one, as in -Prior @{{ '{key}' = 'Flat' }}.";
    }
}
