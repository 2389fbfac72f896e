using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Makes the rows of Convert-VmfDirection: the results, and then the input's other columns.</summary>
internal sealed class ConvertedRows
{
    /// <summary>The distance within which a vector printed to a few decimals is the row's own direction.</summary>
    private const double SameVector = 0.02;

    private static readonly string[] Components = ["X", "Y", "Z"];

    private readonly List<CarriedColumn> carried;
    private readonly DirectionColumns columns;
    private readonly bool hadVectors;
    private readonly string? group;

    /// <summary>Takes the columns of these rows, without those of the direction, which would now be stale.</summary>
    public ConvertedRows(Table rows, DirectionColumns columns, Direction[] directions, string? group)
    {
        this.columns = columns;
        this.group = group;
        bool restated = RestatesAsVectors(rows, directions);
        hadVectors = restated || columns.Form == DirectionForm.Vectors;
        carried = [.. CarriedColumn.From(rows)];
        Remove(columns.Names);
        Remove(restated ? [.. Components.Select(name => rows.Require(name).Name)] : []);
    }

    /// <summary>Leaves out columns that the results replace.</summary>
    public void Remove(params string?[] names) => carried.RemoveAll(column => names.Contains(column.Name));

    /// <summary>Brings an input column, if there is one of this name, up to date with the conversion.</summary>
    public void Update(string? name, Func<object?, int, object?> update)
    {
        int index = carried.FindIndex(column => column.Name == name);
        if (index >= 0)
        {
            carried[index] = carried[index] with { Values = [.. carried[index].Values.Select(update)] };
        }
    }

    /// <summary>A converted direction, in the terms of the input.</summary>
    public (string Name, object? Value)[] Cells(Direction direction)
    {
        double longitude = columns.ArePoles ? direction.Declination : direction.Longitude;
        (string, object?)[] angles = columns.Geographic
            ? [("Latitude", direction.Inclination), ("Longitude", longitude)]
            : [("Declination", direction.Declination), ("Inclination", direction.Inclination)];
        return hadVectors ? [.. angles, ("X", direction.X), ("Y", direction.Y), ("Z", direction.Z)] : angles;
    }

    public IEnumerable<object> Create(string typeName, int count, Func<int, (string Name, object? Value)[]> results)
    {
        // The module's own rows have a Latitude that is null for a direction, which need not become InputLatitude.
        var first = results(0);
        var names = first.Select(cell => cell.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        carried.RemoveAll(column => names.Contains(column.Name) && column.Values.All(value => value is null));
        var beside = DirectionRows.Beside(carried, first, group);
        for (int row = 0; row < count; row++)
        {
            var cells = DirectionRows.GroupCell(group)
                .Concat(results(row))
                .Concat(DirectionRows.CarriedCells(beside, row));
            yield return DirectionRows.WithView(OpenRow.Create(typeName, cells), typeName, columns.Geographic, group);
        }
    }

    private static bool RestatesAsVectors(Table rows, Direction[] directions)
    {
        Column[] found = [.. Components.Select(rows.Find).OfType<Column>().Where(column => column.HoldsNumbers)];
        if (found.Length < Components.Length)
        {
            return false;
        }

        double[][] values = [.. found.Select(column => column.ToNumbers())];
        var vectors = directions.Select((_, row) => new Vector3D(values[0][row], values[1][row], values[2][row]));
        return vectors.Zip(directions).All(pair => (pair.First - pair.Second).Length < SameVector);
    }
}
