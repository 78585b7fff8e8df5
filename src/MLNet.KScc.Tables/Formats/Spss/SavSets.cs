using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads SPSS's multiple-response sets. A set is a line of text with its name, its kind, its label and its variables,
/// such as <c>$pets=D1 1 8 Own pets cat dog</c>. Kind C holds categories. Kinds D and E are tick boxes, and give the
/// value that counts as a tick. That value and the label each follow their length in bytes.
/// </summary>
internal static partial class SavSets
{
    /// <summary>
    /// Gives each variable the first set that lists it. A malformed line is passed over, as the values do not need it.
    /// </summary>
    public static void Assign(IEnumerable<byte[]> records, List<SavVariable> variables, Encoding encoding)
    {
        string Decode(string raw) => encoding.GetString(Encoding.Latin1.GetBytes(raw)).Trim(' ', '\0');

        // SPSS lists short names, and some other writers long ones.
        var byName = variables
            .Select(variable => (Name: encoding.GetString(variable.ShortName).TrimEnd(' ', '\0'), variable))
            .Concat(variables.Select(variable => (variable.Name, variable)))
            .ToLookup(named => named.Name, named => named.variable, StringComparer.OrdinalIgnoreCase);
        foreach (string line in records.SelectMany(record => Encoding.Latin1.GetString(record).Split('\n')))
        {
            var start = NameAndKind().Match(line);
            string rest = line[start.Length..];
            bool areBoxes = !start.Groups["categories"].Success;
            string? tick = areBoxes ? TakeCounted(ref rest) : "";
            if (!start.Success || tick is null || TakeCounted(ref rest) is not { } label)
                continue;

            SavVariable[] members =
            [
                .. Decode(rest).Split(' ').SelectMany(name => byName[name].Take(1)).Where(one => one.Set is null),
            ];
            string question = Decode(label) is [_, ..] worded ? worded : Decode(start.Groups["name"].Value);
            var set = new ResponseSet(question, areBoxes);
            foreach (var member in members.Length > 1 ? members : [])
                member.Join(set, Decode(tick));
        }
    }

    /// <summary>
    /// Takes a length, a space and so many bytes from the front of a text. Returns null if it has none.
    /// </summary>
    private static string? TakeCounted(ref string rest)
    {
        if (
            rest.TrimStart(' ').Split(' ', 2) is not [var digits, var after]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int length)
            || length > after.Length
        )
            return null;
        rest = after[length..];
        return after[..length];
    }

    [GeneratedRegex(@"^\$?(?<name>[^=]+)=((?<categories>C)|D|E 11? )")]
    private static partial Regex NameAndKind();
}
