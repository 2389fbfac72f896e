using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Mcmc;

/// <summary>Tunes the step size to a mean acceptance, by Hoffman and Gelman's (2014) dual averaging.</summary>
internal sealed class DualAverage(double initialStep, double targetAcceptance)
{
    // The paper's γ, t₀ and κ.
    private const double Shrinkage = 0.05;
    private const double Delay = 10;
    private const double Forgetting = 0.75;

    private readonly double logCentre = Math.Log(2 * initialStep);
    private double meanShortfall;
    private double logAverage = Math.Log(initialStep);
    private int count;

    /// <summary>The step to keep when tuning ends.</summary>
    public double AverageStep => Math.Exp(logAverage);

    /// <summary>Takes one transition's mean acceptance, and gives the step to try next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Update(double acceptance)
    {
        count++;
        meanShortfall += (targetAcceptance - acceptance - meanShortfall) / (count + Delay);
        double logStep = logCentre - (Math.Sqrt(count) / Shrinkage * meanShortfall);
        logAverage += Math.Pow(count, -Forgetting) * (logStep - logAverage);
        return Math.Exp(logStep);
    }
}
