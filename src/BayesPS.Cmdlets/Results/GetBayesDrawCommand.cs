using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

/// <summary>Emits a sampler's draws, one row a draw.</summary>
/// <remarks>
/// <para>
/// Each row has Chain and Draw, both from 1, and a column for each parameter. A fit of one group has Group as well.
/// Warm-up is not included.
/// </para>
/// <para>
/// Rows are made as the pipeline asks for them, so Select-Object -First returns at once. Add a column of your own and
/// pipe the rows to Measure-BayesDraw to summarise any function of the parameters.
/// </para>
/// </remarks>
/// <example>
/// <summary>Look at the first draws</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 | Get-BayesDraw | Select-Object -First 5
/// </code>
/// </example>
/// <example>
/// <summary>Find the posterior probability that Mu is above 860</summary>
/// <code>
/// $fit = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
/// (($fit | Get-BayesDraw).Mu -gt 860).Count / ($fit.Chains * $fit.Draws)
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "BayesDraw")]
[OutputType(typeof(PSObject))]
public sealed class GetBayesDrawCommand : ParameterCmdlet
{
    private const string DrawType = "BayesPS.BayesDraw";

    private protected override void Read(IResultRow fit)
    {
        var parameters = WantedDraws(fit);
        if (parameters.Length == 0)
        {
            return;
        }

        (string Name, object? Value)[] place = fit.Group is null
            ? [("Chain", 0), ("Draw", 0)]
            : [("Group", fit.Group), ("Chain", 0), ("Draw", 0)];
        var values = parameters.Select(parameter => (parameter.Name, (object?)null));
        (string Name, object? Value)[] cells = [.. place, .. values];

        // A view belongs to a set of columns. Without one, PowerShell's tables would show a draw of 1e-12 as 0.00.
        string view = string.Join(',', parameters.Select(parameter => parameter.Name));
        double[][] shape = (fit.Result.Draws?.Parameters ?? parameters)[0].Chains;

        // Group effects may have been kept at every so many draws only, and then only those draws are emitted.
        bool[] isThinned = Array.ConvertAll(parameters, parameter => parameter.Chains[0].Length < shape[0].Length);
        int stride = isThinned.Contains(true) ? ((IGroupEffectResult)fit.Result).EffectStride : 1;
        for (int chain = 0; chain < shape.Length; chain++)
        {
            cells[place.Length - 2].Value = chain + 1;
            for (int draw = 0; draw < shape[chain].Length; draw += stride)
            {
                cells[place.Length - 1].Value = draw + 1;
                for (int column = 0; column < parameters.Length; column++)
                {
                    int index = isThinned[column] ? draw / stride : draw;
                    cells[place.Length + column].Value = parameters[column].Chains[chain][index];
                }

                Emit(DefaultView.Apply(OpenRow.Create(DrawType, cells), DrawType, view, fit.Group));
            }
        }
    }
}
