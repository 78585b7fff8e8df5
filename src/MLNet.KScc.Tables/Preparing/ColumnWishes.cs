using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// <see cref="ColumnOptions"/> under the file's own names for its columns, checked for contradictions.
/// </summary>
internal sealed class ColumnWishes
{
    private readonly HashSet<string> _ignored;

    public ColumnWishes(TableFile file, ColumnOptions options)
    {
        Included = [.. options.Include.Select(file.FindColumn)];
        _ignored = [.. options.Ignore.Select(file.FindColumn)];
        Label = options.Label is null ? null : file.FindColumn(options.Label);
        Weight = options.Weight is null ? null : file.FindColumn(options.Weight);
        if (Label is not null && Label == Weight)
            throw new ArgumentException($"Column {CellText.Quote(Label)} cannot be both the label and the weight.");

        foreach (var (name, order) in options.Orders)
            Orders[file.FindColumn(name)] = [.. order];
        foreach (
            var (name, role) in options
                .Roles.Select(pair => (file.FindColumn(pair.Key), pair.Value))
                .Concat(Orders.Keys.Select(name => (name, ColumnRole.Ordered)))
        )
        {
            if (!Roles.TryAdd(name, role) && Roles[name] != role)
                throw new ArgumentException(
                    $"Column {CellText.Quote(name)} is given two roles: {Roles[name]} and {role}."
                );
            if (Exclusion(name) is { } reason)
                throw new ArgumentException(
                    $"Column {CellText.Quote(name)} is given a role, but is not clustered ({reason})."
                );
        }
    }

    public HashSet<string> Included { get; }

    public string? Label { get; }

    public string? Weight { get; }

    public Dictionary<string, ColumnRole> Roles { get; } = [];

    public Dictionary<string, string[]> Orders { get; } = [];

    /// <summary>Why the user's own choices keep a column from being clustered, if they do.</summary>
    public string? Exclusion(string name) =>
        name == Label ? "label"
        : name == Weight ? "weight"
        : _ignored.Contains(name) || (Included.Count > 0 && !Included.Contains(name)) ? "as asked"
        : null;
}
