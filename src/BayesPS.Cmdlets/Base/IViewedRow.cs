namespace BayesPS.Cmdlets;

/// <summary>A row that chooses the variant of its default view, so that it keeps it when saved or sent.</summary>
internal interface IViewedRow
{
    /// <summary>The variant's name; null for the type's plain view.</summary>
    string? View { get; }
}
