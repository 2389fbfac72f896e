using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>Warns where α, a given κ, the base or the ends of κ's prior decide a mixture against the data.</summary>
/// <remarks>
/// The chains cannot show such a conflict: with α = 1, sixty tight pairs converge to one diffuse cloud. So the marginal
/// likelihood of the model as given is compared with that of its neighbours, each estimated by seating the directions
/// one after another (sequential importance sampling).
/// </remarks>
internal sealed class PriorSensitivity
{
    /// <summary>The most directions that are seated, since a large α costs their number squared.</summary>
    private const int MaxDirections = 400;

    /// <summary>The values of κ that are tried, evenly spaced in its logarithm.</summary>
    private const int KappaSteps = 18;

    /// <summary>The seatings for the model as given. One can fall far short, which would raise a false alarm.</summary>
    private const int SeatingsAsGiven = 8;

    private const double AlphaRatio = 5;

    private readonly Vector3D[] points;
    private readonly int[] order;
    private readonly RandomStream random = new(0, nameof(PriorSensitivity));
    private readonly CancellationToken cancellation;

    private PriorSensitivity(Vector3D[] all, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Vector3D[] shuffled = [.. all];
        random.Shuffle(shuffled);
        points = shuffled[..Math.Min(shuffled.Length, MaxDirections)];
        order = [.. Enumerable.Range(0, points.Length)];
    }

    public static IEnumerable<string> Warnings(
        Vector3D[] points, VmfMixtureOptions options, Posterior posterior, CancellationToken cancellation)
    {
        string? conflict = new PriorSensitivity(points, cancellation).FindConflict(options, posterior);
        return new[] { conflict, KappaWarning(posterior.Find("Kappa")) }.OfType<string>();
    }

    private static string? KappaWarning(ParameterEstimate? kappa)
    {
        if (kappa?.Q3 > Concentrations.PriorUpper / 2)
        {
            return "Kappa is pressed against 1e6, the top of its prior: directions repeat, or scatter by less than "
                + "0.1°. Remove repeated rows, or give -Kappa.";
        }

        if (kappa?.Q1 < 0.3)
        {
            return "The directions cannot be told from random ones, so Kappa and the clusters follow the prior. "
                + "If the concentration is known, give -Kappa.";
        }

        if (kappa?.Estimate > 2 * kappa?.Median)
        {
            return Invariant($"The directions are too few to settle Kappa: its mean, {kappa!.Estimate:G3}, comes from ")
                + Invariant($"the far end of its prior. Quote the median, {kappa.Median:G3}, or give -Kappa.");
        }

        return null;
    }

    private static IEnumerable<double> KappaGrid()
    {
        double step = (Concentrations.LogUpper - Concentrations.LogLower) / KappaSteps;
        return Enumerable.Range(0, KappaSteps + 1).Select(i => Math.Exp(Concentrations.LogLower + (i * step)));
    }

    private string? FindConflict(VmfMixtureOptions options, Posterior posterior)
    {
        var prior = options.Base.Natural();
        double alpha = posterior.Find("Alpha")?.Estimate ?? options.Alpha;
        double kappa = options.Kappa ?? posterior.Find("Kappa")?.Median ?? 1;
        double[] kappas = options.Kappa is null ? [kappa, .. KappaGrid()] : [kappa];
        var given = Best(prior, [alpha], kappas.Concat(Enumerable.Repeat(kappa, SeatingsAsGiven)));
        double threshold = given.LogLikelihood + Concentrations.Conflict;

        if (options.Base.Kappa > 0 && Best(default, [alpha], kappas).LogLikelihood > threshold)
        {
            return "The directions lie far from where the base expects them, so the base decides the clusters. "
                + "Correct -BaseDirection, or lower -BaseKappa.";
        }

        if (options.Kappa is not null)
        {
            var freeKappa = Best(prior, [alpha], KappaGrid());
            if (freeKappa.LogLikelihood > threshold && Math.Abs(Math.Log(freeKappa.Kappa / kappa)) > Math.Log(2))
            {
                return Invariant($"-Kappa is {kappa:G4}, but the directions suggest about {Rough(freeKappa.Kappa)}, ")
                    + "and the clusters and their cones depend on it. Leave -Kappa out to have it estimated.";
            }
        }

        // Where the clusters are plain to see, a poor α does no harm.
        var freeAlpha = Best(prior, AlphaGrid(), kappas);
        int fewer = Math.Min(given.Clusters, freeAlpha.Clusters);
        int more = Math.Max(given.Clusters, freeAlpha.Clusters);
        if (freeAlpha.LogLikelihood <= threshold || more < (1.5 * fewer) + 2)
        {
            return null;
        }

        string direction = freeAlpha.Clusters > given.Clusters ? "more" : "fewer";
        return Invariant($"The directions are far more probable with Alpha near {Rough(freeAlpha.Alpha)} than ")
            + Invariant($"{alpha:G3}, and then form many {direction} clusters, so the prior decides this fit. ")
            + Invariant($"Have Alpha estimated, as with -AlphaPrior 2, {Rough(2 / freeAlpha.Alpha)}.");
    }

    /// <summary>A positive number to one significant digit.</summary>
    private static decimal Rough(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return (decimal)(Math.Round(value / unit) * unit);
    }

    private IEnumerable<double> AlphaGrid()
    {
        for (double alpha = 1; alpha <= 2 * points.Length; alpha *= AlphaRatio)
        {
            yield return alpha;
        }
    }

    private Seating Best(Vector3D prior, IEnumerable<double> alphas, IEnumerable<double> kappas)
    {
        var urn = new PolyaUrn(points, prior);
        var gibbs = new CollapsedGibbs(urn, random, cancellation);
        var best = new Seating(double.NegativeInfinity, 1, 1, 0);
        foreach (double alpha in alphas)
        {
            // The urn's weights leave out their sum, which depends on α alone.
            double logNormaliser = Enumerable.Range(0, points.Length).Sum(seated => Math.Log(alpha + seated));
            foreach (double kappa in kappas)
            {
                random.Shuffle(order);
                urn.Reset(kappa, alpha);
                double logLikelihood = gibbs.SeatInTurn(order) - logNormaliser;
                if (logLikelihood > best.LogLikelihood)
                {
                    best = new(logLikelihood, alpha, kappa, urn.Count);
                }
            }
        }

        return best;
    }

    private readonly record struct Seating(double LogLikelihood, double Alpha, double Kappa, int Clusters);
}
