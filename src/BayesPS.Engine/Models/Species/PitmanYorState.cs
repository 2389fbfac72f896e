using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Species;

/// <summary>One posterior draw: the process after the clean observations, and the chance that one is clean.</summary>
internal readonly record struct PitmanYorState(PitmanYorUrn Urn, double Weight)
{
    public static PitmanYorState[] From(IReadOnlyList<ParameterDraws> parameters, FrequencySpectrum spectrum)
    {
        double[] discounts = Pooled(PitmanYorResult.Discount)!;
        double[] strengths = Pooled(PitmanYorResult.Strength)!;
        double[]? weights = Pooled(PitmanYorResult.Weight);
        double[]? contaminants = Pooled(PitmanYorResult.Contaminants);
        double observations = spectrum.Observations;
        double species = spectrum.Species;
        var states = new PitmanYorState[discounts.Length];
        for (int draw = 0; draw < states.Length; draw++)
        {
            double dropped = contaminants?[draw] ?? 0;
            var urn = new PitmanYorUrn(discounts[draw], strengths[draw], observations - dropped, species - dropped);
            states[draw] = new(urn, weights?[draw] ?? 1);
        }

        return states;

        double[]? Pooled(string name) => parameters.FirstOrDefault(parameter => parameter.Name == name)?.Pool();
    }
}
