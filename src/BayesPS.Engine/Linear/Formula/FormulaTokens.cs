using System.Globalization;

namespace BayesPS.Engine.Linear;

internal enum TokenKind
{
    Name,
    QuotedName,
    Number,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Position);

/// <summary>The first step in reading a formula: text into names, numbers and symbols.</summary>
internal static class FormulaTokens
{
    private const string Symbols = "~+-*/:^(),=|";

    /// <summary>The tokens, the last of which is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Split(string formula)
    {
        if (formula.Length > FormulaLimits.MaxLength)
        {
            string problem = $"The formula is longer than the limit of {FormulaLimits.MaxLength:N0} characters. "
                + "A dot stands for all the other columns.";
            throw new FormulaException(formula, FormulaLimits.MaxLength, problem, "FormulaTooLarge");
        }

        var tokens = new List<Token>();
        int position = 0;
        while (position < formula.Length)
        {
            if (char.IsWhiteSpace(formula[position]))
            {
                position++;
                continue;
            }

            var token = Read(formula, position);
            tokens.Add(token);
            position += token.Text.Length + (token.Kind == TokenKind.QuotedName ? 2 : 0);
        }

        tokens.Add(new(TokenKind.End, "", formula.Length));
        return tokens;
    }

    private static Token Read(string formula, int start)
    {
        char first = formula[start];
        if (first is '`' or '"' or '\'')
        {
            int close = formula.IndexOf(first, start + 1);
            if (close < 0)
            {
                throw new FormulaException(formula, start, $"The quote {first} is never closed.");
            }

            return new(TokenKind.QuotedName, formula[(start + 1)..close], start);
        }

        if (Symbols.Contains(first, StringComparison.Ordinal))
        {
            int length = formula.AsSpan(start).StartsWith("||") ? 2 : 1;
            return new(TokenKind.Symbol, formula.Substring(start, length), start);
        }

        if (!IsNamePart(first))
        {
            string problem = $"'{first}' has no meaning in a formula. If it is part of a column's name, "
                + "put the name in backticks or double quotes.";
            throw new FormulaException(formula, start, problem);
        }

        return ReadWord(formula, start);
    }

    private static Token ReadWord(string formula, int start)
    {
        int end = EndOfWord(formula, start);

        // The sign of an exponent, as in 1e-3, is part of the number.
        if (end < formula.Length && formula[end] is '+' or '-' && formula[end - 1] is 'e' or 'E')
        {
            int longer = EndOfWord(formula, end + 1);
            end = IsNumber(formula[start..longer]) ? longer : end;
        }

        string word = formula[start..end];
        if (word == ".")
        {
            return new(TokenKind.Symbol, word, start);
        }

        return new(IsNumber(word) ? TokenKind.Number : TokenKind.Name, word, start);
    }

    private static int EndOfWord(string formula, int start)
    {
        int end = start;
        while (end < formula.Length && IsNamePart(formula[end]))
        {
            end++;
        }

        return end;
    }

    private static bool IsNumber(string word) =>
        (char.IsAsciiDigit(word[0]) || word[0] == '.')
        && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool IsNamePart(char letter) =>
        char.IsLetterOrDigit(letter) || char.IsSurrogate(letter) || letter is '_' or '.'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
