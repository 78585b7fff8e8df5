using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The words of one line of an ARFF file. Commas and spaces stand between words, a word in single or double quotes may
/// hold anything, and % starts a comment.
/// </summary>
internal sealed class ArffLine(string text, long number)
{
    private int _at;

    public long Number => number;

    public bool AtEnd
    {
        get
        {
            while (_at < text.Length && IsGap(text[_at]))
                _at++;
            return _at == text.Length || text[_at] == '%';
        }
    }

    public InvalidDataException Fault(string what) => new($"Line {number} of the ARFF file {what}.");

    /// <summary>Consumes the given character if it comes next, and returns whether it did.</summary>
    public bool Takes(char mark)
    {
        bool found = !AtEnd && text[_at] == mark;
        _at += found ? 1 : 0;
        return found;
    }

    /// <summary>The next word, without its quotes and escapes.</summary>
    /// <param name="expected">What the word is, for the error if there is none.</param>
    public string Word(string expected)
    {
        if (AtEnd || text[_at] is '{' or '}')
            throw Fault($"lacks {expected}");
        if (text[_at] is '\'' or '"')
            return Quoted(text[_at++]);
        int start = _at;
        while (_at < text.Length && !IsGap(text[_at]) && text[_at] is not ('{' or '}' or '%'))
            _at++;
        return text[start.._at];
    }

    /// <summary>The next value, or null for the missing one, which is a ? without quotes.</summary>
    public string? Value()
    {
        bool isBare = !AtEnd && text[_at] == '?';
        return Word("a value") is var word && isBare && word == "?" ? null : word;
    }

    private static bool IsGap(char next) => next is <= ' ' or ',';

    private string Quoted(char quote)
    {
        var word = new StringBuilder();
        while (_at < text.Length)
        {
            char next = text[_at++];
            if (next == quote)
                return word.ToString();
            if (next == '\\' && _at < text.Length)
                next = text[_at++] switch
                {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    var itself => itself,
                };
            word.Append(next);
        }

        throw Fault("has an unclosed quote");
    }
}
