namespace MLNet.KScc;

/// <summary>
/// Words the warning of values that a model never saw, for <c>CheckDrift</c> and for the scoring of a file alike.
/// </summary>
internal static class UnseenValues
{
    private const int MostColumns = 6;

    /// <param name="counts">How many such cells each column has.</param>
    /// <param name="allColumns">
    /// All the model's columns, so that a shortened name can be kept distinct from the others.
    /// </param>
    /// <returns>One notice, or none if no column has such cells.</returns>
    public static KSccNotice[] Notices(IEnumerable<KeyValuePair<string, long>> counts, IEnumerable<string> allColumns)
    {
        var found = counts.Where(count => count.Value > 0).OrderByDescending(count => count.Value).ToArray();
        if (found is [])
            return [];
        var names = new ShortNames(allColumns, 48);
        var some = found
            .Take(MostColumns)
            .Select(count => $"'{names[count.Key]}' has {count.Value} unseen value{(count.Value == 1 ? "" : "s")}");
        string more = found.Length > MostColumns ? $" and {found.Length - MostColumns} more" : "";
        string message =
            $"Column {string.Join(", ", some)}{more}, which training did not have. They favour no cluster.";
        return [new(NoticeKind.Unseen, message, found.Select(count => count.Key))];
    }
}
