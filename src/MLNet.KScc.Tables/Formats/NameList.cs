namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Formats column names for a notice: quoted, and shortened so that each still identifies its column among
/// <paramref name="all"/>.
/// </summary>
internal sealed class NameList(IEnumerable<string> all)
{
    private const int MaxListedNames = 4;
    private const int MaxNameWidth = 48;

    private readonly ShortNames _short = new(all, MaxNameWidth);

    public string Of(string name) => $"'{_short[name]}'";

    public string Of(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MaxListedNames).Select(Of))
        + (names.Count > MaxListedNames ? $" and {names.Count - MaxListedNames} more" : "");
}
