using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Categorical;

/// <summary>What a result was computed from. It is far smaller than the draws, which can be made from it.</summary>
/// <param name="Reports">Every kind of report, given or not, without the zeros of its prior.</param>
internal sealed record CategoricalInput(
    [property: JsonPropertyName("CategoryPrior")] double[] CategoryPrior,
    [property: JsonPropertyName("Reports")] ReportKind[] Reports,
    [property: JsonPropertyName("Options")] SamplerOptions Options)
{
    public static CategoricalInput Of(CategoricalReports reports, SamplerOptions options) =>
        new([.. reports.CategoryPrior], [.. reports.Counts.Select((_, report) => reports.KindOf(report))], options);

    public CategoricalReports ToReports(string[] categories, bool ignorable)
    {
        double[][] matrix = [.. categories.Select(_ => new double[Reports.Length])];
        foreach (var (report, kind) in Reports.Index())
        {
            foreach (var (category, weight) in kind.Members.Zip(kind.Weights))
            {
                matrix[category][report] = weight;
            }
        }

        return new()
        {
            Categories = categories,
            CategoryPrior = CategoryPrior,
            ReportPrior = matrix,
            Counts = [.. Reports.Select(kind => (long)kind.Count)],
            Ignorable = ignorable,
        };
    }
}
