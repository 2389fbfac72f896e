using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>What the reports of categories and of their shares have in common.</summary>
internal abstract class QuestionReport<T>(IReadOnlyList<CollectedResult> results)
    : ModelReport<T>(NameByQuestion(results))
    where T : IFitResult
{
    /// <summary>The sentences that state the model.</summary>
    protected string Assumptions(Func<T, bool> isIgnorable)
    {
        string? vagueness = Shared(item => isIgnorable(item.Result)
            ? " Vagueness is taken to say nothing about the true category."
            : " How vaguely a unit reports may depend on its true category, "
                + "which leaves doubt that more reports would not remove.");
        return $"The categories' probabilities have a Dirichlet prior.{vagueness}";
    }

    /// <summary>The start of the fit's command. One of several questions is repeated with them all.</summary>
    protected static CommandLine FitCommand(
        FitContext context, string? question, bool ignorable, CategoricalMethod method)
    {
        if (question is not null)
        {
            context = context with { Columns = new Dictionary<string, string>() };
        }

        return new CommandLine("Get-DirichletPosteriorMean")
            .AddGiven(context, "Property", "CountProperty")
            .AddSwitch("Ignorable", ignorable)
            .Add("Method", method.ToString());
    }

    /// <summary>Where groups of different questions stand together, each is named by its question too.</summary>
    private static IReadOnlyList<CollectedResult> NameByQuestion(IReadOnlyList<CollectedResult> results)
    {
        return results.DistinctBy(item => item.Context.Measured).Count() > 1 ? [.. results.Select(Rename)] : results;

        static CollectedResult Rename(CollectedResult item) =>
            item.Context is { Group: { } group, Measured: { } question }
                ? item with { Context = item.Context with { Group = $"{group}, {question}" } }
                : item;
    }
}
