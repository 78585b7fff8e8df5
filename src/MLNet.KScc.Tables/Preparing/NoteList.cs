using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Gathers the notices on a table: one of each kind, however many columns it concerns.</summary>
internal sealed class NoteList(TableSource file)
{
    /// <summary>A column's name in a suggested flag is shortened to this width.</summary>
    private const int MaxWidthInFlag = 44;

    /// <summary>
    /// Each notice, with the further columns to which it also applies, and the advice that ends its message.
    /// </summary>
    private readonly List<(KSccNotice Fact, List<string> More, string Advice)> _notes =
    [
        .. file.Notices.Select(notice => (notice, new List<string>(), "")),
    ];

    private readonly ShortNames _inFlags = new(file.Headings.Select(heading => heading.Name), MaxWidthInFlag);

    public NameList Names { get; } = new(file.Headings.Select(heading => heading.Name));

    /// <summary>
    /// Shortens a column's name for use in a suggested flag, but only so far that the flag still finds the column.
    /// </summary>
    public string InFlag(string column) => _inFlags[column];

    public void Add(string kind, string message, IEnumerable<string>? columns = null, Remedy? remedy = null) =>
        _notes.Add((new(kind, message, columns, remedy), [], ""));

    public void Add(KSccNotice notice) => _notes.Add((notice, [], ""));

    /// <summary>
    /// Adds a notice about a column. If there already is one of this kind, the column's name is only appended to it.
    /// </summary>
    /// <param name="kind">One of <see cref="NoticeKind"/>.</param>
    /// <param name="column">The column's name in the file.</param>
    /// <param name="fact">Makes the notice's sentence, given the column's name shortened and in quotes.</param>
    /// <param name="advice">A sentence to end the message with.</param>
    /// <param name="remedy">The flag of <c>kscc</c> that carries out the advice.</param>
    public void AddForColumn(
        string kind,
        string column,
        Func<string, string> fact,
        string advice = "",
        Remedy? remedy = null
    )
    {
        if (_notes.Find(note => note.Fact.Kind == kind).More is { } more)
            more.Add(column);
        else
            _notes.Add((new(kind, fact(Names.Of(column)), [column], remedy), [], advice));
    }

    public void Remove(string kind) => _notes.RemoveAll(note => note.Fact.Kind == kind);

    public KSccNotice[] ToArray() =>
        [
            .. from note in _notes
            let likewise = note.More.Count > 0 ? $" Likewise in {Names.Of(note.More)}." : ""
            let message = note.Fact.Message + likewise + (note.Advice == "" ? "" : " " + note.Advice)
            select new KSccNotice(note.Fact.Kind, message, [.. note.Fact.Columns, .. note.More], note.Fact.RemedyFlags),
        ];
}
