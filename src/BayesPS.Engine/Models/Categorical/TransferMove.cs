using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Changes one category's probability t while its way of reporting φ stays, and lets another category make up the
/// difference in every report, so that the likelihood is untouched. A firm report prior pins φ, and then no move of a single
/// count goes far. In terms of the receiver's ψⱼ = θφⱼ the prior is t^(a − 1) · (Σψⱼ)^(a′ − b′₊) · Π ψⱼ^(b′ⱼ − 1).
/// </summary>
internal sealed class TransferMove
{
    private const int MaxShrinks = 60;

    private readonly CensoredModel model;
    private readonly RandomStream random;

    // places[i][j]: where category i stands among the members of ambiguous kind j; negative if it is not one.
    private readonly int[][] places;

    // For each category, those that can give every report that it can.
    private readonly int[][] receivers;

    // By kind, with all other reports as a last one: the donor's chances, the receiver's ψ, and its prior weights.
    private readonly double[] given, held, weights;

    public TransferMove(CensoredModel model, RandomStream random)
    {
        (this.model, this.random) = (model, random);
        var all = Enumerable.Range(0, model.Categories);
        places = [.. all.Select(category => model.Ambiguous.Select(kind => Array.BinarySearch(kind.Members, category)).ToArray())];
        receivers = [.. all.Select(donor => all.Where(receiver => receiver != donor && model.Possible[donor] > 0 && Covers(receiver, donor)).ToArray())];
        (given, held, weights) = (new double[Rest + 1], new double[Rest + 1], new double[Rest + 1]);

        bool Covers(int receiver, int donor) =>
            (model.RestWeights[donor] == 0 || model.RestWeights[receiver] > 0) && places[donor].Zip(places[receiver]).All(pair => pair.First < 0 || pair.Second >= 0);
    }

    private int Rest => model.Ambiguous.Length;

    public void Apply(double[] theta, double[][] chances, double[] restChances)
    {
        for (int donor = 0; donor < theta.Length; donor++)
        {
            if (receivers[donor].Length == 0)
            {
                continue;
            }

            int receiver = receivers[donor][random.Next(receivers[donor].Length)];
            for (int kind = 0; kind < Rest; kind++)
            {
                int from = places[donor][kind], to = places[receiver][kind];
                given[kind] = from < 0 ? 0 : chances[kind][from];
                (held[kind], weights[kind]) = to < 0 ? (0, 0) : (theta[receiver] * chances[kind][to], model.Ambiguous[kind].Weights[to]);
            }

            (given[Rest], held[Rest], weights[Rest]) = (restChances[donor], theta[receiver] * restChances[receiver], model.RestWeights[receiver]);
            double step = Step(theta, donor, receiver);
            if (step == 0)
            {
                continue;
            }

            (theta[donor], theta[receiver]) = (theta[donor] + step, theta[receiver] - step);
            restChances[receiver] = (held[Rest] - (step * given[Rest])) / theta[receiver];
            for (int kind = 0; kind < Rest; kind++)
            {
                if (places[receiver][kind] is >= 0 and var to)
                {
                    chances[kind][to] = (held[kind] - (step * given[kind])) / theta[receiver];
                }
            }
        }
    }

    /// <summary>Slice sampling that shrinks from every step that keeps all probabilities positive.</summary>
    private double Step(double[] theta, int donor, int receiver)
    {
        double low = -theta[donor], high = theta[receiver], level = -random.NextExponential();
        for (int kind = 0; kind <= Rest; kind++)
        {
            high = given[kind] > 0 ? Math.Min(high, held[kind] / given[kind]) : high;
        }

        for (int shrink = 0; shrink < MaxShrinks && low < 0 && high > 0; shrink++)
        {
            double step = low + ((high - low) * random.NextDouble());
            double ratio = ((model.Prior[donor] + model.Certain[donor] - 1) * Math.Log(1 + (step / theta[donor])))
                + ((model.Prior[receiver] - model.ReportTotals[receiver]) * Math.Log(1 - (step / theta[receiver])));
            for (int kind = 0; kind <= Rest; kind++)
            {
                ratio += given[kind] > 0 ? (weights[kind] - 1) * Math.Log(1 - (step * given[kind] / held[kind])) : 0;
            }

            if (ratio > level && double.IsFinite(ratio))
            {
                return step;
            }

            (low, high) = step < 0 ? (step, high) : (low, step);
        }

        return 0;
    }
}
