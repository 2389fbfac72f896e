namespace BayesPS.Engine.Changes;

/// <summary>The rows of one series. Each array has an element for every row.</summary>
/// <param name="Values">Measurements, or counts of events.</param>
internal sealed record TimeSeries(double[] Values)
{
    /// <summary>The trials or exposure of each count; null if each is 1.</summary>
    public double[]? Sizes { get; init; }

    /// <summary>The numbers by which the rows are ordered; null for the order that they have.</summary>
    public double[]? Order { get; init; }

    /// <summary>
    /// For dates, the clock time that was written, as <see cref="StepTime"/> holds it. It differs from
    /// <see cref="Order"/> by the offset of its zone.
    /// </summary>
    public double[]? Dates { get; init; }

    /// <summary>A name for each row, such as its commit.</summary>
    public string?[]? Labels { get; init; }

    /// <summary>The same rows in time order. Those at one time keep their order.</summary>
    public TimeSeries Sorted()
    {
        if (Order is not { } order || Enumerable.Range(1, order.Length - 1).All(row => order[row - 1] <= order[row]))
        {
            return this;
        }

        return Take([.. Enumerable.Range(0, order.Length).OrderBy(row => order[row])]);
    }

    public TimeSeries Take(int[] rows)
    {
        return new(Pick(Values)!)
        {
            Sizes = Pick(Sizes),
            Order = Pick(Order),
            Dates = Pick(Dates),
            Labels = Pick(Labels),
        };

        T[]? Pick<T>(T[]? column) => column is null ? null : Array.ConvertAll(rows, row => column[row]);
    }

    public StepTime TimeOf(int row) =>
        new(row + 1, Dates?[row] ?? Order?[row] ?? row + 1, Dates is not null, Labels?[row]);
}
