using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Moves θ along a random line with the counts summed out: p(θ | φ) ∝ Πᵢ θᵢ^(aᵢ + certainᵢ − 1) Πⱼ (Σᵢ θᵢ φᵢⱼ)^nⱼ.
/// The direction is normal with the inverse of a rough information matrix for its covariance, so it favours the
/// directions that the reports leave open. That matrix does not involve θ, which keeps the move reversible.
/// </summary>
internal sealed class HitAndRunMove(CensoredModel model, RandomStream random)
{
    private const int MaxProposals = 60;

    // The slice is sought in a window of this many rough standard deviations, placed at random.
    private const double Window = 10;

    private readonly MatrixView information = MatrixView.Allocate(model.Categories, model.Categories);
    private readonly double[] direction = new double[model.Categories];

    // Each ambiguous kind's probability changes by this share of itself for a unit step.
    private readonly double[] slopes = new double[model.Ambiguous.Length];

    public void Apply(double[] theta, double[][] chances)
    {
        if (Array.IndexOf(theta, 0) >= 0 || !FactorInformation(chances))
        {
            return;
        }

        DrawDirection(theta, chances);
        double low = -Window * random.NextDouble();
        double high = low + Window;
        for (int i = 0; i < theta.Length; i++)
        {
            double stepToZero = -theta[i] / direction[i];
            if (direction[i] > 0)
            {
                low = Math.Max(low, stepToZero);
            }
            else
            {
                high = Math.Min(high, stepToZero);
            }
        }

        var slice = new LineSlice(this, theta, -random.NextExponential());
        if (SliceSampler.Shrink(ref slice, 0, (low, high), random, maxProposals: MaxProposals) is { } step)
        {
            for (int i = 0; i < theta.Length; i++)
            {
                theta[i] *= 1 + (step * direction[i] / theta[i]);
            }
        }
    }

    /// <summary>
    /// Σⱼ (n²/nⱼ) φⱼφⱼ′, the prior's and the certain reports' curvature, and a stiff term that keeps Σθ at 1.
    /// </summary>
    private bool FactorInformation(double[][] chances)
    {
        double count = model.Count;
        double priorMass = model.Mass - count;
        Array.Fill(information.Data, 100 * model.Mass);
        for (int i = 0; i < direction.Length; i++)
        {
            double known = 1 + model.Prior[i] + model.Certain[i];
            double guess = (known + (model.Possible[i] / 2.0)) / (priorMass + count);
            information[i, i] += known / (guess * guess);
        }

        for (int kind = 0; kind < slopes.Length; kind++)
        {
            var (given, members, _) = model.Ambiguous[kind];
            double[] kindChances = chances[kind];

            // Ignorable reports have no probabilities of their own, and each then weighs as its count.
            double weight = model.Ignorable ? given : count * count / given;
            for (int row = 0; row < members.Length; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    information[members[row], members[column]] += weight * kindChances[row] * kindChances[column];
                }
            }
        }

        return Dense.Cholesky(information, new(1, CancellationToken.None));
    }

    private void DrawDirection(double[] theta, double[][] chances)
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
            double probability = 0;
            double change = 0;
            for (int member = 0; member < members.Length; member++)
            {
                probability += theta[members[member]] * chances[kind][member];
                change += direction[members[member]] * chances[kind][member];
            }

            slopes[kind] = change / probability;
        }
    }

    /// <summary>The log density after a step, less that before it.</summary>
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

    private readonly struct LineSlice(HitAndRunMove move, double[] theta, double level) : ISlice<double>
    {
        public bool Contains(double step)
        {
            double ratio = move.LogRatio(theta, step);
            return ratio > level && double.IsFinite(ratio);
        }
    }
}
