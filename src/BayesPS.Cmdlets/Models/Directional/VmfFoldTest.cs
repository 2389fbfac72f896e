using BayesPS.Cmdlets;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>The evidence on whether a magnetisation is older than a fold.</summary>
public sealed class VmfFoldTest : BayesFit
{
    private readonly FoldResult test;
    private readonly FisherSummary tightest;

    internal VmfFoldTest(FoldResult result, FitContext context)
        : base(result, context)
    {
        test = result;
        tightest = result.SummaryAt(result.Unfolding);
        GeographicPrecision = result.SummaryAt(0).Precision;
        TiltCorrectedPrecision = result.SummaryAt(100).Precision;
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The percentage of unfolding, from −50 to 150, at which the directions gather most tightly.</summary>
    public double Unfolding => test.Unfolding;

    /// <summary>The lower end of its bootstrap interval.</summary>
    public double Lower => test.Lower;

    /// <summary>The upper end of its bootstrap interval.</summary>
    public double Upper => test.Upper;

    /// <summary>Positive (older than the fold), Negative (younger), Synfolding or Indeterminate.</summary>
    public string Verdict => test.Verdict;

    /// <summary>Fisher's k before any unfolding, with the reversed directions flipped.</summary>
    public double? GeographicPrecision { get; }

    /// <summary>Fisher's k after full unfolding.</summary>
    public double? TiltCorrectedPrecision { get; }

    /// <summary>The declination of the normal mean at the best unfolding.</summary>
    public double? Declination => tightest.Mean?.Declination;

    /// <summary>The inclination of that mean.</summary>
    public double? Inclination => tightest.Mean?.Inclination;

    /// <summary>The number of bootstrap resamples.</summary>
    public int Resamples => test.Options.Resamples;

    /// <summary>The confidence of the interval.</summary>
    public double Level => test.Options.Level;

    /// <summary>The seed that repeats the resamples.</summary>
    public int Seed => test.Options.Seed;

    internal static ResultKind Kind =>
        ResultKind.OneRow<FoldResult>("FoldTest", (result, context) => new VmfFoldTest(result, context));
}
