namespace BayesPS;

/// <summary>A row that may belong to one group of <c>-GroupBy</c>.</summary>
public interface IGroupedRow
{
    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    string? Group { get; }
}
