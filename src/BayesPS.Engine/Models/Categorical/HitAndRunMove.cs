using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Moves θ along a line with the counts summed out: p(θ | φ) ∝ Πᵢ θᵢ^(aᵢ + certainᵢ − 1) Πⱼ (Σᵢ θᵢ φᵢⱼ)^nⱼ.
/// The direction is normal with the inverse of a rough information matrix for its covariance, so it follows the ridges
/// that the reports leave open. That matrix does not involve θ, which keeps the move reversible.
/// </summary>
internal sealed class RidgeMove(CensoredModel model, RandomStream random)
{
    private const int MaxShrinks = 60;

    private readonly MatrixView information = MatrixView.Allocate(model.Categories, model.Categories);
    private readonly double[] direction = new double[model.Categories];

    // Each ambiguous kind's probability changes by this share of itself for a unit step.
    private readonly double[] slopes = new double[model.Ambiguous.Length];

    public void Apply(double[] theta, double[][] chances)
    {
        if (Array.IndexOf(theta, 0) >= 0 || !Factor(chances))
        {
            return;
        }

        Aim(theta, chances);
        double low = double.NegativeInfinity, high = double.PositiveInfinity;
        for (int i = 0; i < theta.Length; i++)
        {
            double end = -theta[i] / direction[i];
            (low, high) = direction[i] > 0 ? (Math.Max(low, end), high) : (low, Math.Min(high, end));
        }

        // Slice sampling, in a window of ten rough standard deviations placed at random.
        double start = -10 * random.NextDouble(), level = -random.NextExponential();
        (low, high) = (Math.Max(low, start), Math.Min(high, start + 10));
        for (int shrink = 0; shrink < MaxShrinks; shrink++)
        {
            double step = low + ((high - low) * random.NextDouble());
            if (LogRatio(theta, step) is var ratio && ratio > level && double.IsFinite(ratio))
            {
                for (int i = 0; i < theta.Length; i++)
                {
                    theta[i] *= 1 + (step * direction[i] / theta[i]);
                }

                return;
            }

            (low, high) = step < 0 ? (step, high) : (low, step);
        }
    }

    /// <summary>Σⱼ (n²/nⱼ) φⱼφⱼ′, the prior's and the certain reports' curvature, and a stiff term that keeps Σθ at 1.</summary>
    private bool Factor(double[][] chances)
    {
        double count = model.Count, priorMass = model.Mass - count;
        Array.Fill(information.Data, 100 * model.Mass);
        for (int i = 0; i < direction.Length; i++)
        {
            double guess = (1 + model.Prior[i] + model.Certain[i] + (model.Possible[i] / 2.0)) / (priorMass + count);
            information[i, i] += (1 + model.Prior[i] + model.Certain[i]) / (guess * guess);
        }

        for (int kind = 0; kind < slopes.Length; kind++)
        {
            var (given, members, _) = model.Ambiguous[kind];

            // Ignorable reports have no probabilities of their own, and each then weighs as its count.
            double weight = model.Ignorable ? given : count * count / given;
            for (int row = 0; row < members.Length; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    information[members[row], members[column]] += weight * chances[kind][row] * chances[kind][column];
                }
            }
        }

        return Dense.Cholesky(information, new(1, CancellationToken.None));
    }

    private void Aim(double[] theta, double[][] chances)
    {
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] = random.NextNormal();
        }

        DenseVector.Solve(information, transpose: true, direction);
        double mean = direction.Average();
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] -= mean;
        }

        for (int kind = 0; kind < slopes.Length; kind++)
        {
            int[] members = model.Ambiguous[kind].Members;
            double probability = 0, change = 0;
            for (int member = 0; member < members.Length; member++)
            {
                probability += theta[members[member]] * chances[kind][member];
                change += direction[members[member]] * chances[kind][member];
            }

            slopes[kind] = change / probability;
        }
    }

    private double LogRatio(double[] theta, double step)
    {
        double sum = 0;
        for (int i = 0; i < theta.Length; i++)
        {
            sum += (model.Prior[i] + model.Certain[i] - 1) * Math.Log(1 + (step * direction[i] / theta[i]));
        }

        for (int kind = 0; kind < slopes.Length; kind++)
        {
            sum += model.Ambiguous[kind].Count * Math.Log(1 + (step * slopes[kind]));
        }

        return sum;
    }
}
