namespace BayesPS.Cmdlets;

/// <summary>How a table of species counts is laid out.</summary>
public enum SpeciesTableLayout
{
    /// <summary>A long table, unless the headings and cells plainly make a wide one.</summary>
    Auto,

    /// <summary>A wide table with a row for each site and a column for each species.</summary>
    SiteRows,

    /// <summary>A wide table with a column for each site and a row for each species.</summary>
    SiteColumns,
}
