namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Formats column names for a notice: quoted, and shortened so that each still identifies its column among
/// <paramref name="all"/>.
/// </summary>
internal sealed class NameList(IEnumerable<string> all)
{
    private const int MostNames = 4;

    private readonly ShortNames _short = new(all, 48);

    public string Of(string name) => $"'{_short[name]}'";

    public string Of(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNames).Select(Of))
        + (names.Count > MostNames ? $" and {names.Count - MostNames} more" : "");
}
