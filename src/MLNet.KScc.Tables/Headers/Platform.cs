namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// A survey platform, which is recognised by the columns that it adds to an export. Both lists of column names are
/// separated by bars or line breaks. A plain name is matched ignoring case, spaces and punctuation. A name with a
/// <c>*</c> is a wildcard pattern, in which spaces and punctuation matter. A pattern that starts with <c>*</c> is also
/// case-sensitive.
/// </summary>
/// <param name="name">The platform's name.</param>
/// <param name="marks">The platform's columns with distinctive names, which other tables seldom have.</param>
/// <param name="others">The platform's columns with common names, such as <c>Status</c>.</param>
internal sealed class Platform(string name, string marks, string others)
{
    private readonly Names _marks = new(marks);
    private readonly Names _others = new(others);

    public string Name => name;

    /// <summary>A further test that recognises the platform's exports, given the names of all columns.</summary>
    public Func<string[], bool>? IsSure { get; init; }

    /// <summary>A further test for whether the platform added a column, given its name and all headings.</summary>
    public Func<string, Heading[], bool>? AlsoOwns { get; init; }

    /// <summary>Whether a name is that of a column which the platform adds.</summary>
    public bool Owns(string column) => _marks.Have(column) || _others.Have(column);

    /// <summary>
    /// Whether a file with these columns is the platform's export. It takes two distinctive names, or one distinctive
    /// name and two common ones.
    /// </summary>
    public bool Wrote(string[] columns) =>
        (columns.Count(_marks.Have) is > 0 and int found && (2 * found) + columns.Count(_others.Have) >= 4)
        || IsSure?.Invoke(columns) == true;

    /// <summary>
    /// Marks the columns that the platform added, such as start times, as bookkeeping. A column with a short code such
    /// as <c>Q5</c> is matched by that code instead of its name, so that a real question titled "Status" is not
    /// mistaken for the platform's Status column.
    /// </summary>
    public Heading[] WithBookkeeping(Heading[] headings) =>
        Array.ConvertAll(headings, heading =>
            Owns(heading.Code ?? heading.Name) || AlsoOwns?.Invoke(heading.Name, headings) == true
                ? heading with
                {
                    IsBookkeeping = true,
                }
                : heading
        );

    /// <summary>A list of names and patterns to match column names against.</summary>
    public sealed class Names(string list)
    {
        private readonly HashSet<string> _keys = [.. Entries(list).Where(entry => !entry.Contains('*')).Select(Key)];
        private readonly List<string> _patterns = [.. Entries(list).Where(entry => entry.Contains('*'))];

        /// <summary>
        /// Whether the list has a name. LimeSurvey may write a name as <c>code. text</c>, and then the code is enough.
        /// </summary>
        public bool Have(string column) =>
            _keys.Contains(Key(column))
            || (column.IndexOf(". ", StringComparison.Ordinal) is > 0 and int end && _keys.Contains(Key(column[..end])))
            || _patterns.Exists(pattern =>
                pattern[0] == '*'
                    ? ShortNames.Matches(pattern, column, "*")
                    : ShortNames.Matches(pattern.ToUpperInvariant(), column.ToUpperInvariant(), "*")
            );

        private static string[] Entries(string list) =>
            list.Split(['|', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        /// <summary>
        /// Reduces a name to its letters and digits, in lower case. A leading _ or # is kept, because the platforms
        /// Kobo and Typeform use it to mark their own columns. Two artefacts of files that passed through R are
        /// removed: an X before a leading underscore, and a garbled byte-order mark such as <c>X.U.FEFF.</c>.
        /// </summary>
        private static string Key(string name)
        {
            name = name.Replace("X.U.FEFF.", "").Replace("ï..", "").Replace("ï»¿", "");
            name = name.StartsWith("X_", StringComparison.Ordinal) ? name[1..] : name;
            return (name is ['_' or '#', ..] ? name[..1] : "")
                + string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        }
    }
}
