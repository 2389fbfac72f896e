namespace BayesPS.Engine.Categorical;

/// <summary>
/// Categories that ambiguous reports link, and what their exact sum will cost. The weight is a product over such
/// blocks, so each is summed alone.
/// </summary>
internal sealed class ExactPlan
{
    public const double MaxSeconds = 120;
    public const double MaxBytes = 1 << 30;

    // Costs are in nanoseconds on one core of the benchmark machine. They never depend on the machine in use, so
    // neither does Auto's choice.
    private const double CostPerTerm = 1.2;
    private const double CostPerRowTerm = 16;
    private const double CostPerState = 40;
    private const double CostPerConvolvedTerm = 4;
    private const double MaxUnits = 20_000_000;

    private ExactPlan(CensoredModel model, ReportKind[] kinds)
    {
        // The commonest kind has a closed form, so it goes first and costs no steps.
        Kinds = [.. kinds.OrderByDescending(kind => kind.Count)];

        // The widest category is implied by the others, and the next runs along the rows.
        var linked = kinds.SelectMany(kind => kind.Members).Distinct();
        Categories = [.. linked.OrderByDescending(category => model.Possible[category])];
        Caps = [.. Categories.Select(category => model.Possible[category])];
        Units = kinds.Sum(kind => kind.Count);
        (Seconds, Bytes) = Units > MaxUnits ? (double.PositiveInfinity, double.PositiveInfinity) : Predict();
    }

    public ReportKind[] Kinds { get; }

    public int[] Categories { get; }

    /// <summary>The most units that each of <see cref="Categories"/> can take.</summary>
    public int[] Caps { get; }

    public int Units { get; }

    public double Seconds { get; }

    public double Bytes { get; }

    /// <summary>The most members of any kind that is added unit by unit.</summary>
    public int MaxMembers => Kinds.Skip(1).Select(kind => kind.Members.Length).DefaultIfEmpty().Max();

    /// <summary>With two categories the lattice is a single row, and quicker still.</summary>
    private bool IsConvolution => Kinds.Length == 1 && Categories.Length > 2;

    public static bool AreAllowed(ExactPlan[] plans) =>
        plans.Sum(plan => plan.Seconds) <= MaxSeconds && plans.All(plan => plan.Bytes <= MaxBytes);

    public static ExactPlan[] For(CensoredModel model)
    {
        int[] parents = [.. Enumerable.Range(0, model.Categories)];
        foreach (var kind in model.Ambiguous)
        {
            foreach (int member in kind.Members)
            {
                parents[Root(member)] = Root(kind.Members[0]);
            }
        }

        var blocks = model.Ambiguous.GroupBy(kind => Root(kind.Members[0]));
        return [.. blocks.Select(block => new ExactPlan(model, [.. block]))];

        int Root(int category)
        {
            while (parents[category] != category)
            {
                parents[category] = parents[parents[category]];
                category = parents[category];
            }

            return category;
        }
    }

    public ITotalsDistribution Sum(
        CensoredModel model, int threads, Action<double> report, CancellationToken cancellation) => IsConvolution
        ? new ConvolutionSum(model, this, report, cancellation)
        : ExactSum.Run(model, this, threads, report, cancellation);

    /// <summary>
    /// The states in a row whose other totals add up to <paramref name="sum"/>, once <paramref name="units"/> are
    /// placed.
    /// </summary>
    public int RowLength(int sum, int units) => Math.Min(Caps[1], units - sum) + 1;

    /// <summary>
    /// How many rows have each sum: the coefficients of Π (1 + x + … + x^cap). Null once they are plainly too many.
    /// </summary>
    private double[]? RowsBySum()
    {
        double[] rows = [1];
        foreach (int cap in Caps.Skip(2))
        {
            double[] wider = new double[Math.Min(Units, rows.Length - 1 + cap) + 1];
            double window = 0;
            double total = 0;
            for (int sum = 0; sum < wider.Length; sum++)
            {
                window += (sum < rows.Length ? rows[sum] : 0) - (sum > cap ? rows[sum - cap - 1] : 0);
                wider[sum] = window;
                total += window;
            }

            if (total * wider.Length > 1e13 || total > 1e9)
            {
                return null;
            }

            rows = wider;
        }

        return rows;
    }

    private (double Seconds, double Bytes) Predict()
    {
        if (IsConvolution)
        {
            double terms = ConvolutionSum.Convolutions(Categories.Length) * (Units + 1.0) * (Units + 2.0) / 2;
            return (CostPerConvolvedTerm * terms / 1e9, 4.0 * sizeof(double) * Categories.Length * (Units + 1.0));
        }

        if (RowsBySum() is not { } rows)
        {
            return (double.PositiveInfinity, double.PositiveInfinity);
        }

        // A step's cost grows smoothly with the units placed, so a few steps of each kind stand for the rest.
        const int Samples = 4;
        double allRows = rows.Sum();
        double allStates = States(Units);
        double cost = (CostPerState * allStates) + (20 * CostPerRowTerm * allRows * Categories.Length);
        int placed = Kinds[0].Count;
        foreach (var kind in Kinds.Skip(1).TakeWhile(_ => cost < 1e13))
        {
            for (int sample = 0; sample < Samples; sample++)
            {
                int units = placed + (int)Math.Ceiling(kind.Count * (sample + 0.5) / Samples);
                double perMember = (CostPerTerm * States(units)) + (CostPerRowTerm * rows.Take(units + 1).Sum());
                cost += perMember * (kind.Members.Length + 1) * kind.Count / Samples;
            }

            placed += kind.Count;
        }

        const int Padding = 16;
        double stateBytes = sizeof(double) * (allStates + (Padding * allRows)) * (2 + MaxMembers);
        double latticeBytes = 3.0 * sizeof(int) * allRows * (Categories.Length + 16);
        double marginBytes = 24.0 * Caps.Sum(cap => (double)cap);
        return (cost / 1e9, stateBytes + latticeBytes + marginBytes);

        double States(int units) => rows.Take(units + 1).Select((count, sum) => count * RowLength(sum, units)).Sum();
    }
}
