using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Settles the family, the event and the order of levels from what the user gave and what the response holds.
/// </summary>
internal static class ResponseChoice
{
    /// <param name="formula">The formula.</param>
    /// <param name="data">The rows of all groups together, so that every group is modelled alike.</param>
    /// <param name="family">Null to choose one.</param>
    /// <param name="event">The outcome whose probability is modelled; null to choose one.</param>
    /// <param name="order">An ordinal response's levels, lowest first; null to order numbers by value.</param>
    public static ResponseCoding Choose(
        Formula formula, RegressionData data, RegressionFamily? family, string? @event, string[]? order)
    {
        var response = Read(formula, data.Frame, []);
        var chosen = family ?? Guess(response, data, @event, order);
        RequireSuitable(chosen, data, @event, order);
        if (chosen == RegressionFamily.Ordinal)
        {
            return new(chosen, OrderedLevels(response, order));
        }

        bool hasEvent = chosen == RegressionFamily.Binomial && data.Trials is null;
        return new(chosen, hasEvent ? [Event(response, @event)] : null);
    }

    /// <summary>A warning if two numbers, which may be measurements, were taken as outcomes unasked.</summary>
    public static string? GuessWarning(Formula formula, RegressionData data, ResponseCoding guessed)
    {
        if (guessed is not { Family: RegressionFamily.Binomial, Levels: [var @event] })
        {
            return null;
        }

        var response = Read(formula, data.Frame, []);
        return response.Numbers is { } numbers && !Array.TrueForAll(numbers, value => value is 0 or 1)
            ? $"'{response.Name}' has only two values, so it is taken as Binomial, with {@event} as the event. "
                + "Confirm that with -Family Binomial, or give -Family Gaussian."
            : null;
    }

    /// <summary>The formula's left side in each row: a column as it is, or else computed numbers.</summary>
    public static Variable Read(Formula formula, ModelFrame frame, Dictionary<string, double[]> constants) =>
        formula.Response is NameSyntax name
            ? frame.Require(name.Name)
            : Variable.Of(formula.Response.Label, new ExpressionValues(frame, constants).Of(formula.Response));

    private static RegressionFamily Guess(Variable response, RegressionData data, string? @event, string[]? order)
    {
        if (order is not null)
        {
            return RegressionFamily.Ordinal;
        }

        if (data.Trials is not null || @event is not null)
        {
            return RegressionFamily.Binomial;
        }

        if (data.Exposure is not null)
        {
            return RegressionFamily.Poisson;
        }

        bool isMeasured = (data.Censored ?? data.StandardError) is not null;
        bool isOutcome = response.Numbers is null || response.Numbers.Distinct().Take(3).Count() == 2;
        return isOutcome && !isMeasured ? RegressionFamily.Binomial : RegressionFamily.Gaussian;
    }

    private static void RequireSuitable(RegressionFamily family, RegressionData data, string? @event, string[]? order)
    {
        Require(data.Trials, "-Trials", RegressionFamily.Binomial);
        Require(@event, "-Event", RegressionFamily.Binomial);
        Require(order, "-Order", RegressionFamily.Ordinal);
        Require(data.Exposure, "-Exposure", RegressionFamily.Poisson, RegressionFamily.NegativeBinomial);
        Require(data.StandardError, "-StandardError", RegressionFamily.Gaussian, RegressionFamily.StudentT);
        Require(
            data.Censored,
            "-Censored",
            [RegressionFamily.Gaussian, RegressionFamily.StudentT, RegressionFamily.LogNormal, RegressionFamily.Gamma]);
        if (data.Trials is not null && @event is not null)
        {
            throw new BayesException(
                "ConflictingParameters", "With -Trials the response counts events. Leave out -Event.");
        }

        void Require(object? given, string parameter, params RegressionFamily[] families)
        {
            if (given is not null && !families.Contains(family))
            {
                throw new BayesException(
                    "ConflictingParameters",
                    $"{parameter} belongs to -Family {string.Join(" or ", families)}, not {family}.");
            }
        }
    }

    private static string Event(Variable response, string? given)
    {
        string[] levels = response.AsFactor().Levels!;
        string listed = TermEncoder.ListLevels(levels);

        // "Yes" beside "yes" and "no" is still two outcomes.
        bool isYesOrNo = levels.All(level => Outcomes.Parse(level) is not null);
        if (levels.Length > 2 && !isYesOrNo)
        {
            string advice = response.Numbers is null
                ? "If they are ordered, list them with -Order, lowest first."
                : "If they count successes, name the column of trials with -Trials.";
            throw new BayesException(
                "InvalidResponse",
                $"'{response.Name}' has {levels.Length} values ({listed}), not two outcomes. {advice}");
        }

        if (given is null)
        {
            return isYesOrNo ? Array.Find(levels, level => Outcomes.Parse(level) == true) ?? "1" : levels[^1];
        }

        return Match(levels, given)
            ?? Array.Find(levels, level => Outcomes.AreSame(level, given))
            ?? throw new BayesException("UnknownLevel", $"-Event is '{given}', but '{response.Name}' holds {listed}.");
    }

    private static string[] OrderedLevels(Variable response, string[]? order)
    {
        string[] found = response.AsFactor().Levels!;
        if (order is null && response.Numbers is null)
        {
            throw new BayesException(
                "OrderNotGiven",
                $"List the levels of '{response.Name}' with -Order, lowest first. "
                + $"They are {TermEncoder.ListLevels(found)}.");
        }

        // From another shell, a list arrives as one text.
        if (order is [var list] && Match(found, list) is null)
        {
            order = list.Split(',');
        }

        string[] levels = order is null ? found : Array.ConvertAll(order, label => Match(found, label) ?? label.Trim());
        if (levels.Length is < 2 or > FormulaLimits.MaxOrderedLevels || levels.Distinct().Count() < levels.Length)
        {
            throw new BayesException(
                "InvalidResponse",
                $"An ordinal response needs from 2 to {FormulaLimits.MaxOrderedLevels} different levels, "
                + $"but '{response.Name}' is given {TermEncoder.ListLevels(levels)}.");
        }

        return levels;
    }

    private static string? Match(string[] levels, string label) =>
        Array.Find(levels, level => level == label.Trim())
        ?? Array.Find(levels, level => level.Equals(label.Trim(), StringComparison.OrdinalIgnoreCase));
}
