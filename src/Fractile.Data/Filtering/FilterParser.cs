namespace Fractile.Data;

/// <summary>Parses a row filter by recursive descent. "not" binds tightest, then "and", then "or".</summary>
internal sealed class FilterParser(List<Token> tokens)
{
    private const int DeepestNesting = 100;
    private int next;
    private int depth;

    private Token Current => tokens[next];

    public static Condition Parse(string expression)
    {
        var parser = new FilterParser(FilterScanner.Scan(expression));
        Condition condition = parser.ParseAny();
        return parser.Current.Kind == TokenKind.End ? condition : throw parser.Expected("'and' or 'or'", "Put text with spaces or commas in quotes.");
    }

    private Condition ParseAny()
    {
        List<Condition> parts = [ParseAll()];
        while (Accept("or") || Accept("||") || Accept("|"))
        {
            parts.Add(ParseAll());
        }

        return parts.Count == 1 ? parts[0] : new Junction(parts, needsAll: false);
    }

    private Condition ParseAll()
    {
        List<Condition> parts = [ParseOne()];
        while (Accept("and") || Accept("&&") || Accept("&"))
        {
            parts.Add(ParseOne());
        }

        return parts.Count == 1 ? parts[0] : new Junction(parts, needsAll: true);
    }

    private Condition ParseOne()
    {
        if (++depth > DeepestNesting)
        {
            throw new FormatException($"The condition is nested more than {DeepestNesting} deep at character {Current.Position + 1}.");
        }

        Condition condition;
        if (Accept("not") || Accept("!"))
        {
            condition = new Negation(ParseOne());
        }
        else if (Accept("("))
        {
            condition = ParseAny();
            Require(")");
        }
        else
        {
            condition = ParseTest();
        }

        depth--;
        return condition;
    }

    private Condition ParseTest()
    {
        Token left = Operand("a column's name");
        if (Accept("is"))
        {
            bool isNegated = Accept("not");
            Require("missing");
            return NegatedIf(isNegated, new MissingTest(left.Text));
        }

        if (Current.Is("not") || Current.Is("in"))
        {
            bool isNegated = Accept("not");
            Require("in");
            return NegatedIf(isNegated, new Comparison(left.Text, Relation.Equal, ParseList()));
        }

        string sign = Current.Kind == TokenKind.Symbol ? Current.Text : "";
        if (sign is not ("=" or "==" or "!=" or "<>" or "<" or "<=" or ">" or ">="))
        {
            throw Expected("one of = != < <= > >= in", "Put a name with spaces in backticks or square brackets.");
        }

        next++;
        Token right = Operand("a value");
        bool isMirrored = left.Kind is TokenKind.Number or TokenKind.Text && right.Kind is TokenKind.Word or TokenKind.Name;
        (left, right) = isMirrored ? (right, left) : (left, right);
        Relation relation = sign is "=" or "==" or "!=" or "<>"
            ? Relation.Equal
            : (sign[0] == '<' != isMirrored ? Relation.Less : Relation.Greater) | (sign.Length == 2 ? Relation.Equal : 0);
        return NegatedIf(sign is "!=" or "<>", new Comparison(left.Text, relation, [right]));
    }

    private List<Token> ParseList()
    {
        Require("(");
        var values = new List<Token>();
        do
        {
            values.Add(Current.Kind == TokenKind.Name ? throw Expected("a number or a text") : Operand("a value"));
        }
        while (Accept(","));
        Require(")");
        return values;
    }

    private static Condition NegatedIf(bool isNegated, Condition condition) => isNegated ? new Negation(condition) : condition;

    // Oregon's OR and Indiana's IN are values where no keyword can stand; in lower case they more likely follow a forgotten one.
    private Token Operand(string what) =>
        Current.Kind is TokenKind.End or TokenKind.Symbol || (Current.Kind == TokenKind.Word && Current.Text is "and" or "or")
            ? throw Expected(what)
            : tokens[next++];

    private bool Accept(string word)
    {
        bool matches = Current.Is(word);
        next += matches ? 1 : 0;
        return matches;
    }

    private void Require(string word)
    {
        if (!Accept(word))
        {
            throw Expected($"'{word}'");
        }
    }

    private FormatException Expected(string what, string? advice = null) => new(Current.Kind == TokenKind.End
        ? $"Expected {what} at character {Current.Position + 1}, where the condition ends."
        : $"Expected {what} at character {Current.Position + 1}, but found {Messages.Quote(Current.Text)}. {advice}".TrimEnd());
}
