using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>The limits of κ and α, and the log-uniform prior of an unknown κ.</summary>
internal static class Concentrations
{
    public const double PriorLower = 0.01;
    public const double PriorUpper = 1e6;

    /// <summary>The largest given κ or ν. Beyond it, log likelihoods lose their digits to terms near κn.</summary>
    public const double MaxKappa = 1e8;

    public const double MinAlpha = 1e-100;
    public const double MaxAlpha = 1e100;

    /// <summary>The loss of log likelihood, a factor of about 1,000, at which a setting contradicts the data.</summary>
    public const double Conflict = 7;

    public static readonly double LogLower = Math.Log(PriorLower);
    public static readonly double LogUpper = Math.Log(PriorUpper);

    private const int MaxSliceSteps = 40;

    /// <summary>A log likelihood of κ. It is a struct, so that an update allocates nothing.</summary>
    public interface ILikelihood
    {
        double At(double kappa);
    }

    public static void CheckKappa(double kappa)
    {
        if (kappa is not (> 0 and <= MaxKappa))
        {
            throw new BayesException(
                "InvalidKappa",
                Invariant($"-Kappa is {kappa}. Give a concentration above 0 and at most 1e8, ")
                + "or leave it out to have it estimated.");
        }
    }

    public static void CheckAlpha(double alpha)
    {
        if (alpha is not (>= MinAlpha and <= MaxAlpha))
        {
            throw new BayesException(
                "InvalidAlpha", Invariant($"-Alpha is {alpha}. Give a positive number, from 1e-100 to 1e100."));
        }
    }

    /// <summary>One slice-sampling update of log κ, in steps that follow the posterior's width 1/√n.</summary>
    public static double Update<TLikelihood>(
        double kappa, int observations, TLikelihood likelihood, RandomStream random)
        where TLikelihood : struct, ILikelihood
    {
        double current = Math.Log(kappa);
        double width = 4 / Math.Sqrt(observations);
        var slice = new LogKappaSlice<TLikelihood>(likelihood, likelihood.At(kappa) - random.NextExponential());
        var interval = SliceSampler.StepOut(ref slice, current, width, MaxSliceSteps, random);
        double? next = SliceSampler.Shrink(ref slice, current, interval, random, minWidth: 1e-12);
        return next is { } logKappa ? Math.Exp(logKappa) : kappa;
    }

    private readonly struct LogKappaSlice<TLikelihood>(TLikelihood likelihood, double level) : ISlice<double>
        where TLikelihood : struct, ILikelihood
    {
        public bool Contains(double point) =>
            point >= LogLower && point <= LogUpper && likelihood.At(Math.Exp(point)) > level;
    }
}
