using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>The columns that hold each question's reports, and the one that counts the rows, if any.</summary>
internal sealed record QuestionColumns(Column[] Questions, Column? Counts)
{
    /// <summary>A question's name may hold ? or brackets, so only * is a wildcard.</summary>
    public static bool IsPattern(ColumnSelector column) => column.Expression is null && column.Name.Contains('*');

    /// <param name="table">All the rows.</param>
    /// <param name="command">Names the columns, and hears of a doubt about the counts.</param>
    /// <param name="grouping">The columns that form the groups.</param>
    /// <param name="numbered">Whether the reports are numbers.</param>
    public static QuestionColumns Choose(
        Table table, GetDirichletPosteriorMeanCommand command, Column[] grouping, bool numbered)
    {
        var named = command.CountProperty is null ? null : table.Require(command.CountProperty);
        var counts = named ?? UnnamedCounts(table, grouping);
        Column[] free = [.. table.Columns.Except(grouping).Where(column => column != counts)];
        Column[] questions = command.Property is null
            ? [table.Choose(null, nameof(command.Property), Fits)]
            : [.. command.Property.Selectors.SelectMany(selector => Matching(table, free, selector)).Distinct()];
        if (named is not null || counts is null || questions.Contains(counts))
        {
            return new(questions, named);
        }

        // A table that lists each report once is a tally. In one that repeats them, Count may mean anything.
        if (AreRowsDistinct(table.RowCount, [.. questions, .. grouping]))
        {
            command.WriteVerbose($"Column '{counts.Name}' gives the number of each report.");
            return new(questions, counts);
        }

        command.WriteWarning($"Each row counts as one report. If column '{counts.Name}' says how often it was given, "
            + $"add -CountProperty {counts.Name}.");
        return new(questions, null);

        bool Fits(Column column) => free.Contains(column) && (free.Length == 1 || column.HoldsNumbers == numbered);
    }

    private static Column? UnnamedCounts(Table table, Column[] grouping)
    {
        var found = table.Columns.Count > 1 ? table.Find("Count") : null;
        return found is { HoldsNumbers: true } && !grouping.Contains(found) ? found : null;
    }

    private static Column[] Matching(Table table, Column[] free, ColumnSelector selector)
    {
        if (!IsPattern(selector) || table.Names.Contains(selector.Name, StringComparer.OrdinalIgnoreCase))
        {
            return [table.Require(selector.Name)];
        }

        string pattern = string.Join('*', selector.Name.Split('*').Select(WildcardPattern.Escape));
        var wildcard = WildcardPattern.Get(pattern, WildcardOptions.IgnoreCase);
        Column[] matches = [.. free.Where(column => wildcard.IsMatch(column.Name))];
        return matches.Length > 0
            ? matches
            : throw new DataException("ColumnNotFound", $"No column matches '{selector.Name}'. {table.ListColumns()}");
    }

    private static bool AreRowsDistinct(int rows, Column[] columns)
    {
        string?[][] texts = [.. columns.Select(column => column.ToTexts())];
        var seen = new HashSet<string>(StringComparer.Ordinal);
        return Enumerable.Range(0, rows).All(row => seen.Add(string.Join('\0', texts.Select(column => column[row]))));
    }
}
