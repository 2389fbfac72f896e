using BayesPS.Data;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>Tells of non-answers that were left out, or that <c>-Unknown</c> may have missed.</summary>
internal static class UnknownWarnings
{
    /// <param name="answers">The distinct answers to all the questions.</param>
    /// <param name="given">The parameters.</param>
    public static IEnumerable<string> OfAnswers(ReportTally[] answers, ReportArguments given)
    {
        ReportTally[] blanks = [.. answers.Where(answer => answer.Text.Length == 0)];
        if (blanks.Length > 0 && !given.Unknown.IncludesBlank)
        {
            string[] counts = [.. blanks.Select(blank => $"{blank.Count} in '{blank.Column.Name}'")];
            yield return $"Left out the blank or missing answers: {CategoryNames.List(counts)} "
                + "To allow that they could be any category, add '' to -Unknown.";
        }

        var labels = answers.SelectMany(answer => answer.Text.Split(given.Separator).Append(answer.Text));
        string[] absent = given.Unknown.AbsentFrom(labels);
        if (absent.Length > 0)
        {
            yield return $"-Unknown lists answers that nobody gave: {CategoryNames.List(absent)} Check the spelling.";
        }
    }

    /// <summary>In a file of nothing but answers, someone who gave none is an empty line, which is not read.</summary>
    public static string? OfEmptyLines(RowOrigins origins)
    {
        int afterGap = Enumerable.Range(1, origins.Count - 1).FirstOrDefault(FollowsGap);
        return afterGap == 0
            ? null
            : $"Empty lines, such as the one before {origins.Locate(afterGap)}, are not rows. If they stand for "
                + "blank answers, write NA in them, or add a column that numbers the respondents.";

        bool FollowsGap(int row) =>
            origins.SourceOf(row) == origins.SourceOf(row - 1) && origins.NumberOf(row) > origins.NumberOf(row - 1) + 1;
    }
}
