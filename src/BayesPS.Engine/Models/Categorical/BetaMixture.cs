using MathNet.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// The mixture Σₖ wₖ Beta(α + k, β + K − k) for k = 0…K: one category's probability, when it takes k of K doubtful
/// units with weight wₖ.
/// </summary>
internal sealed class BetaMixture
{
    // Beyond these a probability is 0 or 1 in double precision.
    private const double MinLogit = -700;
    private const double MaxLogit = 37;

    private readonly double alpha, beta;
    private readonly double[] cumulative;

    /// <summary>The weights need not add up to one.</summary>
    public BetaMixture(double alpha, double beta, params ReadOnlySpan<double> weights)
    {
        this.alpha = alpha;
        this.beta = beta;
        cumulative = new double[weights.Length];
        double total = 0;
        double taken = 0;
        double left = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            total += weights[k];
            cumulative[k] = total;
            taken += k * weights[k];
            left += (Last - k) * weights[k];
        }

        taken /= total;
        left /= total;
        double squares = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            cumulative[k] /= total;
            squares += weights[k] * (k - taken) * (k - taken);
        }

        Mean = (alpha + taken) / Mass;
        StdDev = Deviation(Mean, (beta + left) / Mass, squares / total / (Mass * Mass), Mass);
    }

    public double Mean { get; }

    public double StdDev { get; }

    private int Last => cumulative.Length - 1;

    private double Mass => alpha + beta + Last;

    /// <summary>
    /// By total variance: with m the conditional mean, Var θ = (E m · E(1 − m) + mass · Var m)/(mass + 1).
    /// </summary>
    public static double Deviation(double mean, double complement, double varianceOfMeans, double mass) =>
        Math.Sqrt(((mean * complement) + (mass * varianceOfMeans)) / (mass + 1));

    /// <summary>Bisects on the logit, since a small prior weight puts quantiles astronomically near 0 or 1.</summary>
    public double Quantile(double probability)
    {
        double low = MinLogit;
        double high = MaxLogit;
        while (high - low > 1e-12)
        {
            double middle = (low + high) / 2;
            if (Distribution(middle) < probability)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low == MinLogit ? 0 : SpecialFunctions.Logistic((low + high) / 2);
    }

    /// <summary>
    /// Neighbouring components' distribution functions differ by a binomial-like term tₖ, so the mixture's is the last
    /// component's plus Σ tₖ P(K ≤ k). The terms are summed outwards from the largest until they vanish.
    /// </summary>
    private double Distribution(double logit)
    {
        double x = SpecialFunctions.Logistic(logit);
        double odds = Math.Exp(logit);
        double sum = SpecialFunctions.BetaRegularized(alpha + Last, beta, x);
        if (Last == 0)
        {
            return sum;
        }

        // tₖ = Γ(mass) x^A (1 − x)^B / (Γ(A + 1) Γ(B + 1)), with A = α + k and B = β + K − k − 1.
        int peak = (int)Math.Clamp((Mass * x) - alpha, 0, Last - 1);
        double logCoefficient = SpecialFunctions.GammaLn(Mass)
            - SpecialFunctions.GammaLn(alpha + peak + 1)
            - SpecialFunctions.GammaLn(beta + (Last - peak));
        double largest = Math.Exp(logCoefficient + ((alpha + peak) * logit) - ((Mass - 1) * Math.Log(1 + odds)));
        double term = largest;
        for (int k = peak; k < Last && term > 1e-18; k++)
        {
            sum += term * cumulative[k];
            term *= odds * (beta + (Last - k - 1)) / (alpha + k + 1);
        }

        term = largest;
        for (int k = peak - 1; k >= 0 && term > 1e-18; k--)
        {
            term *= (alpha + k + 1) / (odds * (beta + (Last - k - 1)));
            sum += term * cumulative[k];
        }

        return sum;
    }
}
