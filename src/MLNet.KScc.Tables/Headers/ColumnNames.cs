using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Headers;

/// <summary>Gives each column a unique name.</summary>
internal static class ColumnNames
{
    /// <summary>The headings for a header of one row. A blank or repeated name is replaced by a unique one.</summary>
    public static Heading[] Plain(string[] cells)
    {
        HashSet<string> typed = [.. cells.Select(cell => cell.Trim())],
            taken = [];
        var headings = new Heading[cells.Length];
        for (int j = 0; j < cells.Length; j++)
        {
            string name = cells[j].Trim();
            if (name == "" || !taken.Add(name))
                name = CellText.FreeName(name == "" ? $"column{j + 1}" : name, other =>
                    typed.Contains(other) || !taken.Add(other)
                );
            headings[j] = new Heading(cells[j]) { Name = name, PlainName = name };
        }

        return headings;
    }

    /// <summary>
    /// Makes unique the column names that come from a header of several rows, or from variable labels. Each column also
    /// has a name in <paramref name="plain"/>, from reading the header as a single row. Command-line flags and saved
    /// models may refer to a column by that name, so it is never given to a different column.
    /// </summary>
    public static Heading[] Joined(Heading[] joined, Heading[] plain)
    {
        var owners = plain.Select((heading, j) => (heading.Name, j)).ToDictionary();
        var wordings = joined.ToLookup(heading => heading.Typed);
        HashSet<string> taken = [];
        var headings = new Heading[joined.Length];
        for (int j = 0; j < joined.Length; j++)
        {
            var heading = joined[j];
            string wanted =
                heading.IsUnnamed ? $"column{j + 1}"
                : wordings[heading.Typed].Count() > 1 && heading.Code is { Length: > 0 } code && code != heading.Typed
                    ? $"{heading.Typed} ({code})"
                : heading.Typed;
            string name = CellText.FreeName(wanted, other =>
                owners.GetValueOrDefault(other, j) != j || !taken.Add(other)
            );
            headings[j] = heading with
            {
                Typed = heading.IsUnnamed ? "" : name,
                Name = name,
                PlainName = j < plain.Length ? plain[j].Name : name,
            };
        }

        return headings;
    }

    /// <summary>
    /// A notice that duplicate column names had a number appended, or nothing if there were no duplicates.
    /// </summary>
    public static IEnumerable<KSccNotice> Repeats(Heading[] headings)
    {
        var repeats = Array.FindAll(headings, heading => !heading.IsUnnamed && heading.Name != heading.Typed.Trim());
        if (repeats is not [var first, ..])
            yield break;
        var names = new NameList(headings.Select(heading => heading.Name));
        yield return new(
            NoticeKind.RepeatedNames,
            $"The name {names.Of(first.Typed.Trim())} occurs twice, so column {Array.IndexOf(headings, first) + 1} is called {names.Of(first.Name)}."
                + (repeats.Length > 1 ? $" {repeats.Length - 1} more column(s) got a number in the same way." : ""),
            repeats.Select(heading => heading.Name)
        );
    }
}
