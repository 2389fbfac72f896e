using System.Text.Json.Serialization;
using BayesPS.Engine.Categorical;
using BayesPS.Engine.Directional;
using BayesPS.Engine.Normal;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Everything that can be saved. A file chooses among these by name, and can name no type.</summary>
internal static class SavedKinds
{
    public static IReadOnlyList<SavedKind> All { get; } =
    [
        Fit<NormalFit, NormalResult>("Normal", (result, context) => new(result, context)),
        Fit<SpeciesFit, PitmanYorResult>("Species", (result, context) => new(result, context)),
        Fit<VmfMixtureFit, VmfMixtureResult>("DirectionMixture", (result, context) => new(result, context)),
        Fit<SglmmFit, SglmmResult>("Spatial", (result, context) => new(result, context)),
        new SavedKind<CategoryPosterior, CategoricalResult, SavedContent<CategoricalResult>>(
            "Categorical",
            row => new(row.Context, row.Result),
            (saved, row) => new(saved.Result.Categories[row], saved.Result, saved.Context),
            row => row.Result.Categories.TakeWhile(estimate => estimate.Category != row.Category).Count()),
        new SavedKind<VmfSummary, FisherSummary, SummaryContent>(
            "DirectionSummary",
            row => new(Provenance.Of(row), row.Result, row.Geographic),
            (saved, _) => Provenance.Note(new VmfSummary(saved.Result, saved.Context.Group, saved.Geographic), saved.Context)),
        new SavedKind<VmfMeanTest, MeanDirectionResult, TestContent>(
            "DirectionTest",
            row => new(Provenance.Of(row) with { Seconds = row.Seconds }, row.Result, row.Group, row.Reference, row.Difference),
            (saved, row) => Provenance.Note(new VmfMeanTest(saved.Result, saved.Result.Odds[row], saved.Group, saved.Reference, saved.Difference, saved.Context.Seconds), saved.Context),
            row => row.Result.Odds.TakeWhile(odds => !ReferenceEquals(odds, row.Odds)).Count()),
    ];

    public static SavedKind? Of(object row) => All.FirstOrDefault(kind => kind.RowType == row.GetType());

    public static SavedKind? Named(string? name) => All.FirstOrDefault(kind => kind.Name == name);

    private static SavedKind Fit<TFit, TResult>(string name, Func<TResult, FitContext, TFit> create)
        where TFit : BayesFit
        where TResult : class =>
        new SavedKind<TFit, TResult, SavedContent<TResult>>(name, fit => new(fit.Context, (TResult)fit.Result), (saved, _) => create(saved.Result, saved.Context));

    private sealed record SummaryContent(FitContext Context, FisherSummary Result, [property: JsonPropertyName("Geographic")] bool Geographic) : SavedContent<FisherSummary>(Context, Result);

    private sealed record TestContent(FitContext Context, MeanDirectionResult Result, [property: JsonPropertyName("Group")] string? Group, [property: JsonPropertyName("Reference")] string Reference, [property: JsonPropertyName("Difference")] string Difference)
        : SavedContent<MeanDirectionResult>(Context, Result);
}
