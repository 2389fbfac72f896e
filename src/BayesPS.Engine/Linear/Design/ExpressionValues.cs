using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>Computes a formula's arithmetic and functions over the rows of a frame.</summary>
/// <param name="frame">The rows.</param>
/// <param name="constants">
/// What functions such as <c>scale</c> have learnt from the fitted rows, by the key of the call. A call that is not
/// there yet learns from these rows and is added.
/// </param>
internal sealed class ExpressionValues(ModelFrame frame, Dictionary<string, double[]> constants)
{
    /// <summary>A finite value a row. The array may be the frame's own, and must not be changed.</summary>
    public double[] Of(Syntax expression)
    {
        double[] values = expression switch
        {
            NameSyntax name => NumbersOf(frame.Require(name.Name)),
            NumberSyntax number => [.. Enumerable.Repeat(number.Value, frame.Rows)],
            NegationSyntax negation => Array.ConvertAll(Of(negation.Operand), value => -value),
            BracketSyntax bracket => Of(bracket.Inner),
            ChainSyntax chain => OfChain(chain),
            _ => OfCall((CallSyntax)expression),
        };
        RequireFinite(expression, values);
        return values;
    }

    /// <summary>
    /// The columns of a term's numeric part: several for <c>poly</c> and <c>ns</c>, and otherwise one.
    /// </summary>
    public double[][] ColumnsOf(Syntax part)
    {
        if (part is not CallSyntax { Size: { } size } call)
        {
            return [Of(part)];
        }

        double[] x = Of(call.Argument);
        double[][] columns = call switch
        {
            { Raw: true } =>
                [.. Enumerable.Range(1, size).Select(power => Array.ConvertAll(x, v => Math.Pow(v, power)))],
            { Function: "poly" } =>
                OrthogonalPolynomials.At(x, Learn(call, () => OrthogonalPolynomials.Learn(x, size, call.Label))),
            _ => NaturalSpline.At(x, Learn(call, () => NaturalSpline.Knots(x, size, call.Label))),
        };
        Array.ForEach(columns, column => RequireFinite(part, column));
        return columns;
    }

    private static double[] NumbersOf(Variable variable)
    {
        if (variable.Numbers is { } numbers)
        {
            return numbers;
        }

        var values = new double[variable.Count];
        for (int row = 0; row < values.Length; row++)
        {
            string label = variable.LabelAt(row);
            if (!bool.TryParse(label, out bool truth))
            {
                string problem = $"'{label}' is not a number, but the formula computes with this column.";
                throw new CellException(row, variable.Name, "NotANumber", problem);
            }

            values[row] = truth ? 1 : 0;
        }

        return values;
    }

    private static double[] CentreAndSpread(CallSyntax call, double[] x)
    {
        var (mean, spread) = ColumnMoments.Of(x);
        return spread > 0
            ? [mean, spread]
            : throw new BayesException("InvalidTransform", $"{call.Label} divides by zero: every row has one value.");
    }

    private double[] OfChain(ChainSyntax chain)
    {
        double[] result = [.. Of(chain.First)];
        foreach (var (symbol, operand) in chain.Rest)
        {
            double[] right = Of(operand);
            for (int row = 0; row < result.Length; row++)
            {
                result[row] = symbol switch
                {
                    '+' => result[row] + right[row],
                    '-' => result[row] - right[row],
                    '*' => result[row] * right[row],
                    '/' => result[row] / right[row],
                    _ => Math.Pow(result[row], right[row]),
                };
            }
        }

        return result;
    }

    private double[] OfCall(CallSyntax call)
    {
        double[] x = Of(call.Argument);
        if (call.Function == "scale")
        {
            double[] moments = Learn(call, () => CentreAndSpread(call, x));
            return Array.ConvertAll(x, value => (value - moments[0]) / moments[1]);
        }

        return call.Function switch
        {
            "log" => Array.ConvertAll(x, Math.Log),
            "log10" => Array.ConvertAll(x, Math.Log10),
            "log2" => Array.ConvertAll(x, Math.Log2),
            "log1p" => Array.ConvertAll(x, NearZero.Log1p),
            "sqrt" => Array.ConvertAll(x, Math.Sqrt),
            "exp" => Array.ConvertAll(x, Math.Exp),
            _ => x,
        };
    }

    private double[] Learn(CallSyntax call, Func<double[]> learn)
    {
        if (!constants.TryGetValue(call.Key, out double[]? learnt))
        {
            learnt = learn();
            constants[call.Key] = learnt;
        }

        return learnt;
    }

    private void RequireFinite(Syntax expression, double[] values)
    {
        int row = Array.FindIndex(values, value => !(Math.Abs(value) <= FormulaLimits.MaxMagnitude));
        if (row < 0)
        {
            return;
        }

        if (expression.Variables.FirstOrDefault() is not { } column)
        {
            throw new BayesException("InvalidTransform", $"{expression.Label} in the formula is not a usable number.");
        }

        string cause = expression switch
        {
            CallSyntax { Function: "log" or "log10" or "log2" or "log1p" } =>
                "is the logarithm of zero or of a negative number. Leave out such rows, or use log1p() for counts",
            CallSyntax { Function: "sqrt" } => "is the square root of a negative number. Leave out such rows",
            _ when double.IsFinite(values[row]) => "is too large to work with. Change the units",
            _ => "is not a finite number. Correct the value, or change the formula",
        };
        string value = frame.Require(column).LabelAt(row);
        throw new CellException(row, column, "InvalidTransform", $"at {value}, {expression.Label} {cause}.");
    }
}
