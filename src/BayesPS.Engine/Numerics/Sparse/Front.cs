namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// Vertices that are eliminated together, as one dense panel of the factor. The panel's rows are the pivots and then
/// <see cref="Below"/>; a "place" is a row's number in that list.
/// </summary>
internal sealed class Front(int[] pivots, Front[] children)
{
    public int[] Pivots { get; } = pivots;

    /// <summary>The parts that the pivots separate: none, one or two.</summary>
    public Front[] Children { get; } = children;

    /// <summary>The vertices of later fronts that this one touches, in the order of their elimination.</summary>
    public int[] Below { get; set; } = [];

    /// <summary>The place of each of <see cref="Below"/> in the parent, which rises with it.</summary>
    public int[] PlacesInParent { get; set; } = [];

    /// <summary>Where each run of consecutive <see cref="PlacesInParent"/> ends.</summary>
    public int[] RunEnds { get; set; } = [];

    /// <summary>
    /// The cliques whose first vertex to be eliminated is a pivot; they lie wholly within this front.
    /// </summary>
    public List<int> Cliques { get; } = [];

    /// <summary>The front's number, children before parents.</summary>
    public int Index { get; set; }

    public int Order => Pivots.Length + Below.Length;
}
