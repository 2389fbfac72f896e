using MathNet.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>Finds probabilities that the priors decide, rather than the reports.</summary>
internal static class CategoricalChecks
{
    private const int MaxNamed = 6;
    private const int MaxIterations = 2000;

    // A conflict needs a tail probability below this, and a difference in probability that matters.
    private const double Tail = 0.005;
    private const double MinDifference = 0.01;

    // Categories that cannot be told apart are of no concern if together they are this rare.
    private const double MinConfoundedShare = 0.05;

    public static IEnumerable<string> Warnings(
        CategoricalReports reports, CensoredModel model, CategoryEstimate[] estimates)
    {
        if (model.Count == 0)
        {
            return ["Every count is zero, so the result is the prior."];
        }

        if (model.Ignorable && model.Kinds.All(kind => kind.Members.Length == model.Categories))
        {
            return ["No report rules out any category, so with -Ignorable the result is the prior."];
        }

        bool defaultReportPrior = reports.ReportPrior.All(row => row.All(weight => weight is 0 or 1));
        string?[] warnings =
        [
            Confounding(model, estimates),
            CategoryPriorConflict(model, estimates),
            defaultReportPrior ? VaguenessAssumption(model, estimates) : ReportPriorConflict(model),
        ];
        return warnings.OfType<string>();
    }

    private static string? Confounding(CensoredModel model, CategoryEstimate[] estimates)
    {
        int[] confounded = Identifiability.Confounded(model);
        double reported = confounded.Sum(category => ReportedShare(model, estimates, category));
        if (reported < MinConfoundedShare)
        {
            return null;
        }

        string names = string.Join(", ", confounded.Take(MaxNamed).Select(index => $"'{estimates[index].Category}'"));
        string more = confounded.Length > MaxNamed ? $" and {confounded.Length - MaxNamed} more" : "";
        return $"The reports cannot tell apart the categories {names}{more}, so -CategoryPrior decides how their "
            + "probability is shared among them. Merge them, or read only their total.";
    }

    /// <summary>A mean that the category's own count of reports rejects, by the exact binomial test.</summary>
    private static string? CategoryPriorConflict(CensoredModel model, CategoryEstimate[] estimates)
    {
        var conflicts = estimates
            .Select((estimate, category) => (Estimate: estimate, Share: ReportedShare(model, estimates, category)))
            .Where(each => Math.Abs(each.Share - each.Estimate.Mean) > MinDifference)
            .Where(each => BinomialTail(each.Share, model.Count, each.Estimate.Mean) < Tail)
            .ToArray();
        if (conflicts.Length == 0)
        {
            return null;
        }

        var (worst, share) = conflicts.MaxBy(each => Math.Abs(each.Share - each.Estimate.Mean));
        return $"The prior moves '{worst.Category}' from {share:G3} of the reports to {worst.Mean:G3}: its "
            + $"{model.Categories} categories weigh as much as {model.Prior.Sum():G4} reports, against {model.Count} "
            + $"given. Unless you mean that, give a lighter one, such as -CategoryPrior {1.0 / model.Categories:G1}.";
    }

    /// <summary>A report that was given far more or less often than any category would give it.</summary>
    private static string? ReportPriorConflict(CensoredModel model)
    {
        if (model.Ignorable)
        {
            return null;
        }

        foreach (var kind in model.Ambiguous)
        {
            // On the arcsine scale, the share's standard deviation under one category hardly depends on the share.
            double share = (double)kind.Count / model.Count;
            double[] scores = [.. kind.Members.Select((category, member) =>
            {
                double total = model.ReportTotals[category];
                double deviation = Math.Sqrt((1 / (total + 1)) + (1.0 / model.Count)) / 2;
                return (Angle(share) - Angle(kind.Weights[member] / total)) / deviation;
            })];
            bool tooCommon = scores.All(score => score > 3);
            bool tooRare = kind.Members.Length == model.Categories && scores.All(score => score < -3);
            if (tooCommon || tooRare)
            {
                return $"-ReportPrior conflicts with the data: a report given by {share:G3} of the units is "
                    + $"{(tooCommon ? "commoner" : "rarer")} than it allows for any category, so the intervals "
                    + "are too narrow. Check its rows.";
            }
        }

        return null;

        static double Angle(double share) => Math.Asin(Math.Sqrt(share));
    }

    /// <summary>An interval that excludes what the same reports would give if vagueness were ignorable.</summary>
    private static string? VaguenessAssumption(CensoredModel model, CategoryEstimate[] estimates)
    {
        if (model.Ignorable || model.Ambiguous.Length == 0)
        {
            return null;
        }

        var (worst, ignorable) = estimates.Zip(IgnorableEstimate(model)).MaxBy(pair => Excess(pair.First, pair.Second));
        return Excess(worst, ignorable) <= MinDifference
            ? null
            : $"The default -ReportPrior decides where the vague reports go: it puts '{worst.Category}' at "
                + $"{worst.Lower:G3} to {worst.Upper:G3}, but -Ignorable would give about {ignorable:G3}. "
                + "The data cannot tell which is right, so report both.";

        static double Excess(CategoryEstimate estimate, double value) =>
            Math.Max(estimate.Lower - value, value - estimate.Upper);
    }

    /// <summary>EM for the ignorable model, with the prior weights as added counts.</summary>
    private static double[] IgnorableEstimate(CensoredModel model)
    {
        double[] probabilities = [.. model.Prior.Select(_ => 1.0 / model.Categories)];
        double change = 1;
        for (int iteration = 0; iteration < MaxIterations && change > 1e-6; iteration++)
        {
            double[] counts = [.. model.Prior];
            foreach (var kind in model.Kinds)
            {
                double total = kind.Members.Sum(category => probabilities[category]);
                foreach (int category in kind.Members)
                {
                    counts[category] += kind.Count * probabilities[category] / total;
                }
            }

            double[] next = [.. counts.Select(count => count / model.Mass)];
            change = next.Zip(probabilities, (after, before) => Math.Abs(after - before)).Max();
            probabilities = next;
        }

        return probabilities;
    }

    /// <summary>The posterior mean of the share of the units that are in the category: E dᵢ₊/n.</summary>
    private static double ReportedShare(CensoredModel model, CategoryEstimate[] estimates, int category) =>
        Math.Clamp(((estimates[category].Mean * model.Mass) - model.Prior[category]) / model.Count, 0, 1);

    /// <summary>The chance of a share this far from the probability, on its own side, in so many trials.</summary>
    private static double BinomialTail(double share, int trials, double probability)
    {
        double successes = share * trials;
        double failures = trials - successes;
        return share > probability
            ? SpecialFunctions.BetaRegularized(successes, failures + 1, probability)
            : SpecialFunctions.BetaRegularized(failures, successes + 1, 1 - probability);
    }
}
