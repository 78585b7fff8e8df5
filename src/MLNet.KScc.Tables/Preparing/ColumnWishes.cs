using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// The user's <see cref="ColumnOptions"/>, resolved to the file's column names and checked for contradictions. An
/// option that selects a column by its name wins over one that selects it by a pattern or a range.
/// </summary>
internal sealed class ColumnWishes
{
    /// <summary>The rank of a selection by a pattern or a range. A column that is not selected has rank 0.</summary>
    private const int RankByPattern = 1;

    /// <summary>The rank of a selection by the column's own name, which wins over a pattern.</summary>
    private const int RankByName = 2;

    /// <summary>Among the columns to describe, this selection means all that are not clustered.</summary>
    private const string TheRest = "*";

    private readonly TableSource _file;

    // Each of these maps a selected column to true if it was named, and to false if a pattern or range matched it.
    private readonly Dictionary<string, bool> _included;
    private readonly Dictionary<string, bool> _ignored;
    private readonly Dictionary<string, bool> _described;

    private readonly bool _describesTheRest;

    private readonly Dictionary<string, string[]> _ownMissing = [];
    private readonly HashSet<string> _withGivenRole = [];

    public ColumnWishes(TableSource file, ColumnOptions options)
    {
        _file = file;
        _included = Find(options.Include);
        _ignored = Find(options.Ignore);
        string[] described = [.. options.Describe.SelectMany(SplitOffTheRest)];
        _describesTheRest = described.Contains(TheRest) && file.Finder.NamedOrNull(TheRest) is null;
        _described = Find(_describesTheRest ? described.Except([TheRest]) : described);
        Options = options;
        Label = options.Label is null ? null : file.Finder.One(options.Label);
        Weight = options.Weight is null ? options.SheetWeight : file.Finder.One(options.Weight);
        if (Weight is null && options.UseDeclaredWeight == true)
        {
            Weight = file
                .Headings.Where(heading => heading.Declared.IsWeight)
                .Select(heading => heading.Name)
                .FirstOrDefault(name => name != Label && !_ignored.GetValueOrDefault(name) && !Keeps(name));
        }

        TookDeclaredWeight =
            options.Weight is null && Weight is not null && file.Finder.HeadingOf(Weight).Declared.IsWeight;
        Rules = FindMissingValues();
        Where =
        [
            .. from text in options.Where.Except(file.AppliedConditions)
            select WhereText.Parse(file, text, Rules, OwnMissing, Notices),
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

        FindRoles();
        file.RequireReadable(Needs, mayBeIgnored: true);
    }

    /// <summary>The options as they were given, for those that need no resolving.</summary>
    public ColumnOptions Options { get; }

    public string? Label { get; }

    public string? Weight { get; }

    /// <summary>
    /// Whether the weight column is the one that the file declares, rather than one that the user named.
    /// </summary>
    public bool TookDeclaredWeight { get; }

    public bool DetectsMissingValues => Options.DetectMissingValues == true;

    public bool DescribesDemographics => Options.DescribeDemographics == true && _included.Count == 0;

    /// <summary>Whether the columns that the rules leave out are to be described, where that makes sense.</summary>
    public bool DescribesOmitted => _describesTheRest && _included.Count == 0;

    public RowCondition[] Where { get; }

    /// <summary>The notices that arose when the <see cref="Where"/> conditions were parsed.</summary>
    public List<KSccNotice> Notices { get; } = [];

    public RowFold? Fold => _file.Fold;

    /// <summary>How texts are compared, and which of them mean a missing cell in every column.</summary>
    public TextRules Rules { get; }

    public Dictionary<string, ColumnRole> Roles { get; } = [];

    public Dictionary<string, string[]> Orders { get; } = [];

    /// <summary>Where the user's own bands start, for each column that has them. Such a column is numeric.</summary>
    public Dictionary<string, double[]> Cuts { get; } = [];

    /// <summary>The texts that mean a missing cell in a column, besides those of <see cref="Rules"/>.</summary>
    public string[] OwnMissing(string name) => _ownMissing.GetValueOrDefault(name, []);

    public void AddMissing(string name, IEnumerable<string> texts) =>
        _ownMissing[name] = [.. OwnMissing(name).Union(texts)];

    /// <summary>Whether the user asked for this very column, so that no rule may leave it out.</summary>
    public bool Keeps(string name) =>
        _included.GetValueOrDefault(name) || _described.GetValueOrDefault(name) || Options.Keep.Contains(name);

    /// <summary>Whether a column sheet says that a value, which would be taken as missing, is an answer.</summary>
    public bool IsRealValue(string name, string text) => Options.RealValues.Contains((name, Normalise(text)));

    /// <summary>Whether the column is the label, or serves a condition or a fold.</summary>
    public bool IsHelper(string name) =>
        name == Label || Tests(name) || _file.Finder.HeadingOf(name).Purpose is not null;

    /// <summary>Whether the options contradict the role that a column sheet gives a column, and so win.</summary>
    public bool Overrules(string name, string role)
    {
        bool isTaken = name == Label || (name == Weight && Options.Weight is not null);
        if (isTaken || _ignored.ContainsKey(name) || _file.Finder.HeadingOf(name).Purpose is not null)
            return true;
        return role switch
        {
            SheetWords.Cluster => _described.ContainsKey(name) || (_included.Count > 0 && !_included.ContainsKey(name)),
            SheetWords.Describe => _included.ContainsKey(name),
            SheetWords.Ignore => _included.ContainsKey(name) || _described.ContainsKey(name) || Roles.ContainsKey(name),
            _ => Keeps(name) || Roles.ContainsKey(name),
        };
    }

    /// <summary>Whether the user gave a column a role. Bands make it numeric, but do not ask for it to be clustered.</summary>
    public bool GivesRole(string name) => _withGivenRole.Contains(name);

    public bool IsLabelOrWeight(string name) => name == Label || name == Weight;

    /// <summary>Whether one of the <see cref="Where"/> conditions reads this column.</summary>
    public bool Tests(string name) => Where.Any(condition => condition.Column == name);

    /// <summary>Whether a fit has to read this column.</summary>
    public bool Needs(string name) => Exclusion(name) is null || IsLabelOrWeight(name) || Tests(name);

    public bool Describes(string name) => DescribedRank(name) is > 0 and int rank && rank >= Rank(_included, name);

    /// <summary>
    /// Why the user's own choices keep a column from being clustered or described, or null if they do not.
    /// </summary>
    public string? Exclusion(string name)
    {
        int wanted = Math.Max(Rank(_included, name), DescribedRank(name));
        bool isIgnored = Rank(_ignored, name) >= Math.Max(RankByPattern, wanted);
        return name switch
        {
            _ when name == Label => "label",
            _ when name == Weight => "weight",
            _ when isIgnored || (_included.Count > 0 && wanted == 0) => "as asked",
            _ when _file.Finder.HeadingOf(name).Purpose is { } purpose => purpose,
            _ when wanted < RankByName && !Roles.ContainsKey(name) && HasOneValue(name) => "where",
            _ => null,
        };
    }

    /// <summary>
    /// Whether a condition keeps only one value of the column, which leaves nothing in it to cluster by.
    /// </summary>
    private bool HasOneValue(string name) =>
        Where.Any(condition => condition is { IsNegated: false, Values.Count: 1 } && condition.Column == name);

    private static int Rank(Dictionary<string, bool> columns, string name) =>
        columns.TryGetValue(name, out bool byName) ? (byName ? RankByName : RankByPattern) : 0;

    private int DescribedRank(string name)
    {
        bool isInTheRest = _describesTheRest && _included.Count > 0 && !_included.ContainsKey(name);
        return Math.Max(Rank(_described, name), isInTheRest ? RankByPattern : 0);
    }

    /// <summary>Splits a list such as <c>age,*</c> into <see cref="TheRest"/> and the other selections.</summary>
    private IEnumerable<string> SplitOffTheRest(string selection) =>
        _file.Finder.NamedOrNull(selection) is null
            ? selection.Split(',').GroupBy(part => part == TheRest, (_, parts) => string.Join(',', parts))
            : [selection];

    private Dictionary<string, bool> Find(IEnumerable<string> selections)
    {
        Dictionary<string, bool> found = [];
        foreach (var (name, byName) in selections.SelectMany(_file.Finder.Select))
            found[name] = byName || found.GetValueOrDefault(name);
        return found;
    }

    /// <summary>
    /// Records the missing values that apply to single columns, and returns the rules that apply to all columns. If the
    /// user gave a missing value for all columns but it is a real value in some, it is recorded separately for each of
    /// the other columns instead.
    /// </summary>
    private TextRules FindMissingValues()
    {
        foreach (var (selection, texts) in Options.ColumnMissingValues)
        {
            // Missing values are meant for cells as typed, so skip columns that were computed by combining a person's
            // rows. The exception is a computed column selected by its own name, unless it is a question's mean answer.
            foreach (var (name, byName) in _file.Finder.Select(selection))
            {
                var heading = _file.Finder.HeadingOf(name);
                if (!heading.IsComputed || (byName && !heading.IsMeanOfAnswers))
                    AddMissing(name, texts);
            }
        }

        string[] general = [.. Options.MissingValues.Union([CellText.Null])];
        bool areDefault = Options.MissingValues.SequenceEqual(new ColumnOptions().MissingValues);

        // If 3 means "no answer", a mean of 3 is still a number. And a text that a file declares as one of a column's
        // values, such as NA for North America, is not missing there by default.
        IEnumerable<string> RealValues(Heading heading) =>
            heading.IsComputed
                ? general.Where(MayBeComputed)
                : general
                    .IntersectBy(areDefault ? heading.Declared.Values.Select(Normalise) : [], Normalise)
                    .Union(general.Where(text => areDefault && IsRealValue(heading.Name, text)));
        string[] notEverywhere = [.. _file.Headings.SelectMany(RealValues).Distinct()];
        foreach (var heading in _file.Headings)
        {
            // Cells of an SPSS or Stata file are read as their value labels. So if 99 is a missing value, its label,
            // such as "Refused", must be one too.
            var labels = OwnMissing(heading.Name).Concat(general).Select(heading.Declared.LabelOf).OfType<string>();
            AddMissing(heading.Name, labels.Concat(notEverywhere.Except(RealValues(heading))));
        }

        return new TextRules(Options.TextFolding, [.. general.Except(notEverywhere)]);
    }

    /// <summary>
    /// Whether a text could occur in a column computed from a person's several rows: a mean, a count, or a yes or no.
    /// </summary>
    private static bool MayBeComputed(string text) =>
        (CellText.TryParse(text, out double number) && double.IsFinite(number))
        || TextFolding.All.Normalise(text) is ResultNames.Chosen or "no";

    private string Normalise(string text) => Options.TextFolding.Normalise(text);

    private void FindRoles()
    {
        RoleWish[] given =
        [
            .. Options.Roles.Select(wish => new RoleWish(wish.Key, wish.Value)),
            .. Options.Orders.Select(wish => new RoleWish(wish.Key, ColumnRole.Ordered, Order: wish.Value)),
            .. Options.Cuts.Select(wish => new RoleWish(wish.Key, ColumnRole.Numeric, Cuts: wish.Value)),
        ];

        var named = Find(given.Select(wish => wish.Selection));
        foreach (var (selection, role, order, cuts) in given)
        {
            foreach (var (name, byName) in _file.Finder.Select(selection))
            {
                if (!byName && (named[name] || Exclusion(name) is not null))
                    continue;

                // Folding a person's rows into one made these yes/no columns from one original column. A role given to
                // that column has already shaped the fold, and does not apply to the columns that came from it.
                if (!byName && _file.Finder.HeadingOf(name) is { IsYesOrNo: true, FoldedFrom: { } source })
                {
                    if (role != ColumnRole.Ordered)
                        continue;
                    throw new ArgumentException(
                        $"Column {CellText.Name(source)} was folded into yes/no columns, which have no order."
                    );
                }

                if (cuts is null)
                    _withGivenRole.Add(name);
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
                if (cuts is not null && (byName || !Cuts.ContainsKey(name)))
                    Cuts[name] = [.. cuts];
            }
        }
    }

    private sealed record RoleWish(string Selection, ColumnRole Role, string[]? Order = null, double[]? Cuts = null);
}
