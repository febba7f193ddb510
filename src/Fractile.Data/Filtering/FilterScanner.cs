using System.Text;

namespace Fractile.Data;

internal enum TokenKind
{
    End,

    /// <summary>A bare word: a keyword, a column's name or a text.</summary>
    Word,
    Number,

    /// <summary>In single or double quotes.</summary>
    Text,

    /// <summary>In backticks or square brackets.</summary>
    Name,
    Symbol,
}

internal sealed class Token(TokenKind kind, string text, int position)
{
    public TokenKind Kind => kind;

    public string Text => text;

    public int Position => position;

    /// <summary>Whether this is the symbol, or the keyword in any letter case.</summary>
    public bool Is(string word) => kind is TokenKind.Word or TokenKind.Symbol && text.Equals(word, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Cuts a row filter into tokens.</summary>
internal static class FilterScanner
{
    private const string Symbols = "()=!<>,&|";
    private const string Openers = "'\"`[\u2018\u201C";
    private const string Closers = "'\"`]\u2019\u201D";

    public static List<Token> Scan(string expression)
    {
        expression = Accents.Compose(expression);
        var tokens = new List<Token>();
        for (int position = 0; position < expression.Length;)
        {
            int start = position;
            char first = expression[position];
            if (CellText.IsBlank(first))
            {
                position++;
            }
            else if (Openers.Contains(first))
            {
                string text = CellText.Trim(Unquote(expression, ref position)).ToString();
                tokens.Add(new Token(first is '`' or '[' ? TokenKind.Name : TokenKind.Text, text, start));
            }
            else if (Symbols.Contains(first))
            {
                position += expression.AsSpan(start, Math.Min(2, expression.Length - start)) is "==" or "!=" or "<=" or ">=" or "<>" or "&&" or "||" ? 2 : 1;
                tokens.Add(new Token(TokenKind.Symbol, expression[start..position], start));
            }
            else
            {
                while (position < expression.Length && !CellText.IsBlank(expression[position]) && !Symbols.Contains(expression[position])
                    && !Openers.Contains(expression[position]))
                {
                    position++;
                }

                string word = expression[start..position];
                tokens.Add(new Token(NumberText.TryParseTyped(word, out _) ? TokenKind.Number : TokenKind.Word, word, start));
            }
        }

        tokens.Add(new Token(TokenKind.End, "", expression.Length));
        return tokens;
    }

    /// <summary>The text up to the closing mark. A doubled mark stands for itself.</summary>
    private static string Unquote(string expression, ref int position)
    {
        int start = position++;
        char closer = Closers[Openers.IndexOf(expression[start])];
        var text = new StringBuilder();
        for (; position < expression.Length; position++)
        {
            if (expression[position] == closer && (++position == expression.Length || expression[position] != closer))
            {
                return text.ToString();
            }

            text.Append(expression[position]);
        }

        throw new FormatException($"The {expression[start]} at character {start + 1} is never closed.");
    }
}
