namespace BayesPS.Engine.Categorical;

/// <summary>
/// Finds categories that the reports cannot tell apart. With φᵢⱼ the chance that category i gives report j, they are
/// those in some change v of the probabilities that has Σᵢ vᵢ = 0 and Σᵢ vᵢ φᵢⱼ = 0 for every report that was given.
/// </summary>
internal static class Identifiability
{
    private const double Tolerance = 1e-9;

    public static int[] Confounded(CensoredModel model)
    {
        // A category with a report of its own cannot change, and one that gave no report is simply rare.
        int[] open = [.. Enumerable.Range(0, model.Categories).Where(IsOpen)];
        double[][] gram = Gram(model, open);

        // Gauss–Jordan elimination. A column without a pivot is a combination of the pivot columns that it still holds.
        var confounded = new SortedSet<int>();
        var pivots = new List<int>();
        for (int column = 0; column < open.Length; column++)
        {
            if (gram[column][column] > Tolerance)
            {
                Eliminate(gram, column);
                pivots.Add(column);
                continue;
            }

            confounded.Add(open[column]);
            confounded.UnionWith(pivots.Where(row => Math.Abs(gram[row][column]) > 1e-6).Select(row => open[row]));
        }

        return [.. confounded];

        bool IsOpen(int category) => model.Certain[category] == 0 && model.Possible[category] > 0;
    }

    /// <summary>Σⱼ φⱼφⱼ′ + 11′ over the open categories, each φⱼ scaled to a largest entry of one.</summary>
    private static double[][] Gram(CensoredModel model, int[] open)
    {
        double[][] gram = [.. open.Select(_ => Enumerable.Repeat(1.0, open.Length).ToArray())];
        foreach (var kind in model.Ambiguous)
        {
            var entries = new List<(int Place, double Chance)>();
            foreach (var (member, category) in kind.Members.Index())
            {
                int place = Array.BinarySearch(open, category);
                if (place >= 0)
                {
                    entries.Add((place, model.Ignorable ? 1 : kind.Weights[member] / model.ReportTotals[category]));
                }
            }

            double largest = entries.Select(entry => entry.Chance).DefaultIfEmpty(1).Max();
            foreach (var row in entries)
            {
                foreach (var column in entries)
                {
                    gram[row.Place][column.Place] += row.Chance * column.Chance / (largest * largest);
                }
            }
        }

        return gram;
    }

    private static void Eliminate(double[][] matrix, int pivot)
    {
        double[] pivotRow = matrix[pivot];
        System.Numerics.Tensors.TensorPrimitives.Divide(pivotRow, pivotRow[pivot], pivotRow);
        foreach (double[] row in matrix.Where(row => row != pivotRow))
        {
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(pivotRow, -row[pivot], row, row);
        }
    }
}
