namespace MLNet.KScc.Tables.Preparing;

/// <summary>The notes on a table: one for each kind of thing, however many columns it concerns.</summary>
internal sealed class NoteList(TableFile file)
{
    private readonly List<Note> _notes = [.. file.Notes.Select(text => new Note("", text, "", []))];

    public NameList Names { get; } = new(file.Headings.Select(heading => heading.Name));

    public void Add(string text, string kind = "") => _notes.Add(new Note(kind, text, "", []));

    public void Remove(string kind) => _notes.RemoveAll(note => note.Kind == kind);

    /// <summary>Tells of the first column of a kind in full, and only names the later ones.</summary>
    public void Add(string kind, string column, Func<string, string> fact, string advice = "")
    {
        if (_notes.Find(note => note.Kind == kind) is { } first)
            first.More.Add(column);
        else
            _notes.Add(new Note(kind, fact(Names.Of(column)), advice, []));
    }

    public List<string> ToList() =>
        _notes.ConvertAll(note =>
            note.Fact
            + (note.More.Count > 0 ? $" Likewise in {Names.Of(note.More)}." : "")
            + (note.Advice == "" ? "" : " " + note.Advice)
        );

    private sealed record Note(string Kind, string Fact, string Advice, List<string> More);
}
