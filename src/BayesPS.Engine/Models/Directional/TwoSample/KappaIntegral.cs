using MathNet.Numerics.Integration;

namespace BayesPS.Engine.Directional;

/// <summary>Averages a likelihood over the log-uniform prior of κ, however narrow or numerous its peaks.</summary>
/// <remarks>
/// The log likelihood is n log c(κ) plus a convex function of κ, so within h of a peak in log κ it falls by at most
/// n(eʰ − 1 − h). That bounds how far it can rise between a panel's ends. Panels are halved, and dropped once they
/// cannot change the sum.
/// </remarks>
internal static class KappaIntegral
{
    /// <summary>A panel this far below the highest log likelihood cannot change the sum.</summary>
    private const double NegligibleLog = 32;

    /// <summary>The largest change of log likelihood across a panel that the rule integrates accurately.</summary>
    private const double MaxPanelChange = 6;

    private const double MinPanelWidth = 1e-9;
    private const int FirstPanels = 16;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    /// <summary>log E exp(logLikelihood(κ)), or the log likelihood itself when κ is known.</summary>
    public static double LogMean(double? known, int observations, Func<double, double> logLikelihood)
    {
        if (known is { } kappa)
        {
            return logLikelihood(kappa);
        }

        double range = Concentrations.LogUpper - Concentrations.LogLower;
        double width = range / FirstPanels;
        double[] ends = [.. Enumerable.Range(0, FirstPanels + 1).Select(i => Concentrations.LogLower + (i * width))];
        double[] atEnds = Array.ConvertAll(ends, At);
        List<Panel> panels = [.. ends[..^1].Select((left, i) => new Panel(left, atEnds[i], atEnds[i + 1]))];
        double highest = atEnds.Max();
        var terms = new List<double>();
        while (panels.Count > 0)
        {
            panels = IntegrateOrHalve(panels);
            width /= 2;
        }

        return highest + Math.Log(terms.Sum(term => Math.Exp(term - highest)));

        double At(double logKappa) => logLikelihood(Math.Exp(logKappa));

        List<Panel> IntegrateOrHalve(List<Panel> wholes)
        {
            double maxRise = observations * (Math.Exp(width / 2) - 1 - (width / 2));
            var halves = new List<Panel>();
            foreach (var panel in wholes)
            {
                bool matters = Math.Max(panel.AtLeft, panel.AtRight) + maxRise > highest - NegligibleLog;
                bool gentle = Math.Abs(panel.AtLeft - panel.AtRight) < MaxPanelChange || width < MinPanelWidth;
                if (matters && gentle && maxRise < 1)
                {
                    Integrate(panel);
                }
                else if (matters)
                {
                    double middle = panel.Left + (width / 2);
                    double atMiddle = At(middle);
                    highest = Math.Max(highest, atMiddle);
                    halves.Add(panel with { AtRight = atMiddle });
                    halves.Add(panel with { Left = middle, AtLeft = atMiddle });
                }
            }

            return halves;
        }

        void Integrate(Panel panel)
        {
            for (int node = 0; node < Rule.Order; node++)
            {
                double logWeight = Math.Log(width * Rule.GetWeight(node) / range);
                terms.Add(At(panel.Left + (width * Rule.GetAbscissa(node))) + logWeight);
            }
        }
    }

    private readonly record struct Panel(double Left, double AtLeft, double AtRight);
}
