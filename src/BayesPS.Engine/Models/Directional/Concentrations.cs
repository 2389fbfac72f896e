using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>The limits of κ and α, and the log-uniform prior of an unknown κ.</summary>
internal static class Concentrations
{
    public const double PriorLower = 0.01;
    public const double PriorUpper = 1e6;

    /// <summary>The largest given κ or ν. Log likelihoods are differences of terms near κn, which lose their digits beyond it.</summary>
    public const double MaxKappa = 1e8;

    /// <summary>The loss of log likelihood, a factor of about 1,000, at which a setting contradicts the data.</summary>
    public const double Conflict = 7;

    public const double MinAlpha = 1e-100;
    public const double MaxAlpha = 1e100;

    public static readonly double LogLower = Math.Log(PriorLower);
    public static readonly double LogUpper = Math.Log(PriorUpper);

    /// <summary>A log likelihood of κ. It is a struct, so that an update allocates nothing.</summary>
    public interface ILikelihood
    {
        double At(double kappa);
    }

    public static void CheckKappa(double kappa)
    {
        if (!(kappa is > 0 and <= MaxKappa))
        {
            throw new BayesException("InvalidKappa", FormattableString.Invariant($"-Kappa is {kappa}. Give a concentration above 0 and at most 1e8, or leave it out to have it estimated."));
        }
    }

    public static void CheckAlpha(double alpha)
    {
        if (!(alpha is >= MinAlpha and <= MaxAlpha))
        {
            throw new BayesException("InvalidAlpha", FormattableString.Invariant($"-Alpha is {alpha}. Give a positive number, from 1e-100 to 1e100."));
        }
    }

    /// <summary>One slice-sampling update of log κ (Neal 2003), in steps of the posterior's width 1/√n.</summary>
    public static double Update<TLikelihood>(double kappa, int observations, TLikelihood likelihood, RandomStream random)
        where TLikelihood : struct, ILikelihood
    {
        const int MaxSteps = 40;
        double current = Math.Log(kappa), width = 4 / Math.Sqrt(observations);
        double height = likelihood.At(kappa) - random.NextExponential();
        double left = current - (width * random.NextDouble()), right = left + width;
        int stepsLeft = random.Next(MaxSteps), stepsRight = MaxSteps - 1 - stepsLeft;
        while (stepsLeft-- > 0 && Inside(left))
        {
            left -= width;
        }

        while (stepsRight-- > 0 && Inside(right))
        {
            right += width;
        }

        while (right - left > 1e-12)
        {
            double proposed = left + ((right - left) * random.NextDouble());
            if (Inside(proposed))
            {
                return Math.Exp(proposed);
            }

            (left, right) = proposed < current ? (proposed, right) : (left, proposed);
        }

        return kappa;

        bool Inside(double logKappa) => logKappa >= LogLower && logKappa <= LogUpper && likelihood.At(Math.Exp(logKappa)) > height;
    }
}
