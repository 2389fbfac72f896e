namespace BayesPS.Cmdlets;

/// <summary>Gives each observation's cluster in a fitted mixture of directions, or a summary of each cluster.</summary>
/// <remarks>
/// <para>
/// Cluster comes from one partition that summarises the posterior, numbered by size. Probability is the chance that the
/// observation belongs there, and Outlier marks one that more probably than not stands alone.
/// </para>
/// <para>
/// Declination, Inclination, X, Y and Z give the posterior mean of the direction that the observation measures, and
/// MeanLength its length before normalising. ObservedDeclination and ObservedInclination give the measurement itself,
/// and are what other direction commands read from these rows.
/// </para>
/// <para>
/// Index counts the fitted rows from 1. The input columns follow; one that shares a name with a result gains the prefix
/// Input.
/// </para>
/// </remarks>
/// <example>
/// <summary>The clusters, with their directions and credible cones</summary>
/// <code>$normal = New-VmfSample -Direction 10, 55 -Kappa 60 -Count 30 -Seed 1
/// $reversed = New-VmfSample -Direction 195, -50 -Kappa 60 -Count 20 -Seed 2
/// $normal + $reversed | Invoke-VmfDpGibbs -Seed 1 | Get-VmfCluster -Summary</code>
/// </example>
/// <example>
/// <summary>Find a stray specimen</summary>
/// <code>$specimens = @(Get-BayesDataSet red-beds) + [pscustomobject]@{ Specimen = 27; Dec = 250; Inc = 10 }
/// $specimens | Invoke-VmfDpGibbs -Seed 1 | Get-VmfCluster |
///     Where-Object Outlier | Select-Object Specimen, Dec, Inc, Probability</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "VmfCluster")]
[OutputType(typeof(PSObject), typeof(VmfClusterSummary))]
public sealed class GetVmfClusterCommand : BayesCmdlet
{
    private const string MemberType = "BayesPS.VmfClusterMember";

    /// <summary>A fit from Invoke-VmfDpGibbs.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public VmfMixtureFit Fit { get; set; } = null!;

    /// <summary>Gives a row for each cluster: its size, mean direction and credible cone.</summary>
    [Parameter]
    public SwitchParameter Summary { get; set; }

    private protected override void Process()
    {
        if (Summary)
        {
            foreach (var cluster in Fit.Mixture.Clusters)
            {
                Emit(DirectionRows.WithView(new VmfClusterSummary(cluster, Fit), Fit.Geographic));
            }

            return;
        }

        var carried = DirectionRows.Beside(Fit.Context.Rows, Results(0), Fit.Group);
        for (int row = 0; row < Fit.Mixture.Members.Count; row++)
        {
            var member = OpenRow.Create(
                MemberType,
                [.. DirectionRows.GroupCell(Fit.Group), .. Results(row), .. DirectionRows.CarriedCells(carried, row)]);
            Emit(DirectionRows.WithView(member, MemberType, Fit.Geographic, Fit.Group));
        }
    }

    private (string Name, object? Value)[] Results(int row)
    {
        var member = Fit.Mixture.Members[row];
        var cluster = Fit.Mixture.Clusters[member.Cluster - 1];
        var mean = member.Mean;
        (string, object?)[] place = [("Latitude", mean?.Inclination), ("Longitude", mean?.Longitude)];
        return
        [
            ("Index", row + 1),
            ("Cluster", member.Cluster),
            ("Probability", member.Probability),
            ("ClusterSize", cluster.Size),
            ("Outlier", cluster.Outlier),
            ("Declination", mean?.Declination),
            ("Inclination", mean?.Inclination),
            ("X", mean?.X),
            ("Y", mean?.Y),
            ("Z", mean?.Z),
            ("MeanLength", member.MeanLength),
            .. Fit.Geographic ? place : [],
            .. DirectionRows.ObservedCells(member.Observed, Fit.Geographic),
        ];
    }
}
