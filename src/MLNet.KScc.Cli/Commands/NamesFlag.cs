using System.CommandLine;
using Microsoft.VisualBasic.FileIO;

namespace MLNet.KScc.Cli;

/// <summary><c>--names</c>: a line of CSV, so that a name in quotes may hold a comma.</summary>
internal sealed class NamesFlag(Command command)
{
    private readonly Option<string?> _names = command.Text("--names", "A,B,C", "A name for each cluster, in order.");

    public string[]? Value(ParseResult line)
    {
        if (line.GetValue(_names) is not { } text)
            return null;
        if (!text.Contains('"'))
            return text.Split(',');
        try
        {
            using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","] };
            return parser.ReadFields();
        }
        catch (MalformedLineException)
        {
            throw new UsageException("--names has an unclosed quote, or text after a closing one.");
        }
    }
}
