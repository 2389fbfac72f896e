using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>Turns the response into observations, and refuses a value that the family cannot have.</summary>
internal static class ResponseValues
{
    // Whole numbers are exact in a double up to here.
    private const double MaxCount = 9e15;

    public static Observation[] Read(Design design, RegressionData data, ResponseCoding coding)
    {
        var response = ResponseChoice.Read(design.Formula, data.Frame, design.Constants);
        string column = design.Formula.Response.Variables.First();
        double[] values = coding.Levels is null ? design.Response(data.Frame) : LevelIndices(response, column, coding);
        RequireSizes(data.Trials, isCount: true);
        RequireSizes(data.Exposure ?? data.StandardError, isCount: false);
        double[]? sizes = (data.Trials ?? data.StandardError)?.Numbers;
        var observations = new Observation[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            observations[row] = new(values[row], sizes?[row] ?? 1, data.Censored?.Numbers![row] == 1);
            if (Problem(observations[row], coding.Family) is { } problem)
            {
                throw new CellException(row, column, "InvalidResponse", problem);
            }
        }

        return observations;
    }

    /// <summary>
    /// Trials are counts, and exposures and standard errors are positive. NaN stands for one not given.
    /// </summary>
    public static void RequireSizes(Variable? sizes, bool isCount)
    {
        double[] values = sizes?.Numbers ?? [];
        int row = Array.FindIndex(values, size => !double.IsNaN(size) && !(isCount ? IsCount(size) : IsPositive(size)));
        if (row >= 0)
        {
            string rule = isCount ? "Trials are whole numbers from zero." : "It must be above zero.";
            string errorId = isCount ? "InvalidCount" : "InvalidSize";
            throw new CellException(row, sizes!.Name, errorId, $"{values[row]} is not possible. {rule}");
        }
    }

    private static bool IsCount(double value) => value is >= 0 and <= MaxCount && double.IsInteger(value);

    private static bool IsPositive(double value) =>
        value is >= 1 / FormulaLimits.MaxMagnitude and <= FormulaLimits.MaxMagnitude;

    private static string? Problem(Observation observation, RegressionFamily family) => family switch
    {
        RegressionFamily.LogNormal or RegressionFamily.Gamma when !IsPositive(observation.Value) =>
            $"{observation.Value} is not above zero, as a {family} response must be.",
        RegressionFamily.Binomial or RegressionFamily.Poisson or RegressionFamily.NegativeBinomial
            when !IsCount(observation.Value) =>
            $"{observation.Value} is not a count, as a {family} response must be. Counts are whole numbers from zero.",
        RegressionFamily.Binomial when observation.Value > observation.Size =>
            $"{observation.Size} trials but {observation.Value} successes.",
        _ => null,
    };

    private static double[] LevelIndices(Variable response, string column, ResponseCoding coding)
    {
        var factor = response.AsFactor();
        string[] levels = coding.Levels!;
        int[] indices = coding.Family == RegressionFamily.Ordinal
            ? Variable.IndicesIn(levels, factor.Levels!)
            : Array.ConvertAll(factor.Levels!, label => Outcomes.AreSame(label, levels[0]) ? 1 : 0);
        double[] values = Array.ConvertAll(factor.Codes!, code => (double)indices[code]);
        int stray = Array.IndexOf(values, -1);
        if (stray >= 0)
        {
            string listed = TermEncoder.ListLevels(levels);
            string problem = $"'{factor.LabelAt(stray)}' is not among the levels of -Order: {listed}.";
            throw new CellException(stray, column, "UnknownLevel", problem);
        }

        return values;
    }
}
