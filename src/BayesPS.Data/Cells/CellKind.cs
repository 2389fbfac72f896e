namespace BayesPS.Data;

/// <summary>
/// What a cell is, as far as it shows alone. The numbers run from <see cref="Plain"/> to <see cref="Infinite"/>.
/// </summary>
internal enum CellKind : byte
{
    Missing,

    /// <summary>A number that reads the same under either decimal mark, or that never was text.</summary>
    Plain,

    /// <summary>Digits that arithmetic would spoil: 007, or more than a double holds.</summary>
    Identifier,

    /// <summary>A number only if the point is the decimal mark: 12.5 or 1,234,567.</summary>
    Point,

    /// <summary>A number only if the comma is the decimal mark: 12,5 or 1.234.567.</summary>
    Comma,

    /// <summary>Like 1.234.</summary>
    PointOrThousands,

    /// <summary>Like 1,234.</summary>
    CommaOrThousands,

    Infinite,

    Logical,

    Text,

    /// <summary>A property whose getter failed.</summary>
    Unreadable,
}
