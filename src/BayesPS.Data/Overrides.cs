namespace BayesPS.Data;

/// <summary>What the reader would leave out or change, but the user wants as it stands. The values of -Keep.</summary>
[Flags]
internal enum Kept
{
    None = 0,
    Comments = 1,
    Units = 2,
    Summaries = 4,
    Notes = 8,
    Warmup = 16,
    MergedCells = 32,
    Spaces = 64,
}

/// <summary>The rows that the reader would keep, but the user wants left out. The values of -Omit.</summary>
[Flags]
internal enum Omitted
{
    None = 0,
    Comments = 1,
    HiddenRows = 2,
    Summaries = 4,
}
