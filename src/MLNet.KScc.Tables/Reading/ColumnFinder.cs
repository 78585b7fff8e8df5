using System.Text;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// Finds the columns that a user means by a name, a pattern such as <c>Q*</c>, a range such as <c>Q1..Q9</c>, or a
/// comma-separated list of these. "Folding" here means merging each person's several rows into one row, which may drop
/// columns or derive new ones.
/// </summary>
/// <param name="headings">The columns.</param>
/// <param name="dropped">
/// How many of the last headings belong to columns that were dropped when each person's rows were merged into one. A
/// selection may name them without an error, but they are not selected.
/// </param>
internal sealed class ColumnFinder(Heading[] headings, int dropped = 0)
{
    /// <summary>The most commas that a name may contain and still be found in a list of names.</summary>
    private const int MaxCommas = 20;

    /// <summary>
    /// Lookups from a name to column positions, from the strictest to the loosest. Each comes with the function that
    /// turns a typed name into its key.
    /// </summary>
    private readonly Lazy<(ILookup<string, int> Columns, Func<string, string> Key)[]> _spellings = new(() =>
    {
        (ILookup<string, int>, Func<string, string>) By(Func<Heading, string> name, Func<string, string> key) =>
            (Enumerable.Range(0, headings.Length).ToLookup(j => key(name(headings[j]))), key);
        return
        [
            By(heading => heading.Name, text => text),
            By(heading => heading.PlainName, text => text),
            By(heading => heading.Declared.NameByLabel ?? heading.Name, text => text),
            By(heading => heading.PlainName, text => FormulaGuard.Remove(text).ToString()),
            By(heading => heading.Name, text => SavTexts.Label(text, SavTexts.MaxLabelBytes, Encoding.UTF8)),
            By(heading => heading.PlainName, text => TextFolding.All.Normalise(text)),
            By(heading => heading.Name, Loose),
        ];
    });

    /// <summary>
    /// The current name of the column that <paramref name="name"/> refers to. Patterns and ranges are not tried, since
    /// this looks up the literal names stored in a saved model.
    /// </summary>
    public string Named(string name) => HeadingOf(name).Name;

    /// <inheritdoc cref="Named"/>
    public Heading HeadingOf(string name) => headings[IndexOf(name)];

    /// <summary>The position, from 0, of the column that <see cref="Named"/> finds.</summary>
    public int IndexOf(string name) =>
        Place(name) is { } place && place < headings.Length - dropped ? place : throw NotFound(name);

    public string? NamedOrNull(string name) =>
        Place(name) is { } place && place < headings.Length - dropped ? headings[place].Name : null;

    public string One(string text) =>
        Match(text) switch
        {
            [var only] => NamedOrNull(only.Name)
                ?? throw new ArgumentException($"Column {CellText.Name(only.Name)} is not in the folded table."),
            [] => throw NotFound(text),
            var several => throw new ArgumentException(
                $"{CellText.Name(text)} fits {several.Length} columns, such as {CellText.Name(several[0].Name)} and "
                    + $"{CellText.Name(several[1].Name)}, but one is needed."
            ),
        };

    /// <summary>
    /// The columns that a selection means, each with whether it was given by its name rather than by a pattern or a
    /// range.
    /// </summary>
    public List<(string Name, bool ByName)> Select(string selection) =>
        Parse(selection).FindAll(found => NamedOrNull(found.Name) is not null);

    /// <summary>
    /// The columns that a selection means. A selection that matches nothing gives an empty result instead of an error,
    /// because it may name a column that exists only after each person's rows are merged into one.
    /// </summary>
    public IEnumerable<string> NamesIn(string selection)
    {
        try
        {
            return Select(selection).Select(found => found.Name).Distinct();
        }
        catch (ArgumentException)
        {
            return [];
        }
    }

    /// <summary>
    /// Whether a name refers to a single column, or to an original column from which folding derived new ones.
    /// </summary>
    public bool Has(string name) => Single(name) is not null || FoldedFrom(name) is not null;

    private List<(string Name, bool ByName)> Parse(string selection)
    {
        if (Place(selection) is { } whole)
            return [(headings[whole].Name, true)];

        // A column name may itself contain commas. So unless every comma-separated part matches a column, adjacent
        // parts are also tried joined together, longest first.
        string[] parts = selection.Split(',');
        int longest = parts.All(part => Match(part.Trim()).Length > 0) ? 1 : MaxCommas + 1;
        List<(string, bool)> found = [];
        for (int start = 0, count; start < parts.Length; start += count)
        {
            (string, bool)[] Joined() => Match(string.Join(',', parts, start, count).Trim());
            count = Math.Min(longest, parts.Length - start);
            while (count > 0 && Joined().Length == 0)
                count--;
            found.AddRange(count > 0 ? Joined() : throw NotFound(parts[start].Trim()));
        }

        return found;
    }

    /// <summary>
    /// Normalises a name so that it still matches when pasted from our output, where it is on one line and its control
    /// characters are escaped.
    /// </summary>
    private static string Loose(string text) =>
        TextFolding.All.Normalise(
            string.Concat(
                ShortNames
                    .OneLine(text.Replace(@"\u000a", " ").Replace(@"\u000d", " ").Replace(@"\u0009", " "))
                    .Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}")
            )
        );

    private int? Place(string name)
    {
        foreach (var (columns, key) in _spellings.Value)
        {
            if (columns[key(name)].ToArray() is [var only])
                return only;
        }

        return null;
    }

    private int[] Fitting(string pattern, string gap)
    {
        if (!pattern.Contains(gap, StringComparison.Ordinal))
            return [];
        pattern = Loose(pattern);
        return
        [
            .. _spellings
                .Value[^2..]
                .SelectMany(spelling => spelling.Columns)
                .Where(name => ShortNames.Matches(pattern, name.Key, gap))
                .SelectMany(name => name)
                .Distinct()
                .Order(),
        ];
    }

    private int? Single(string name) => Place(name) ?? (Fitting(name, ShortNames.Gap) is [var only] ? only : null);

    private (string Name, bool ByName)[] Match(string text) =>
        Single(text) is { } place
            ? [(headings[place].Name, true)]
            : Array.ConvertAll(FoldedFrom(text) ?? Range(text) ?? Fitting(text, "*"), j => (headings[j].Name, false));

    private int[]? FoldedFrom(string name)
    {
        bool IsFrom(int j) =>
            headings[j].FoldedFrom is { } source
            && (Loose(source) == Loose(name) || name.Equals(headings[j].Code, StringComparison.OrdinalIgnoreCase));
        return Enumerable.Range(0, headings.Length).Where(IsFrom).ToArray() is [_, ..] places ? places : null;
    }

    private int[]? Range(string text)
    {
        for (int dots = 1; dots + 2 < text.Length; dots++)
        {
            if (
                text[dots..(dots + 2)] != ".."
                || Single(text[..dots]) is not { } first
                || Single(text[(dots + 2)..]) is not { } last
            )
                continue;
            return first <= last
                ? [.. Enumerable.Range(first, last - first + 1)]
                : throw new ArgumentException(
                    $"The range {CellText.Name(text)} runs backwards: in the file, its end comes before its start."
                );
        }

        return null;
    }

    private ArgumentException NotFound(string text)
    {
        if (text.Split("..") is [{ Length: > 0 } from, [not '.', ..] to])
            text = Single(from) is null ? from : to;

        // Choose a name to suggest. People often type only a part of a long question, so a name that contains the typed
        // text is preferred to the nearest one by edit distance.
        string typed = Loose(text.Replace("*", "").Replace(ShortNames.Gap, ""));
        (bool, int) Distance(string name) =>
            Loose(name) is var loose && typed.Length > 5 && loose.Contains(typed, StringComparison.Ordinal)
                ? (false, loose.Length)
                : (true, Fastenshtein.Levenshtein.Distance(typed, loose));
        string nearest = headings.SelectMany(heading => (string[])[heading.Name, heading.PlainName]).MinBy(Distance)!;
        return new ArgumentException(
            $"The file has no column {(text.Contains('*') ? "like " : "")}{CellText.Name(text)}. "
                + $"The nearest name is {CellText.Name(nearest)}."
        );
    }
}
