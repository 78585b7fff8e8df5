namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Joins the elements of an array value from JSON or Parquet into one cell, such as <c>tea;ale</c>. The separator is
/// the first of semicolon, bar and line feed that occurs in no element anywhere in the column.
/// </summary>
internal sealed class ListJoiner
{
    private const string Separators = ";|\n";

    private readonly List<char> _free = [.. Separators];

    public char Separator => _free.FirstOrDefault(Separators[0]);

    /// <summary>
    /// Rules out the separators that an element contains. Call it for every element in the column before joining any.
    /// </summary>
    public void See(string item) => _free.RemoveAll(item.Contains);

    public string Join(IEnumerable<string> items) => string.Join(Separator, items);
}
