namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Joins the items of a stored list into one cell, with the first separator that occurs in none of the column's items.
/// </summary>
internal sealed class ListJoiner
{
    private const string Separators = ";|\n";

    private readonly List<char> _free = [.. Separators];

    /// <summary>Takes note of an item. All of a column's items must be seen before any are joined.</summary>
    public void See(string item) => _free.RemoveAll(item.Contains);

    public string Join(IEnumerable<string> items) => string.Join(_free.FirstOrDefault(Separators[0]), items);
}
