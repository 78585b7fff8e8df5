namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// A survey platform, known by the columns that it adds to an export. Each list has names between bars. A name
/// matches whatever its case, spaces and punctuation; one with a <c>*</c> is a pattern, in which these count,
/// and so does case if it starts with the <c>*</c>.
/// </summary>
/// <param name="name">The platform's name.</param>
/// <param name="marks">Its columns whose names few other tables have.</param>
/// <param name="others">Its columns whose names any table may have.</param>
internal sealed class Platform(string name, string marks, string others)
{
    private readonly Names _marks = new(marks);
    private readonly Names _others = new(others);

    public string Name => name;

    /// <summary>Another way to know its exports, by their columns' names.</summary>
    public Func<string[], bool>? IsSure { get; init; }

    /// <summary>Another way to know one of its columns, among all of an export's.</summary>
    public Func<string, Heading[], bool>? AlsoOwns { get; init; }

    public bool Owns(string column) => _marks.Have(column) || _others.Have(column);

    /// <summary>Two of its marks show it, and so does one with two of its other columns.</summary>
    public bool Wrote(string[] columns) =>
        (columns.Count(_marks.Have) is > 0 and int found && (2 * found) + columns.Count(_others.Have) >= 4)
        || IsSure?.Invoke(columns) == true;

    /// <summary>A question that has a code is none of the platform's columns, whatever its wording.</summary>
    public Heading[] Mark(Heading[] headings) =>
        Array.ConvertAll(headings, heading =>
            Owns(heading.Code ?? heading.Name) || AlsoOwns?.Invoke(heading.Name, headings) == true
                ? heading with
                {
                    IsBookkeeping = true,
                }
                : heading
        );

    /// <summary>A list of names.</summary>
    public sealed class Names
    {
        private readonly HashSet<string> _keys = [];
        private readonly List<string> _patterns = [];

        public Names(string list)
        {
            foreach (
                string entry in list.Split(
                    ['|', '\n'],
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                )
            )
            {
                if (entry.Contains('*'))
                    _patterns.Add(entry);
                else
                    _keys.Add(Key(entry));
            }
        }

        /// <summary>Of <c>code. text</c>, as LimeSurvey may write a name, the code is enough.</summary>
        public bool Have(string column) =>
            _keys.Contains(Key(column))
            || (column.IndexOf(". ", StringComparison.Ordinal) is > 0 and int end && _keys.Contains(Key(column[..end])))
            || _patterns.Exists(pattern =>
                pattern[0] == '*'
                    ? ShortNames.Matches(pattern, column, "*")
                    : ShortNames.Matches(pattern.ToUpperInvariant(), column.ToUpperInvariant(), "*")
            );

        /// <summary>
        /// A leading underscore counts, as Kobo's mark. R puts an X before it, and spells out a byte-order mark.
        /// </summary>
        private static string Key(string name)
        {
            name = name.Replace("X.U.FEFF.", "").Replace("ï..", "").Replace("ï»¿", "");
            name = name.StartsWith("X_", StringComparison.Ordinal) ? name[1..] : name;
            var key = new System.Text.StringBuilder(name is ['_' or '#', ..] ? name[..1] : "");
            foreach (char c in name)
            {
                if (char.IsLetterOrDigit(c))
                    key.Append(char.ToLowerInvariant(c));
            }

            return key.ToString();
        }
    }
}
