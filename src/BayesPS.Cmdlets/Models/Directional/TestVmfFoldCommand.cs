using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Tests whether rocks were magnetised before or after they were folded.</summary>
/// <remarks>
/// <para>
/// This is Tauxe and Watson's fold test. Unfolding is the percentage of each bed's dip whose removal gathers the
/// directions most tightly about one axis, and Lower and Upper bound it by a bootstrap. Both polarities may be present.
/// </para>
/// <para>
/// The Verdict is Positive, or older than the fold, if the interval holds 100 but not 0; Negative if it holds 0 but not
/// 100; Synfolding if it lies between them; and otherwise Indeterminate.
/// </para>
/// <para>
/// Give the directions in geographic coordinates, each with its bedding. A file with no header and four columns holds
/// declination, inclination, dip direction and dip.
/// </para>
/// </remarks>
/// <example>
/// <summary>Two limbs of a fold, magnetised before folding</summary>
/// <code>$east = New-VmfSample -Direction 328, 49 -Kappa 40 -Count 15 -Seed 1 | Add-Member DipDirection 90 -PassThru
/// $west = New-VmfSample -Direction 32, 49 -Kappa 40 -Count 15 -Seed 2 | Add-Member DipDirection 270 -PassThru
/// $east + $west | Test-VmfFold -Dip 25 -Seed 1</code>
/// </example>
/// <example>
/// <summary>The same limbs, remagnetised since, with a picture</summary>
/// <code>$east = New-VmfSample -Direction 0, 55 -Kappa 40 -Count 15 -Seed 1 | Add-Member Strike 0 -PassThru
/// $west = New-VmfSample -Direction 0, 55 -Kappa 40 -Count 15 -Seed 2 | Add-Member Strike 180 -PassThru
/// $east + $west | Test-VmfFold -Dip 25 -Seed 1 | Export-BayesPlot fold.svg</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "VmfFold")]
[OutputType(typeof(VmfFoldTest))]
public sealed partial class TestVmfFoldCommand : InferenceCmdlet
{
    /// <summary>The azimuth in which each bed dips: a column or a number, if there is no DipDirection column.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? DipDirection { get; set; }

    /// <summary>Each bed's strike, in place of its dip direction. The bed dips to the right of it.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Strike { get; set; }

    /// <summary>Each bed's dip, beyond 90 if it is overturned: a column or a number.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Dip { get; set; }

    /// <summary>The number of bootstrap resamples: 1,000 by default.</summary>
    [Parameter]
    [ValidateRange(100, 1_000_000)]
    public int Resamples { get; set; } = 1000;

    private protected override Func<string, bool>? ColumnFilter => DirectionColumnFilter(BeddingColumns.KnownColumns);

    private protected override void Complete()
    {
        var table = AllRows();
        var columns = DirectionFinder.FindBesideBedding(table, NamedColumns).Announce(this);
        var bedding = BeddingColumns.Find(this, table, DipDirection, Strike, Dip);
        table = BeddingColumns.GeographicRows(table, columns, NamedColumns != DirectionNames.None, WriteWarning);
        table = bedding.DropMissing(Magic.Lines(table, columns), columns, WriteWarning);
        Analyse("Unfolding", Split(table, columns.In(table)), (rows, work) =>
        {
            var directions = columns.ReadComplete(rows);
            Bedding[] beds = [.. bedding.Read(rows).OfType<Bedding>()];
            var digest = DirectionDigest.Of(directions.Concat(beds.Select(bed => bed.Pole)));
            var options = new FoldOptions
            {
                Resamples = Resamples,
                Level = Level,
                Seed = Seed,
                Stream = digest.Stream(work.Group),
                Threads = work.Threads,
            };
            var result = FoldTest.Run(directions, beds, options, work.Progress, Cancellation);
            return [new VmfFoldTest(result, work.Finish())];
        });
    }
}
