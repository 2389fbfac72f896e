using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace BayesPS.Cmdlets;

/// <summary>The value of a parameter that takes several columns. It lists their names.</summary>
[CollectionBuilder(typeof(ColumnList), nameof(Create))]
public sealed class ColumnList : IReadOnlyList<string>
{
    /// <summary>These columns, in order.</summary>
    public ColumnList(IEnumerable<ColumnSelector> columns) => Selectors = [.. columns];

    /// <summary>The columns.</summary>
    public IReadOnlyList<ColumnSelector> Selectors { get; }

    /// <inheritdoc/>
    public int Count => Selectors.Count;

    /// <summary>The number of columns.</summary>
    public int Length => Count;

    /// <summary>The argument as PowerShell source.</summary>
    internal string Source => string.Join(", ", Selectors.Select(column => column.Source));

    /// <inheritdoc/>
    public string this[int index] => Selectors[index].Name;

    /// <summary>The one column of this name.</summary>
    [return: NotNullIfNotNull(nameof(name))]
    public static implicit operator ColumnList?(string? name) => name is null ? null : Create([name]);

    /// <summary>The columns of these names.</summary>
    [return: NotNullIfNotNull(nameof(names))]
    public static implicit operator ColumnList?(string[]? names) => names is null ? null : Create(names);

    /// <summary>
    /// The names, parted by commas. For -GroupBy, that is the name of the column that holds each row's group.
    /// </summary>
    [return: NotNullIfNotNull(nameof(columns))]
    public static implicit operator string?(ColumnList? columns) => columns?.ToString();

    /// <summary>The names.</summary>
    [return: NotNullIfNotNull(nameof(columns))]
    public static implicit operator string[]?(ColumnList? columns) => columns?.ToArray();

    /// <summary>The columns of these names.</summary>
    public static ColumnList Create(ReadOnlySpan<string> names) =>
        new(names.ToArray().Select(name => new ColumnSelector(name)));

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => Selectors.Select(column => column.Name).GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Selectors.Select(column => column.Name));

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Reads an argument. One that is empty, or holds null or empty text, gives null.</summary>
    internal static ColumnList? FromArgument(object? argument)
    {
        object? bare = PipedRows.Unwrap(argument);
        if (bare is ColumnList list)
        {
            return list;
        }

        var items = LanguagePrimitives.GetEnumerable(bare)?.Cast<object?>() ?? [argument];
        ColumnSelector?[] columns = [.. items.Select(ColumnSelector.FromArgument)];
        return columns.Length == 0 || columns.Contains(null) ? null : new(columns.OfType<ColumnSelector>());
    }
}
