using System.Globalization;

namespace BayesPS.Engine.Linear;

/// <summary>The second step in reading a formula: tokens into syntax, with R's precedence. Nothing is run.</summary>
internal sealed class FormulaParser
{
    private static readonly string[] NumberFunctions = ["log", "log10", "log2", "log1p", "sqrt", "exp", "scale", "I"];
    private static readonly string[] TermFunctions = ["factor", "poly", "ns", "offset"];

    // From the loosest to the tightest. Signs and powers bind tighter still.
    private static readonly string[] Precedence = ["+-", "*/", ":"];

    private readonly string formula;
    private readonly Func<string, int, string> resolve;
    private readonly List<Token> tokens;
    private int next;
    private int depth;

    // Within the response or a function's brackets, operators are arithmetic.
    private bool inArithmetic;

    private FormulaParser(string formula, Func<string, int, string> resolve)
    {
        this.formula = formula;
        this.resolve = resolve;
        tokens = FormulaTokens.Split(formula);
    }

    private Token Current => tokens[next];

    /// <summary>The two sides of a formula.</summary>
    /// <param name="formula">The text.</param>
    /// <param name="resolve">Gives the column that a name at a position stands for.</param>
    public static (Syntax Response, Syntax Predictors) Parse(string formula, Func<string, int, string> resolve)
    {
        var parser = new FormulaParser(formula, resolve);
        if (parser.IsAt("~") || !parser.tokens.Exists(token => token is { Kind: TokenKind.Symbol, Text: "~" }))
        {
            throw parser.Mistake("A formula is a response, a ~ and the predictors, as in 'Reaction ~ Days'.");
        }

        var response = parser.ReadArithmetic();
        parser.Expect("~");
        var predictors = parser.ReadChain(0);
        return parser.Current.Kind == TokenKind.End ? (response, predictors) : throw parser.Unexpected("an operator");
    }

    private Syntax ReadArithmetic()
    {
        bool outer = inArithmetic;
        inArithmetic = true;
        var expression = ReadChain(0);
        inArithmetic = outer;
        return expression;
    }

    private Syntax ReadChain(int level)
    {
        if (level == Precedence.Length)
        {
            return ReadSigned();
        }

        var first = ReadChain(level + 1);
        var rest = new List<(char, Syntax)>();
        while (Current.Kind == TokenKind.Symbol && Precedence[level].Contains(Current.Text, StringComparison.Ordinal))
        {
            if (inArithmetic && IsAt(":"))
            {
                throw Mistake("':' is not arithmetic. Multiply with *.");
            }

            char symbol = Take().Text[0];
            rest.Add((symbol, ReadChain(level + 1)));
        }

        return rest.Count == 0 ? first : new ChainSyntax(first, rest);
    }

    // Every cycle of the grammar passes through here, so this is where depth is counted.
    private Syntax ReadSigned()
    {
        if (++depth > FormulaLimits.MaxDepth)
        {
            string problem = $"The formula is nested deeper than the limit of {FormulaLimits.MaxDepth}.";
            throw new FormulaException(formula, Current.Position, problem, "FormulaTooLarge");
        }

        int position = Current.Position;
        Syntax result;
        if (Accept("-"))
        {
            result = new NegationSyntax(position, ReadSigned());
        }
        else if (Accept("+"))
        {
            result = ReadSigned();
        }
        else
        {
            result = ReadPrimary();
            if (Accept("^"))
            {
                result = new ChainSyntax(result, [('^', ReadSigned())]);
            }
        }

        depth--;
        return result;
    }

    private Syntax ReadPrimary()
    {
        var token = Current;
        if (token.Kind == TokenKind.Number)
        {
            return new NumberSyntax(token.Position, double.Parse(Take().Text, CultureInfo.InvariantCulture));
        }

        if (token.Kind is TokenKind.Name or TokenKind.QuotedName)
        {
            next++;
            return token.Kind == TokenKind.Name && Accept("(")
                ? ReadCall(token)
                : new NameSyntax(token.Position, resolve(token.Text, token.Position));
        }

        if (!inArithmetic && Accept("."))
        {
            return new DotSyntax(token.Position);
        }

        return Accept("(") ? ReadBracket(token.Position) : throw Unexpected("a column's name");
    }

    private Syntax ReadBracket(int position)
    {
        var inner = ReadChain(0);
        if (inArithmetic || !(IsAt("|") || IsAt("||")))
        {
            Expect(")");
            return new BracketSyntax(position, inner);
        }

        bool correlated = Take().Text == "|";
        var grouping = ReadChain(0);
        Expect(")");
        return new GroupSyntax(position, inner, grouping, correlated);
    }

    private CallSyntax ReadCall(Token name)
    {
        string function = FindFunction(name);
        var argument = ReadArithmetic();
        int? size = null;
        bool raw = false;
        string? baseline = null;
        while (Accept(","))
        {
            int position = Current.Position;
            switch (function, ReadOptionName())
            {
                case ("poly", null or "degree") or ("ns", null or "df") when size is null:
                    size = ReadSize();
                    break;
                case ("poly", "raw"):
                    raw = ReadTruth();
                    break;
                case ("factor", "baseline" or "ref"):
                    baseline = Current.Kind < TokenKind.Symbol ? Take().Text : throw Unexpected("a level");
                    break;
                default:
                    throw new FormulaException(formula, position, $"{function}() does not take this argument.");
            }
        }

        if (function is "poly" or "ns" && size is null)
        {
            throw Mistake($"{function}() needs its number of columns, as in {function}(x, 3).");
        }

        Expect(")");
        return new(name.Position, function, argument) { Size = size, Raw = raw, Baseline = baseline };
    }

    private string FindFunction(Token name)
    {
        string[] known = [.. NumberFunctions, .. TermFunctions];
        string? function = Array.Find(known, each => each.Equals(name.Text, StringComparison.OrdinalIgnoreCase));
        if (function is null)
        {
            string advice = name.Text switch
            {
                "cbind" => "Put the successes left of the ~, and name the trials with -Trials.",
                "Surv" => "Put the time left of the ~, and name the column that marks survivors with -Censored.",
                _ => $"The functions are {string.Join(", ", known)}. "
                    + "Put a column's name in backticks if it has brackets.",
            };
            throw new FormulaException(formula, name.Position, $"There is no function '{name.Text}'. {advice}");
        }

        if (inArithmetic && TermFunctions.Contains(function))
        {
            string problem = $"{function}() makes a term, so it cannot be the response or stand inside a function.";
            throw new FormulaException(formula, name.Position, problem);
        }

        return function;
    }

    private string? ReadOptionName()
    {
        if (Current.Kind != TokenKind.Name || tokens[next + 1] is not { Kind: TokenKind.Symbol, Text: "=" })
        {
            return null;
        }

        string name = Take().Text.ToLowerInvariant();
        next++;
        return name;
    }

    private int ReadSize()
    {
        bool whole = int.TryParse(Current.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int size);
        if (!whole || size is < 1 or > FormulaLimits.MaxBasisSize)
        {
            throw Unexpected($"a whole number from 1 to {FormulaLimits.MaxBasisSize}");
        }

        next++;
        return size;
    }

    private bool ReadTruth()
    {
        bool truth = Current.Text.ToUpperInvariant() switch
        {
            "TRUE" or "T" => true,
            "FALSE" or "F" => false,
            _ => throw Unexpected("TRUE or FALSE"),
        };
        next++;
        return truth;
    }

    private Token Take() => tokens[next++];

    private bool IsAt(string symbol) => Current.Kind == TokenKind.Symbol && Current.Text == symbol;

    private bool Accept(string symbol)
    {
        bool found = IsAt(symbol);
        next += found ? 1 : 0;
        return found;
    }

    private void Expect(string symbol)
    {
        if (!Accept(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    private FormulaException Unexpected(string wanted)
    {
        if (Current.Kind == TokenKind.End)
        {
            return Mistake($"The formula ends where {wanted} should come.");
        }

        string advice = Current switch
        {
            { Kind: TokenKind.Name } => " Put a name with spaces in backticks or double quotes.",
            { Text: "|" or "||" } => " A group term stands in brackets, as in 'y ~ x + (1 | Subject)'.",
            _ => "",
        };
        return Mistake($"'{Current.Text}' stands where {wanted} should.{advice}");
    }

    private FormulaException Mistake(string problem) => new(formula, Current.Position, problem);
}
