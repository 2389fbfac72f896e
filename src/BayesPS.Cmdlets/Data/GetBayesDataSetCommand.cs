using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Lists the bundled data sets, or emits the rows of one.</summary>
/// <remarks>
/// <para>
/// Without a name, each set is listed with its source and licence. With one, its rows come out with numbers typed as
/// numbers.
/// </para>
/// </remarks>
/// <example>
/// <summary>See what is bundled, and whom to credit</summary>
/// <code>Get-BayesDataSet | Format-List Name, Source, Licence</code>
/// </example>
/// <example>
/// <summary>Average Michelson's measurements</summary>
/// <code>Get-BayesDataSet michelson | Measure-Object Speed -Average</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "BayesDataSet")]
[OutputType(typeof(DataSet), typeof(PSObject))]
public sealed class GetBayesDataSetCommand : BayesCmdlet
{
    /// <summary>The set to emit, such as michelson.</summary>
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(DataSetCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    private protected override void Process()
    {
        if (Name is null)
        {
            WriteObject(DataSet.All, enumerateCollection: true);
            return;
        }

        string path = DataSet.FindPath(Name) ?? throw new BayesException(
            "DataSetNotFound",
            $"No data set '{Name}'. The sets are {string.Join(", ", DataSet.All.Select(set => set.Name))}.");
        var columns = CarriedColumn.From(Table.Join([.. TableReader.Read(path, new ReadOptions(), Cancellation)]));
        for (int row = 0; row < columns[0].Values.Length; row++)
        {
            Emit(OpenRow.Create(null, columns.Select(column => (column.Name, column.Values[row]))));
        }
    }
}
