using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// A Markov chain on the table of counts. Plain Gibbs, through the probabilities, moves a count by about √n where the
/// posterior spans n, so each sweep also moves counts with the probabilities summed out, and θ with the counts summed
/// out.
/// </summary>
internal sealed class CountChain
{
    // Beyond this the moves of θ, whose cost is cubic, would outweigh the rest of a sweep.
    private const int MaxCategoriesForLongMoves = 40;

    private readonly CensoredModel model;
    private readonly RandomStream random;
    private readonly LogRisingRatio[] categoryFactors;
    private readonly LogRisingRatio[][] cellFactors;
    private readonly HitAndRunMove? hitAndRun;
    private readonly TransferMove? transfer;

    // By ambiguous kind and member: the counts, and the chance that the member gives that report.
    private readonly int[][] cells;
    private readonly double[][] chances;
    private readonly double[] theta, scratch, restChances;

    public CountChain(
        CensoredModel model, LogRisingRatio[] categoryFactors, LogRisingRatio[][] cellFactors, RandomStream random)
    {
        this.model = model;
        this.categoryFactors = categoryFactors;
        this.cellFactors = cellFactors;
        this.random = random;
        cells = [.. model.Ambiguous.Select(kind => new int[kind.Members.Length])];
        chances = [.. model.Ambiguous.Select(kind => Array.ConvertAll(kind.Members, _ => 1.0))];
        Taken = new int[model.Categories];
        theta = new double[model.Categories];
        scratch = new double[model.Categories];
        restChances = new double[model.Categories];
        hitAndRun = model.Categories <= MaxCategoriesForLongMoves ? new(model, random) : null;
        transfer = hitAndRun is not null && !model.Ignorable ? new(model, random) : null;

        // Squared exponentials start the chains nearer the simplex's corners than a uniform would.
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = Math.Pow(random.NextExponential(), 2);
        }

        DrawCounts();
    }

    /// <summary>The ambiguous units now in each category.</summary>
    public int[] Taken { get; }

    public void Sweep()
    {
        DrawProbabilities();
        hitAndRun?.Apply(theta, chances);
        transfer?.Apply(theta, chances, restChances);
        DrawCounts();
        for (int kind = 0; kind < cells.Length; kind++)
        {
            int members = cells[kind].Length;
            int pairs = members == 2 ? 1 : members;
            for (int first = 0; first < pairs; first++)
            {
                int second = (first + 1 + random.Next(members - 1)) % members;
                Reallocate(kind, first, second);
            }
        }
    }

    private double NextGamma(double shape) =>
        shape > 0 ? MathNet.Numerics.Distributions.Gamma.Sample(random, shape, 1) : 0;

    private void DrawProbabilities()
    {
        double sum = 0;
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = NextGamma(model.Prior[i] + model.Certain[i] + Taken[i]);
            sum += theta[i];
        }

        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] /= sum;
        }

        if (!model.Ignorable)
        {
            DrawChances();
        }
    }

    private void DrawChances()
    {
        for (int i = 0; i < scratch.Length; i++)
        {
            restChances[i] = NextGamma(model.RestWeights[i]);
            scratch[i] = restChances[i];
        }

        for (int kind = 0; kind < cells.Length; kind++)
        {
            var (_, members, weights) = model.Ambiguous[kind];
            for (int member = 0; member < members.Length; member++)
            {
                chances[kind][member] = NextGamma(weights[member] + cells[kind][member]);
                scratch[members[member]] += chances[kind][member];
            }
        }

        // With tiny weights all of an empty category's variates can underflow; it then stays empty for this step.
        for (int i = 0; i < scratch.Length; i++)
        {
            scratch[i] = Math.Max(scratch[i], double.Epsilon);
            restChances[i] /= scratch[i];
        }

        for (int kind = 0; kind < cells.Length; kind++)
        {
            int[] members = model.Ambiguous[kind].Members;
            for (int member = 0; member < members.Length; member++)
            {
                chances[kind][member] /= scratch[members[member]];
            }
        }
    }

    /// <summary>A multinomial for each kind, as binomials from the last member down.</summary>
    private void DrawCounts()
    {
        Array.Clear(Taken);
        for (int kind = 0; kind < cells.Length; kind++)
        {
            var (left, members, _) = model.Ambiguous[kind];
            double sum = 0;
            for (int member = 0; member < members.Length; member++)
            {
                sum += theta[members[member]] * chances[kind][member];
                scratch[member] = sum;
            }

            for (int member = members.Length - 1; member >= 0; member--)
            {
                int count = left;
                if (member > 0 && left > 0)
                {
                    double chance = theta[members[member]] * chances[kind][member] / scratch[member];
                    count = (int)CountVariates.Binomial(random, left, chance);
                }

                cells[kind][member] = count;
                Taken[members[member]] += count;
                left -= count;
            }
        }
    }

    /// <summary>Shares out two cells' units afresh, by slice sampling that shrinks from the whole range.</summary>
    private void Reallocate(int kind, int first, int second)
    {
        int[] counts = cells[kind];
        int current = counts[first];
        int both = current + counts[second];
        if (both == 0)
        {
            return;
        }

        int firstCategory = model.Ambiguous[kind].Members[first];
        int secondCategory = model.Ambiguous[kind].Members[second];
        var slice = new PairSlice(
            new(cellFactors[kind][first], categoryFactors[firstCategory], Taken[firstCategory] - current),
            new(cellFactors[kind][second], categoryFactors[secondCategory], Taken[secondCategory] - counts[second]),
            both);
        slice.Level = slice.LogWeight(current) - random.NextExponential();
        int change = SliceSampler.ShrinkWhole(ref slice, current, 0, both, random) - current;
        counts[first] += change;
        counts[second] -= change;
        Taken[firstCategory] += change;
        Taken[secondCategory] -= change;
    }

    /// <summary>A cell's own factor, its category's, and the units that the category holds in other cells.</summary>
    private readonly record struct CellWeight(LogRisingRatio Cell, LogRisingRatio Category, int Elsewhere);

    /// <summary>The slice over the first cell's count, when two cells hold so many units together.</summary>
    private struct PairSlice(CellWeight first, CellWeight second, int both) : ISlice<int>
    {
        public double Level;

        public readonly bool Contains(int count) => LogWeight(count) >= Level;

        public readonly double LogWeight(int count) =>
            first.Cell[count]
            + second.Cell[both - count]
            + first.Category[first.Elsewhere + count]
            + second.Category[second.Elsewhere + both - count];
    }
}
