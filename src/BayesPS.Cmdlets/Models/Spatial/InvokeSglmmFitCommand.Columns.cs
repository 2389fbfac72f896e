using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

// Chooses the columns that the parameters or the formula name.
public sealed partial class InvokeSglmmFitCommand
{
    private SpatialColumns Choose(Table table)
    {
        var columns = SpatialColumns.Locate(table, X, Y, Longitude, Latitude) with
        {
            Trials = Trials is null ? null : table.Require(Trials).Name,
            Exposure = Exposure is null ? null : table.Require(Exposure).Name,
        };
        columns.Warnings.ForEach(WriteWarning);
        return Formula is null ? WithResponse(table, WithCovariates(table, columns)) : WithFormula(table, columns);
    }

    private SpatialColumns WithFormula(Table table, SpatialColumns columns)
    {
        var formula = FormulaColumns.Bind(Formula!, table, [.. columns.In(table), .. GroupColumnsIn(table)]);
        return columns with
        {
            Formula = formula,
            Response = formula.Response is NameSyntax ? formula.Response.Variables.Single() : formula.Response.Label,
            LabelVariables = FormulaColumns.LabelVariables(formula, table, WriteWarning),
        };
    }

    private SpatialColumns WithCovariates(Table table, SpatialColumns columns)
    {
        Column[] factors = [.. (Factor ?? []).Select(name => table.Require(name))];
        Column[] named = [.. (Covariate ?? []).Select(name => table.Require(name))];
        List<(string, bool)> covariates = [];
        foreach (var column in named.Concat(factors.Except(named)))
        {
            bool isDeclared = factors.Contains(column);
            bool isText = !isDeclared && !column.HoldsNumbers && FormulaColumns.HoldsLabels(column);
            if (isText && column.FactorWarning(nameof(Factor)) is { } warning)
            {
                WriteWarning(warning);
            }

            covariates.Add((column.Name, isDeclared || isText));
        }

        return columns with { Covariates = [.. covariates] };
    }

    private SpatialColumns WithResponse(Table table, SpatialColumns columns)
    {
        string[] taken = [.. columns.In(table).Concat(GroupColumnsIn(table)).Select(column => column.Name)];
        string? given = Response?.Name ?? table.Find(nameof(Response))?.Name;
        Column response = table.Choose(
            given, nameof(Response), column => !taken.Contains(column.Name) && column.HoldsNumbers);
        if (columns.Covariates.Any(covariate => covariate.Name == response.Name))
        {
            throw new BayesException(
                "ResponseIsCovariate",
                $"'{response.Name}' is both the response and a covariate. Leave it out of -Covariate.");
        }

        return columns with { Response = response.Name };
    }
}
