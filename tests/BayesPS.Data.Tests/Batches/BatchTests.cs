namespace BayesPS.Data.Tests;

public sealed class BatchTests
{
    [Fact]
    public void Batches_are_bounded_and_lose_nothing()
    {
        string rows = string.Concat(Enumerable.Range(1, 100_000).Select(row => $"{row},{row % 7}.5\n"));
        var batches = new Reading("Id,Length\n" + rows, new() { Columns = ["length"] }).Batches;
        Assert.All(batches, batch => Assert.InRange(batch.RowCount, 1, 32_768));
        var table = Table.Join(batches);
        Assert.Equal(Enumerable.Range(1, 100_000).Select(row => (row % 7) + 0.5),
            Assert.Single(table.Columns).ToNumbers());
        Assert.StartsWith("Line 100001 of", table.Origins.Locate(99_999));
        Assert.Equal("No column 'Id'. The columns are Id, Length.",
            Reading.Refusal("ColumnNotFound", () => table.Require("Id")).Message);
    }

    [Fact]
    public void A_batch_waits_for_the_cell_that_settles_the_mark() =>
        Assert.Equal(1.234,
            Reading.Pipe([.. Enumerable.Repeat("1,234", 50_000), "2,5"]).First().Columns[0].ToNumbers()[0]);

    [Fact]
    public void A_later_batch_that_contradicts_a_reading_is_an_error() =>
        Assert.Contains("Row 50001",
            Reading.Refusal("MixedDecimalMarks", () =>
            Reading.Pipe([.. Enumerable.Repeat("1.234", 50_000), "2,5"]).Select(batch =>
            batch.Columns[0].ToNumbers()).ToList()).Message);

    [Fact]
    public void Joined_files_keep_their_own_marks_and_lines()
    {
        var table =
            Table.Join([new Reading("A;B\n1,250;1\n2,5;2\n").Table, new Reading("B,A\n3,1.250\n").Table]).Take([2, 0]);
        Assert.Equal([1.25, 1.25], table.Require("A").ToNumbers());
        Assert.NotEqual(table.Origins.File(0), table.Origins.File(1));
    }

    [Theory]
    [InlineData("dec", "Dec (°)")]
    [InlineData("Dec(°)", "Dec (°)")]
    [InlineData("La\u0308nge", "Länge [mm]")]
    [InlineData(" LANGE ", "Länge [mm]")]
    [InlineData("x", "X")]
    public void A_name_finds_its_column(string name, string expected) =>
        Assert.Equal(expected, new Reading("Dec (°),Länge [mm],X (m),X\n1,2,3,4\n").Table.Require(name).Name);

    [Fact]
    public void A_name_that_fits_two_columns_is_refused() =>
        Reading.Refusal("AmbiguousColumn", () => new Reading("X (m),X (ft)\n1,2\n").Table.Require("X"));

    [Fact]
    public void A_typo_does_not_hand_the_choice_to_serial_numbers()
    {
        static Column Choose(string text) =>
            new Reading(text).Table.Choose(null, "Property", column => column.HoldsNumbers);

        Reading.Refusal("ColumnNotChosen", () => Choose("Id,Length\n1,2.5\n2,broken\n3,2.7\n"));
        Assert.Equal("x", Choose("\"\",\"x\"\n\"1\",2.5\n\"2\",2.7\n").Name);
    }
}
