using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BayesPS.Data;

/// <summary>
/// Steps through JSON text, holding one value at a time. Unlike System.Text.Json it accepts the bare NaN and Infinity
/// that Python writes. It also passes over comments, trailing commas and Markdown's fences.
/// </summary>
internal sealed class JsonScanner(TextLines text, string fileName) : IDisposable
{
    public const char End = '\0';

    private const int MaxDepth = 64;
    private const int MaxCachedLabels = 4096;

    private readonly char[] buffer = new char[1 << 15];
    private readonly Dictionary<string, Cell> labels = [];
    private char[] token = new char[256];
    private int tokenLength;
    private int position;
    private int length;
    private long bufferOffset;
    private long lineOffset;
    private int depth;
    private bool afterValue;
    private StringBuilder? copy;
    private int copyStart;

    public long Line { get; private set; } = text.Line + 1;

    /// <summary>How many characters have been passed.</summary>
    public long Offset => bufferOffset + position;

    private ReadOnlySpan<char> Token => token.AsSpan(0, tokenLength);

    /// <summary>The first character of the next token, or <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public char Peek()
    {
        while (true)
        {
            char next = Current();
            if (next is ' ' or '\t' or '\r' or '\n')
            {
                Take();
            }
            else if (next == '/' || (next is '#' or '`' && depth == 0))
            {
                SkipComment();
            }
            else
            {
                return next;
            }
        }
    }

    /// <summary>Passes the bracket that opens the array or object at hand.</summary>
    public void Enter()
    {
        if (Peek() is not ('[' or '{') || depth == MaxDepth)
        {
            throw Invalid();
        }

        position++;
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
        Expect(':');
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
                if (!char.IsAsciiDigit(token[tokenLength - 1]))
                {
                    // Numbers that are not wanted are not parsed, but an unknown word is still an error.
                    ParseWord();
                }

                break;
        }
    }

    public DataException Invalid()
    {
        const string remedy = "Correct it, or check that the file is whole.";
        long character = Offset - lineOffset + 1;
        if (Current() == End)
        {
            long lastLine = character == 1 ? Line - 1 : Line;
            return new("InvalidJson", $"Line {lastLine} of {fileName} ends inside a JSON value. {remedy}");
        }

        return new("InvalidJson", $"Line {Line} of {fileName} is not valid JSON at character {character}. {remedy}");
    }

    public void Dispose() => text.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private char Current() => position < length || Refill() ? buffer[position] : End;

    private bool Refill()
    {
        copy?.Append(buffer, copyStart, length - copyStart);
        CheckLength(copy?.Length ?? 0);
        copyStart = 0;
        bufferOffset += length;
        position = 0;
        length = text.Read(buffer);
        return length > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private char Take()
    {
        char taken = Current();
        if (taken == End)
        {
            throw Invalid();
        }

        position++;
        if (taken == '\n' || (taken == '\r' && Current() != '\n'))
        {
            Line++;
            lineOffset = Offset;
        }

        return taken;
    }

    private void Expect(char mark)
    {
        if (Peek() != mark)
        {
            throw Invalid();
        }

        position++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveOn(char closer)
    {
        if (afterValue && Peek() != closer)
        {
            Expect(',');
        }

        afterValue = Peek() == closer;
        if (afterValue)
        {
            position++;
            depth--;
        }

        return !afterValue;
    }

    private void SkipComment()
    {
        bool startsWithSlash = Take() == '/';
        if (startsWithSlash && Current() == '*')
        {
            Take();
            bool closed = false;
            while (!closed)
            {
                closed = Take() == '*' && Current() == '/';
            }

            Take();
            return;
        }

        if (startsWithSlash && Current() != '/')
        {
            throw Invalid();
        }

        while (Current() is not ('\r' or '\n' or End))
        {
            position++;
        }
    }

    private string ReadNested()
    {
        copy = new();
        copyStart = position;
        SkipValue();
        string nested = copy.Append(buffer, copyStart, position - copyStart).ToString();
        copy = null;
        return nested;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadString()
    {
        Expect('"');
        tokenLength = 0;
        for (char letter = Current(); letter != '"'; letter = Current())
        {
            if (letter < ' ')
            {
                throw Invalid();
            }

            position++;
            Append(letter == '\\' ? ReadEscape() : letter);
        }

        position++;
        afterValue = true;
    }

    private char ReadEscape() => Take() switch
    {
        '"' => '"',
        '\\' => '\\',
        '/' => '/',
        'b' => '\b',
        'f' => '\f',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => ReadCodeUnit(),
        _ => throw Invalid(),
    };

    private char ReadCodeUnit()
    {
        ReadOnlySpan<char> digits = [Take(), Take(), Take(), Take()];
        bool isHex = ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out ushort code);
        return isHex ? (char)code : throw Invalid();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadWord()
    {
        tokenLength = 0;
        for (char next = Current(); char.IsAsciiLetterOrDigit(next) || next is '-' or '+' or '.'; next = Current())
        {
            position++;
            Append(next);
        }

        if (tokenLength == 0)
        {
            throw Invalid();
        }

        afterValue = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(char letter)
    {
        if (tokenLength == token.Length)
        {
            CheckLength(tokenLength + 1);
            Array.Resize(ref token, 2 * tokenLength);
        }

        token[tokenLength++] = letter;
    }

    private void CheckLength(int characters)
    {
        if (characters > Limits.LineLength)
        {
            throw new DataException(
                "LineTooLong",
                $"Line {Line} of {fileName} has a value longer than the limit of {Limits.LineLength >> 20} MB for one "
                + "cell. If it holds the table, move it to the top level of the document.");
        }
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
