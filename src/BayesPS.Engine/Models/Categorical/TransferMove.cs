using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Changes one category's probability t while its way of reporting φ stays, and lets another category make up the
/// difference in every report, so that the likelihood is untouched. A firm report prior pins φ, and then no move of a
/// single count goes far. In terms of the receiver's ψⱼ = θφⱼ the prior is t^(a − 1) · (Σψⱼ)^(a′ − b′₊) · Π ψⱼ^(b′ⱼ −
/// 1).
/// </summary>
internal sealed class TransferMove
{
    private const int MaxProposals = 60;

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
        this.model = model;
        this.random = random;
        places = [.. Enumerable.Range(0, model.Categories).Select(PlacesOf)];
        receivers = [.. Enumerable.Range(0, model.Categories).Select(ReceiversOf)];
        given = new double[Rest + 1];
        held = new double[Rest + 1];
        weights = new double[Rest + 1];
    }

    private int Rest => model.Ambiguous.Length;

    public void Apply(double[] theta, double[][] chances, double[] restChances)
    {
        for (int donor = 0; donor < theta.Length; donor++)
        {
            if (receivers[donor].Length > 0)
            {
                int receiver = receivers[donor][random.Next(receivers[donor].Length)];
                Transfer(donor, receiver, theta, chances, restChances);
            }
        }
    }

    private int[] PlacesOf(int category) =>
        [.. model.Ambiguous.Select(kind => Array.BinarySearch(kind.Members, category))];

    private int[] ReceiversOf(int donor)
    {
        return model.Possible[donor] == 0 ? [] : [.. Enumerable.Range(0, model.Categories).Where(CanReceive)];

        bool CanReceive(int receiver) =>
            receiver != donor
            && (model.RestWeights[donor] == 0 || model.RestWeights[receiver] > 0)
            && places[donor].Zip(places[receiver]).All(pair => pair.First < 0 || pair.Second >= 0);
    }

    private void Transfer(int donor, int receiver, double[] theta, double[][] chances, double[] restChances)
    {
        for (int kind = 0; kind < Rest; kind++)
        {
            int from = places[donor][kind];
            int to = places[receiver][kind];
            given[kind] = from < 0 ? 0 : chances[kind][from];
            held[kind] = to < 0 ? 0 : theta[receiver] * chances[kind][to];
            weights[kind] = to < 0 ? 0 : model.Ambiguous[kind].Weights[to];
        }

        given[Rest] = restChances[donor];
        held[Rest] = theta[receiver] * restChances[receiver];
        weights[Rest] = model.RestWeights[receiver];
        if (DrawStep(theta, donor, receiver) is not { } step)
        {
            return;
        }

        theta[donor] += step;
        theta[receiver] -= step;
        restChances[receiver] = (held[Rest] - (step * given[Rest])) / theta[receiver];
        for (int kind = 0; kind < Rest; kind++)
        {
            int to = places[receiver][kind];
            if (to >= 0)
            {
                chances[kind][to] = (held[kind] - (step * given[kind])) / theta[receiver];
            }
        }
    }

    /// <summary>Slice sampling that shrinks from every step that keeps all probabilities positive.</summary>
    private double? DrawStep(double[] theta, int donor, int receiver)
    {
        double low = -theta[donor];
        double high = theta[receiver];
        for (int kind = 0; kind <= Rest; kind++)
        {
            if (given[kind] > 0)
            {
                high = Math.Min(high, held[kind] / given[kind]);
            }
        }

        var slice = new TransferSlice(this, theta, donor, receiver, -random.NextExponential());
        bool hasRoom = low < 0 && high > 0;
        return hasRoom ? SliceSampler.Shrink(ref slice, 0, (low, high), random, maxProposals: MaxProposals) : null;
    }

    /// <summary>The log density after a step, less that before it.</summary>
    private double LogRatio(double[] theta, int donor, int receiver, double step)
    {
        double ratio = (model.Prior[donor] + model.Certain[donor] - 1) * Math.Log(1 + (step / theta[donor]));
        ratio += (model.Prior[receiver] - model.ReportTotals[receiver]) * Math.Log(1 - (step / theta[receiver]));
        for (int kind = 0; kind <= Rest; kind++)
        {
            if (given[kind] > 0)
            {
                ratio += (weights[kind] - 1) * Math.Log(1 - (step * given[kind] / held[kind]));
            }
        }

        return ratio;
    }

    private readonly struct TransferSlice(TransferMove move, double[] theta, int donor, int receiver, double level)
        : ISlice<double>
    {
        public bool Contains(double step)
        {
            double ratio = move.LogRatio(theta, donor, receiver, step);
            return ratio > level && double.IsFinite(ratio);
        }
    }
}
