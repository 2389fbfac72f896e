using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// A regression's rows for leave-one-out, with a transformed response put back on its column's scale.
/// </summary>
internal sealed class RegressionLoo
{
    // Rows × draws is kept near this, by using fewer draws, but never fewer than MinDraws.
    private const double WorkBudget = 2e8;
    private const int MinDraws = 1000;

    private readonly RegressionResult result;
    private readonly double[]? logJacobians;

    public RegressionLoo(RegressionResult result)
    {
        this.result = result;
        var model = result.Model;
        if (model.PriorOnly)
        {
            throw new BayesException(
                "NotComparable", "A fit made with -PriorOnly has seen no rows, so none can be left out.");
        }

        var formula = model.Design.Formula;
        var response = ResponseChoice.Read(formula, model.Data.Frame, model.Design.Constants);
        bool isTransformed = !model.Family.IsDiscrete && formula.Response is not NameSyntax;
        if (isTransformed && formula.Response.Variables.Distinct().ToArray() is [var name])
        {
            logJacobians = LogJacobians(model, model.Data.Frame.Require(name));
            response = logJacobians is null ? response : model.Data.Frame.Require(name);
        }

        bool[] censored = Array.ConvertAll(model.Observations, row => row.Censored);
        double[] values = AsOutcomes(response) ?? RegressionSampler.Codes(response);
        Response = new(response.Name, values, censored, model.Family.IsDiscrete, model.Data.DroppedRows);
    }

    public ComparedResponse Response { get; }

    public PointwiseLoo Estimate(ParallelContext parallelism, IProgress<WorkProgress>? progress)
    {
        var model = result.Model;
        var rows = model.Matrix;
        var observations = model.Observations;
        var draws = new RegressionDraws(result, (int)Math.Max(MinDraws, WorkBudget / rows.Rows));
        var loo = ParetoSmoothedLoo.Estimate(rows.Rows, draws.Count, LogLikelihood, parallelism, progress);
        for (int row = 0; logJacobians is not null && row < rows.Rows; row++)
        {
            double change = observations[row].Censored ? 0 : logJacobians[row];
            loo.Elpd[row] += change;
            loo.InSample[row] += change;
        }

        return loo;

        void LogLikelihood(int row, Span<double> values)
        {
            draws.Linear.Predict(rows, row, values);
            model.Family.ToLogDensity(observations[row], draws.Own, values);
        }
    }

    // Yes and no are 1 and 0, however they are spelled.
    private static double[]? AsOutcomes(Variable response)
    {
        bool?[] outcomes = Array.ConvertAll(response.Levels ?? [], Outcomes.Parse);
        return response.Codes is null || outcomes.Contains(null)
            ? null
            : Array.ConvertAll(response.Codes, code => outcomes[code] == true ? 1.0 : 0);
    }

    // log |d response/d column| by central differences; null unless the transform is smooth and monotone over the rows.
    private static double[]? LogJacobians(RegressionModel model, Variable column)
    {
        if (column.Numbers is not { } values)
        {
            return null;
        }

        double least = values.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1).Min();
        double[] steps = Array.ConvertAll(values, value => 1e-6 * Math.Max(Math.Abs(value), least));
        try
        {
            double[] above = Shifted(1);
            double[] below = Shifted(-1);
            double[] slopes = [.. steps.Select((step, row) => (above[row] - below[row]) / (2 * step))];
            bool isMonotone = slopes.All(slope => slope > 0) || slopes.All(slope => slope < 0);
            return isMonotone ? Array.ConvertAll(slopes, slope => Math.Log(Math.Abs(slope))) : null;
        }
        catch (CellException)
        {
            return null;
        }

        double[] Shifted(int sign) => model.Design.Response(
            model.Data.Frame.With(Variable.Of(column.Name, [.. values.Zip(steps, (y, step) => y + (sign * step))])));
    }
}
