using System.Globalization;
using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Steps through JSON text, holding one value at a time. Unlike System.Text.Json it accepts the bare NaN and Infinity
/// that Python writes. It also accepts trailing commas.
/// </summary>
internal sealed class JsonScanner(TextLines text, string fileName) : IDisposable
{
    public const char End = JsonTokens.End;

    private const int MaxDepth = 64;
    private const int MaxCachedLabels = 4096;

    private readonly JsonTokens tokens = new(text, fileName);
    private readonly Dictionary<string, Cell> labels = [];
    private int depth;
    private bool afterValue;

    public long Line => tokens.Line;

    /// <summary>How many characters have been passed.</summary>
    public long Offset => tokens.Offset;

    private ReadOnlySpan<char> Token => tokens.Token;

    /// <summary>The first character of the next token, or <see cref="End"/>.</summary>
    public char Peek() => tokens.Peek(atTopLevel: depth == 0);

    /// <summary>Passes the bracket that opens the array or object at hand.</summary>
    public void Enter()
    {
        if (Peek() is not ('[' or '{') || depth == MaxDepth)
        {
            throw Invalid();
        }

        tokens.Advance();
        depth++;
        afterValue = false;
    }

    /// <summary>Moves to an array's next item, or past its end.</summary>
    public bool NextItem() => MoveOn(']');

    /// <summary>Moves to the value of an object's next member, or past its end.</summary>
    /// <param name="key">The member's name, valid until the next step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextMember(out ReadOnlySpan<char> key)
    {
        key = default;
        if (!MoveOn('}'))
        {
            return false;
        }

        ReadString();
        tokens.Expect(':');
        key = Token;
        return true;
    }

    /// <summary>The name of an object's next member, or null at its end.</summary>
    public string? NextKey() => NextMember(out var key) ? key.ToString() : null;

    /// <summary>Reads the value at hand. An array or an object stays JSON text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cell ReadCell()
    {
        switch (Peek())
        {
            case '[' or '{':
                return new(CellKind.Text, 0, ReadNested());
            case '"':
                ReadString();
                return ParseLabel();
            default:
                ReadWord();
                return ParseWord();
        }
    }

    /// <summary>Reads the value at hand as a name, in which NA is not missing.</summary>
    public string? ReadText()
    {
        if (Peek() != '"')
        {
            return ReadCell().Text;
        }

        ReadString();
        return Token.ToString();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SkipValue()
    {
        switch (Peek())
        {
            case '[':
                Enter();
                while (NextItem())
                {
                    SkipValue();
                }

                break;
            case '{':
                Enter();
                while (NextMember(out _))
                {
                    SkipValue();
                }

                break;
            case '"':
                ReadString();
                break;
            default:
                ReadWord();
                if (!char.IsAsciiDigit(Token[^1]))
                {
                    // Numbers that are not wanted are not parsed, but an unknown word is still an error.
                    ParseWord();
                }

                break;
        }
    }

    public DataException Invalid() => tokens.Invalid();

    public void Dispose() => tokens.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveOn(char closer)
    {
        if (afterValue && Peek() != closer)
        {
            tokens.Expect(',');
        }

        afterValue = Peek() == closer;
        if (afterValue)
        {
            tokens.Advance();
            depth--;
        }

        return !afterValue;
    }

    private string ReadNested()
    {
        tokens.StartCopy();
        SkipValue();
        return tokens.EndCopy();
    }

    private void ReadString()
    {
        tokens.ReadString();
        afterValue = true;
    }

    private void ReadWord()
    {
        tokens.ReadWord();
        afterValue = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell ParseWord()
    {
        var invariant = CultureInfo.InvariantCulture;
        if (double.TryParse(Token, NumberStyles.Float, invariant, out double number))
        {
            // A long keeps the digits of an identifier that a double would round.
            bool mayLoseDigits = Math.Abs(number) >= 1e15;
            return mayLoseDigits && long.TryParse(Token, invariant, out long whole)
                ? Cell.Of((object)whole)
                : Cell.Of(number);
        }

        return Token switch
        {
            "null" => default,
            "true" => Cell.Of(true),
            "false" => Cell.Of(false),
            _ => throw Invalid(),
        };
    }

    /// <summary>A label that recurs is judged once and held once.</summary>
    private Cell ParseLabel()
    {
        if (labels.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Token, out var known))
        {
            return known;
        }

        string label = Token.ToString();
        var cell = CellText.Parse(label);
        if (labels.Count < MaxCachedLabels && label.Length < 256)
        {
            labels.Add(label, cell);
        }

        return cell;
    }
}
