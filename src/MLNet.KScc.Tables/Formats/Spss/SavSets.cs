using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads SPSS's multiple-response sets, which group the variables of one multiple-answer question. A set is a line of
/// text with its name, its kind, its label and its variables, such as <c>$pets=D1 1 8 Own pets cat dog</c>. In kind C,
/// each variable holds one chosen answer. In kinds D and E, each variable is a tick box, and the line also gives the
/// value that counts as a tick. That value and the label are each preceded by their length in bytes. In kind D a box is
/// named by its variable's label, and in kind E by the value label of the tick value. A kind written as <c>E 11</c>
/// means that the set takes its label from its first labelled variable.
/// </summary>
internal static partial class SavSets
{
    /// <summary>
    /// Puts each variable into the first set that lists it. A malformed line is skipped, since the variables' values
    /// can be read without it.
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
            if (members.Length < 2)
                continue;
            string[] wordings =
            [
                Decode(label),
                .. start.Groups["labelOfVariable"].Success ? members.Select(member => member.LabelText) : [],
                Decode(start.Groups["name"].Value),
            ];
            var set = new ResponseSet(wordings.FirstOrDefault(wording => wording != "", ""), areBoxes);
            foreach (var member in members)
                member.Join(set, Decode(tick));
            if (!areBoxes)
                ShareLabels(members);
            else if (start.Groups["namedByTicks"].Success)
                NameByTicks(members);
        }
    }

    /// <summary>
    /// Copies value labels from the set's variable with the most labels to those with fewer. The variables of a kind C
    /// set use the same codes, but often only the first of them has the labels.
    /// </summary>
    private static void ShareLabels(SavVariable[] members)
    {
        var lender = members.MaxBy(member => member.LabelCount)!;
        foreach (var member in members.Where(member => member.LabelCount < lender.LabelCount))
            member.BorrowLabels(lender);
    }

    /// <summary>
    /// Names each box by the value label of its tick. If those labels are missing or repeat, as when all are "Yes",
    /// they cannot tell the boxes apart, and the variables keep their own names.
    /// </summary>
    private static void NameByTicks(SavVariable[] boxes)
    {
        if (boxes.Select(box => box.TickLabel).Where(label => label != "").Distinct().Count() == boxes.Length)
            Array.ForEach(boxes, box => box.Option = box.TickLabel);
    }

    /// <summary>
    /// Removes a length, a space and that many bytes from the front of a text, and returns those bytes. Returns null if
    /// the text does not start that way.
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

    [GeneratedRegex(@"^\$?(?<name>[^=]+)=((?<categories>C)|D|(?<namedByTicks>E) 1(?<labelOfVariable>1)? )")]
    private static partial Regex NameAndKind();
}
