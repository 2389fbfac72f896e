using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BayesPS.Data;

/// <summary>Splits JSON text into marks, strings and bare words, passing over comments and Markdown's fences.</summary>
internal sealed class JsonTokens(TextLines text, string fileName) : IDisposable
{
    public const char End = '\0';

    private readonly char[] buffer = new char[1 << 15];
    private char[] token = new char[256];
    private int tokenLength;
    private int position;
    private int length;
    private long bufferOffset;
    private long lineOffset;
    private StringBuilder? copy;
    private int copyStart;

    public long Line { get; private set; } = text.Line + 1;

    /// <summary>How many characters have been passed.</summary>
    public long Offset => bufferOffset + position;

    /// <summary>The latest string, without its quotes and escapes, or the latest word.</summary>
    public ReadOnlySpan<char> Token => token.AsSpan(0, tokenLength);

    /// <summary>The first character of the next token, or <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public char Peek(bool atTopLevel = false)
    {
        while (true)
        {
            char next = Current();
            if (next is ' ' or '\t' or '\r' or '\n')
            {
                Take();
            }
            else if (next == '/' || (next is '#' or '`' && atTopLevel))
            {
                SkipComment();
            }
            else
            {
                return next;
            }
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

    /// <summary>Passes the character that <see cref="Peek"/> gave.</summary>
    public void Advance() => position++;

    /// <summary>Starts to keep the text that is passed, as it stands.</summary>
    public void StartCopy()
    {
        copy = new();
        copyStart = position;
    }

    public string EndCopy()
    {
        string copied = copy!.Append(buffer, copyStart, position - copyStart).ToString();
        copy = null;
        return copied;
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

    public void Expect(char mark)
    {
        if (Peek() != mark)
        {
            throw Invalid();
        }

        position++;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadString()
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
    public void ReadWord()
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
}
