using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// A Markov chain on the table of counts. Plain Gibbs, through the probabilities, moves a count by about √n where the
/// posterior spans n, so each sweep also moves counts with the probabilities summed out, and θ with the counts summed out.
/// </summary>
internal sealed class CountChain
{
    // Beyond this the moves of θ, whose cost is cubic, would outweigh the rest of a sweep.
    private const int MaxCategoriesForLongMoves = 40;

    private readonly CensoredModel model;
    private readonly RandomStream random;
    private readonly LogRisingRatio[] categoryFactors;
    private readonly LogRisingRatio[][] cellFactors;
    private readonly RidgeMove? ridge;
    private readonly TransferMove? transfer;

    // By ambiguous kind and member: the counts, and the chance that the member gives that report.
    private readonly int[][] cells;
    private readonly double[][] chances;
    private readonly double[] theta, scratch, restChances;

    public CountChain(CensoredModel model, LogRisingRatio[] categoryFactors, LogRisingRatio[][] cellFactors, RandomStream random)
    {
        (this.model, this.categoryFactors, this.cellFactors, this.random) = (model, categoryFactors, cellFactors, random);
        cells = [.. model.Ambiguous.Select(kind => new int[kind.Members.Length])];
        chances = [.. model.Ambiguous.Select(kind => Array.ConvertAll(kind.Members, _ => 1.0))];
        (Taken, theta, scratch) = (new int[model.Categories], new double[model.Categories], new double[model.Categories]);
        restChances = new double[model.Categories];
        ridge = model.Categories <= MaxCategoriesForLongMoves ? new(model, random) : null;
        transfer = ridge is not null && !model.Ignorable ? new(model, random) : null;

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
        ridge?.Apply(theta, chances);
        transfer?.Apply(theta, chances, restChances);
        DrawCounts();
        for (int kind = 0; kind < cells.Length; kind++)
        {
            int members = cells[kind].Length;
            for (int first = 0; first < (members == 2 ? 1 : members); first++)
            {
                Share(kind, first, (first + 1 + random.Next(members - 1)) % members);
            }
        }
    }

    private double NextGamma(double shape) => shape > 0 ? MathNet.Numerics.Distributions.Gamma.Sample(random, shape, 1) : 0;

    private void DrawProbabilities()
    {
        double sum = 0;
        for (int i = 0; i < theta.Length; i++)
        {
            sum += theta[i] = NextGamma(model.Prior[i] + model.Certain[i] + Taken[i]);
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
            scratch[i] = restChances[i] = NextGamma(model.RestWeights[i]);
        }

        for (int kind = 0; kind < cells.Length; kind++)
        {
            var (_, members, weights) = model.Ambiguous[kind];
            for (int member = 0; member < members.Length; member++)
            {
                scratch[members[member]] += chances[kind][member] = NextGamma(weights[member] + cells[kind][member]);
            }
        }

        // With tiny weights all of an empty category's variates can underflow; it then stays empty for this step.
        for (int i = 0; i < scratch.Length; i++)
        {
            restChances[i] /= scratch[i] = Math.Max(scratch[i], double.Epsilon);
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
                scratch[member] = sum += theta[members[member]] * chances[kind][member];
            }

            for (int member = members.Length - 1; member >= 0; member--)
            {
                int count = member == 0 || left == 0 ? left : (int)CountVariates.Binomial(random, left, theta[members[member]] * chances[kind][member] / scratch[member]);
                cells[kind][member] = count;
                Taken[members[member]] += count;
                left -= count;
            }
        }
    }

    /// <summary>Shares out two cells' units afresh, by slice sampling that shrinks from the whole range.</summary>
    private void Share(int kind, int first, int second)
    {
        int[] counts = cells[kind], members = model.Ambiguous[kind].Members;
        int current = counts[first], both = current + counts[second];
        if (both == 0)
        {
            return;
        }

        int one = members[first], other = members[second], oneElsewhere = Taken[one] - current, otherElsewhere = Taken[other] - counts[second];
        double level = LogWeight(current) - random.NextExponential();
        int low = 0, high = both, proposed;
        while ((proposed = random.Next(low, high + 1)) != current && LogWeight(proposed) < level)
        {
            (low, high) = proposed < current ? (proposed + 1, high) : (low, proposed - 1);
        }

        (counts[first], counts[second]) = (proposed, both - proposed);
        (Taken[one], Taken[other]) = (oneElsewhere + proposed, otherElsewhere + both - proposed);

        double LogWeight(int count) =>
            cellFactors[kind][first][count] + cellFactors[kind][second][both - count] + categoryFactors[one][oneElsewhere + count] + categoryFactors[other][otherElsewhere + both - count];
    }
}
