namespace BayesPS.Engine.Species;

/// <summary>A result that keeps its sample, from which a report can compute any point of its curves.</summary>
internal interface IDiversityResult : IFitResult
{
    DiversitySample Sample { get; }

    DiversityOptions Options { get; }
}
