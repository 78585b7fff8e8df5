using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>The names of the columns that a model reads and writes.</summary>
internal sealed record ColumnNames(string[] Features, string? Weight, string Label, string Score, string Silhouette);

/// <summary>The options that decide a fit's result, after they have been checked. A model keeps them.</summary>
/// <param name="Names">The columns to read and to write.</param>
/// <param name="Search">The method and the range of k.</param>
/// <param name="Missing">What a missing cell means.</param>
/// <param name="ColumnWeights">
/// The column weights that the user gave, by column name. Weights that training sets for redundant columns are not
/// included.
/// </param>
internal sealed record TrainingPlan(
    ColumnNames Names,
    SearchSettings Search,
    MissingCells Missing,
    IReadOnlyDictionary<string, double> ColumnWeights
)
{
    /// <summary>Whether the options started from the recommended ones, whatever was changed afterwards.</summary>
    public bool IsAuto
    {
        get;
        init
        {
            field = value;
            Search = Search with { SavesEffort = value };
        }
    }

    public FitKind Kind => FitKind.Of(Search);

    /// <summary>
    /// The kind that the fit would have without a split. It decides how the rows are read, so that a split has the same
    /// rows, and so the same dimensions, as the fit that showed those.
    /// </summary>
    public FitKind UnsplitKind => FitKind.Of(Search.Method, Search.Criterion);

    /// <summary>A row is left out if it has fewer answers than this share of the median row's.</summary>
    public double MinAnswers { get; init; }

    public bool DiscountsRedundantColumns { get; init; }

    /// <inheritdoc cref="KSccTrainer.Options.KeepFlatRaters"/>
    public bool KeepsFlatRaters { get; init; }

    public bool SurveyWeights { get; init; }

    /// <summary>
    /// How many data sets the bootstrap likelihood-ratio test simulates. It is kept outside <see cref="Search"/>, so
    /// that the diagnostic checks, which reuse those settings to cluster samples, do not repeat the slow test.
    /// </summary>
    public int BootstrapDraws { get; init; }

    public static bool IsColumnWeight(double weight) =>
        weight is 0 or (>= Limits.LeastColumnWeight and <= Limits.ColumnWeight);

    /// <summary>
    /// Whether a slot holds the row weights and nobody asked to cluster them. A featurizer without column names encodes
    /// that column too, since it cannot know the trainer's options. Training and scoring both skip such a slot.
    /// </summary>
    public bool Skips(KeySlot slot) =>
        slot.Selection == Selection.Automatic && slot.Source == Names.Weight && !ColumnWeights.ContainsKey(slot.Source);

    /// <summary>
    /// The rule that leaves only the rows without any answer out of a latent class analysis. It admits every row for
    /// other kinds of fit, and if a blank may mean "no" in every column, since an empty row then says "none of these".
    /// </summary>
    /// <param name="slots">The encoded columns.</param>
    /// <param name="columns">Their weights.</param>
    /// <param name="narrow">If given, it removes the variables that are no answers from the rule.</param>
    public AnswerRule AnyAnswer(KeySlot[] slots, KeyColumn[] columns, Func<AnswerRule, AnswerRule>? narrow = null)
    {
        if (UnsplitKind is not SoftClassFit)
            return new([]);
        bool BlankMayMeanNo(int[] item) =>
            item is [var j]
            && (slots[j].IsSingleValued || (slots[j].Format.IsChoice && Missing != MissingCells.Ignore));
        var rule = new AnswerRule([]) { Items = Items(slots, columns) };
        rule = narrow?.Invoke(rule) ?? rule;
        return rule.Items.All(BlankMayMeanNo) ? new([]) : rule;
    }

    /// <summary>The clustered variables, as <see cref="AnswerRule.Items"/> lists them.</summary>
    public int[][] Items(KeySlot[] slots, KeyColumn[] columns)
    {
        var joints = Missing == MissingCells.Ignore ? JoinedSlots.Of(slots) : [];
        var used = Enumerable.Range(0, columns.Length).Where(j => columns[j].Weight > 0);
        return [.. used.Select(j => Array.Find(joints, joint => joint.Slot == j)?.Parts ?? [j])];
    }

    /// <summary>
    /// Describes each encoded column (slot) for the clustering engine, including its column weight. An input column
    /// usually has one slot, but a multiple-answer column (with cells such as <c>tea;ale</c>) has one for each possible
    /// answer.
    /// </summary>
    public KeyColumn[] KeyColumns(IReadOnlyList<KeySlot> slots)
    {
        var names = slots.Select(slot => slot.Source).Union(slots.Select(slot => slot.Name));
        if (ColumnWeights.Keys.Except(names).FirstOrDefault() is { } stray)
            throw Columns.NotFound(stray, names);
        if (
            slots.FirstOrDefault(slot =>
                slot.Joint is not null && ColumnWeights.GetValueOrDefault(slot.Name, 1) != 1
            ) is
            { } part
        )
            throw new ArgumentException(
                $"{CellText.Name(part.Name)} is joined with another column, so it can have no weight of its own."
            );
        var scales = SlotScales.Of(slots);
        KeyColumn[] columns =
        [
            .. slots.Select(
                (slot, j) =>
                    new KeyColumn(
                        slot.KeysInOrder,
                        slot.OrderedKeys,
                        !slot.Use.IsClustered()
                            ? 0
                            : ColumnWeights.GetValueOrDefault(
                                slot.Name,
                                ColumnWeights.GetValueOrDefault(slot.Source, 1)
                            ),
                        IsAlwaysStored: !slot.Use.IsClustered(),
                        Name: slot.Name
                    )
                    {
                        Scale = scales[j],
                    }
            ),
        ];
        return columns.Any(column => column.Weight > 0)
            ? columns
            : throw new ArgumentException("Every column has the weight 0.");
    }
}
