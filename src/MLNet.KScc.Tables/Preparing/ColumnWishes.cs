using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// <see cref="ColumnOptions"/> under the file's own names for its columns, checked for contradictions. What is said of
/// a column by its name wins over what is said by a pattern or a range.
/// </summary>
internal sealed class ColumnWishes
{
    private readonly TableSource _file;

    // Each of these maps a selected column to true if it was named, and to false if a pattern or range matched it.
    private readonly Dictionary<string, bool> _included;
    private readonly Dictionary<string, bool> _ignored;
    private readonly Dictionary<string, bool> _described;

    public ColumnWishes(TableSource file, ColumnOptions options)
    {
        _file = file;
        (_included, _ignored, _described) = (Find(options.Include), Find(options.Ignore), Find(options.Describe));
        Normalising = options.TextFolding;
        MissingValues = [.. options.MissingValues.Union([CellText.Null])];
        RelativeRatings = options.RelativeRatings;
        Grading = (options.NumberOfGrades, options.GradeCuts, options.OrderedGrades);
        Label = options.Label is null ? null : file.Finder.One(options.Label);
        Weight = options.Weight is null ? null : file.Finder.One(options.Weight);
        if (Weight is null && options.UseDeclaredWeight == true)
        {
            Weight = file
                .Headings.Where(heading => heading.Declared.IsWeight)
                .Select(heading => heading.Name)
                .FirstOrDefault(name => name != Label && !_ignored.GetValueOrDefault(name) && !Keeps(name));
            TookDeclaredWeight = Weight is not null;
        }

        DescribesDemographics = options.DescribeDemographics == true && _included.Count == 0;
        DetectsMissingValues = options.DetectMissingValues == true;
        Where =
        [
            .. options.Where.Select(text =>
                file.Conditions.GetValueOrDefault(text) ?? WhereText.Parse(file, text, options, Notices)
            ),
        ];
        if (Label is not null && Label == Weight)
            throw new ArgumentException($"Column {CellText.Name(Label)} cannot be both the label and the weight.");
        foreach (var (name, _) in _described.Where(column => column.Value))
        {
            if (Exclusion(name) is { } reason)
                throw new ArgumentException(
                    $"Column {CellText.Name(name)} is to be described, but is left out ({reason})."
                );
        }

        foreach (var (selection, texts) in options.ColumnMissingValues)
        {
            foreach (string name in file.Finder.Select(selection).Select(found => found.Name))
                ColumnMissingValues[name] = [.. ColumnMissingValues.GetValueOrDefault(name, []).Union(texts)];
        }

        foreach (var heading in file.Headings)
        {
            string[] own = ColumnMissingValues.GetValueOrDefault(heading.Name, []);
            if (own.Concat(MissingValues).Select(heading.Declared.LabelOf).OfType<string>().ToArray() is [_, ..] labels)
                ColumnMissingValues[heading.Name] = [.. own.Union(labels)];
        }

        if (options.MissingValues.SequenceEqual(new ColumnOptions().MissingValues))
            KeepDeclaredValues();
        FindRoles(options);
    }

    public string? Label { get; }

    public string? Weight { get; }

    /// <summary>Whether the weight is the file's own choice, and not the user's.</summary>
    public bool TookDeclaredWeight { get; }

    public bool DetectsMissingValues { get; }

    public bool DescribesDemographics { get; }

    public bool RelativeRatings { get; }

    public RowCondition[] Where { get; }

    /// <summary>What the user should hear about the conditions.</summary>
    public List<KSccNotice> Notices { get; } = [];

    public RowFold? Fold => _file.Fold;

    public TextFolding Normalising { get; }

    public string[] MissingValues { get; private set; }

    public (int Grades, GradeCuts Cuts, bool Ordered) Grading { get; }

    public Dictionary<string, string[]> ColumnMissingValues { get; } = [];

    public Dictionary<string, ColumnRole> Roles { get; } = [];

    public Dictionary<string, string[]> Orders { get; } = [];

    /// <summary>Whether the user asked for this very column, so that no rule may leave it out.</summary>
    public bool Keeps(string name) => _included.GetValueOrDefault(name) || _described.GetValueOrDefault(name);

    public bool IsLabelOrWeight(string name) => name == Label || name == Weight;

    /// <summary>Whether a condition reads this column.</summary>
    public bool Tests(string name) => Where.Any(condition => condition.Column == name);

    public bool Describes(string name) => Rank(_described, name) is > 0 and int rank && rank >= Rank(_included, name);

    /// <summary>
    /// Why the user's own choices keep a column from being clustered or described, or null if they do not.
    /// </summary>
    public string? Exclusion(string name)
    {
        int wanted = Math.Max(Rank(_included, name), Rank(_described, name));
        return name == Label ? "label"
            : name == Weight ? "weight"
            : Rank(_ignored, name) >= Math.Max(1, wanted) || (_included.Count > 0 && wanted == 0) ? "as asked"
            : _file.Headings[_file.Schema[name].Index].Purpose is { } purpose ? purpose
            : wanted < 2 && !Roles.ContainsKey(name) && HasOneValue(name) ? "where"
            : null;
    }

    private bool HasOneValue(string name) =>
        Where.Any(condition => condition is { IsNegated: false, Values.Count: 1 } && condition.Column == name);

    private static int Rank(Dictionary<string, bool> columns, string name) =>
        columns.TryGetValue(name, out bool byName) ? (byName ? 2 : 1) : 0;

    private Dictionary<string, bool> Find(IEnumerable<string> selections)
    {
        Dictionary<string, bool> found = [];
        foreach (var (name, byName) in selections.SelectMany(_file.Finder.Select))
            found[name] = byName || found.GetValueOrDefault(name);
        return found;
    }

    /// <summary>
    /// A text that a file declares as one of a column's values, such as NA for North America, is not missing there by
    /// default. It is moved from the missing values of all columns to those of each column that does not declare it.
    /// </summary>
    private void KeepDeclaredValues()
    {
        IEnumerable<string> Declared(Heading heading) =>
            MissingValues.IntersectBy(heading.Declared.Values.Select(Normalise), Normalise);
        string[] moved = [.. _file.Headings.SelectMany(Declared).Distinct()];
        if (moved is [])
            return;
        foreach (var heading in _file.Headings)
            ColumnMissingValues[heading.Name] =
            [
                .. ColumnMissingValues.GetValueOrDefault(heading.Name, []).Union(moved.Except(Declared(heading))),
            ];
        MissingValues = [.. MissingValues.Except(moved)];
    }

    private string Normalise(string text) => Normalising.Normalise(text);

    private void FindRoles(ColumnOptions options)
    {
        List<(string Selection, ColumnRole Role, string[]? Order)> given = [];
        foreach (var (selection, role) in options.Roles)
            given.Add((selection, role, null));
        foreach (var (selection, order) in options.Orders)
            given.Add((selection, ColumnRole.Ordered, order));

        var named = Find(given.Select(wish => wish.Selection));
        foreach (var (selection, role, order) in given)
        {
            foreach (var (name, byName) in _file.Finder.Select(selection))
            {
                if (!byName && (named[name] || Exclusion(name) is not null))
                    continue;

                // The role of a folded column has had its effect on the fold.
                if (!byName && _file.Headings[_file.Schema[name].Index] is { IsYesOrNo: true, FoldedFrom: { } source })
                {
                    if (role != ColumnRole.Ordered)
                        continue;
                    throw new ArgumentException(
                        $"Column {CellText.Name(source)} was folded into yes/no columns, which have no order."
                    );
                }

                if (!Roles.TryAdd(name, role) && Roles[name] != role)
                    throw new ArgumentException(
                        $"Column {CellText.Name(name)} is given two roles: {Roles[name]} and {role}."
                    );
                if (Exclusion(name) is { } reason)
                    throw new ArgumentException(
                        $"Column {CellText.Name(name)} is given a role, but is not clustered ({reason})."
                    );
                if (order is not null)
                    Orders[name] = [.. order];
            }
        }
    }
}
