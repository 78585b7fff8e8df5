using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>The result of clustering the same rows by another method, compared with the model's clusters.</summary>
/// <param name="Settings">The settings of the other method, including the range of k that it tried.</param>
/// <param name="Overlap">
/// The share of all rows in each pair of clusters, indexed by the model's cluster and then by the other method's.
/// </param>
/// <param name="RandIndex">The adjusted Rand index of the two clusterings.</param>
internal sealed record SecondOpinion(SearchSettings Settings, double[][] Overlap, double RandIndex)
{
    /// <summary>Two clusterings with at least this adjusted Rand index count as having the same groups.</summary>
    private const double MinRandIndexIfSame = 0.7;

    /// <summary>
    /// One clustering counts as a subdivision of the other if its clusters nest. To measure that, each cluster of the
    /// finer clustering is matched with the coarser cluster that has most of its rows. At least this share of all rows
    /// must then lie in the matched cluster.
    /// </summary>
    private const double MinNestedShare = 0.85;

    /// <summary>
    /// Whether the other method's clusters are artefacts: they only reflect one column, the blank cells, or sets of
    /// identical rows. Its disagreement with the model is then ignored.
    /// </summary>
    public bool IsUnsound { get; private init; }

    /// <summary>
    /// The k at which the other method's likelihood or silhouette is highest. The method may choose a smaller k than
    /// this, if further clusters improve the fit only slightly.
    /// </summary>
    public int Peak { get; private init; }

    public int Clusters => Overlap[0].Length;

    private int Own => Overlap.Length;

    /// <summary>
    /// Whether the other method is latent class analysis. Otherwise it is a distance-based method, such as k-SCC.
    /// </summary>
    private bool IsLatentClass => Settings.Method == Method.LatentClass;

    private string Start => $"A second opinion ({(IsLatentClass ? "latent classes" : Settings.Algorithm.Name)})";

    /// <summary>
    /// <see cref="Overlap"/>, indexed first by the clustering that has more clusters and then by the other.
    /// </summary>
    private double[][] Finer =>
        Clusters > Own ? [.. Overlap[0].Select((_, l) => Array.ConvertAll(Overlap, row => row[l]))] : Overlap;

    private double Nesting => Finer.Sum(row => row.Max());

    /// <summary>The clusters of the finer clustering, by the coarser cluster that has most of their rows.</summary>
    private ILookup<int, int> Homes =>
        Finer.Select((row, l) => (Home: Array.IndexOf(row, row.Max()), l)).ToLookup(row => row.Home, row => row.l);

    /// <summary>
    /// How many of the other method's clusters are splinters, which take a few rows from the model's clusters but the
    /// largest part of none. It is 0 unless the other method has fewer clusters, and the model's clusters nest in them.
    /// </summary>
    private int Splinters => Clusters < Own && Nesting >= MinNestedShare ? Clusters - Homes.Count : 0;

    private bool IsSame => RandIndex >= MinRandIndexIfSame;

    /// <summary>
    /// Text for the user that gives the other method's k. If its clusters differ from the model's, the text also says
    /// what that usually means, and which clusters are split or joined.
    /// </summary>
    public string Summary
    {
        [MethodImpl(Cold.Once)]
        get
        {
            if (IsUnsound && Own > 1)
                return $"{Start} finds {Clusters}, but those rest on one column, blanks or single answer patterns.";
            if (Clusters == Own)
                return IsSame
                    ? $"{Start} also finds {Own}{(Peak > Own && Peak < Settings.MaxClusters ? $", and weaker signs of {Peak}" : "")}."
                    : $"{Start} finds {Own} too, but they are other groups.";
            if (Clusters == 1)
                return $"{Start} finds just one group, which tends to mean that any groups are weak, or the rows few.";
            if (Own == 1)
                return $"{Start} finds {Clusters}, but that method cannot answer one.";

            string count = Clusters == Settings.MaxClusters ? $"{Clusters} or more" : $"{Clusters}";
            if (Nesting < MinNestedShare)
                return $"{Start} finds {count}, cut another way (only {Wording.Percent(Nesting)} of rows nest).";

            if (Splinters == Clusters - 1)
                return $"{Start} only sets a few rows apart, and leaves {Wording.Percent(Overlap.Sum(row => row[Homes.First().Key]))} in one group.";
            var shared = Homes.Where(home => home.Count() > 1).OrderBy(home => home.Key);
            return Clusters > Own
                ? $"{Start} finds {count}, which tends to mean subgroups, or columns that overlap in meaning. It splits "
                    + $"{Some(shared.Select(home => $"group {home.Key + 1} in {home.Count()}"))} ({Wording.Percent(Nesting)} of rows nest)."
                : $"{Start} finds {count}, which tends to mean that some groups are very similar. It joins groups "
                    + $"{Some(shared.Select(home => string.Join('+', home.Select(l => l + 1))))}{(Splinters > 0 ? ", and sets a few rows apart" : "")} ({Wording.Percent(Nesting)} of rows nest).";
        }
    }

    /// <param name="sample">The rows.</param>
    /// <param name="model">The model.</param>
    /// <param name="range">The search settings to start from: the range of k and the number of restarts.</param>
    /// <param name="plain">
    /// A smaller sample of the rows, and that sample's columns after redundant ones (duplicate columns, and one-hot
    /// encodings of one question) were merged. They are used to check whether the other method's clusters are
    /// artefacts.
    /// </param>
    /// <param name="workers">The threads.</param>
    [MethodImpl(Cold.Once)]
    public static SecondOpinion Ask(
        RowSample sample,
        ModelState model,
        SearchSettings range,
        (RowSample Rows, Redundancy Once) plain,
        Workers workers
    )
    {
        // When the other method is latent classes, it chooses k by ICL (integrated classification likelihood). The
        // recommended options choose k by refitting on random halves of the rows, which would take much longer.
        var auto = Plans.From(KSccTrainer.Options.Auto(), () => range.Seed);
        var own = model.PlanAsDiscounted();
        var plan =
            range.Method == auto.Search.Method
                ? own with
                {
                    Search = range with { Method = Method.KScc },
                    MinAnswers = 0,
                    DiscountsRedundantColumns = false,
                }
                : auto with
                {
                    Search = range with { Method = auto.Search.Method, PrefersUsableK = auto.Search.PrefersUsableK },
                    Missing = plain.Once.IsMarks ? MissingCells.AsCategory : auto.Missing,
                    ColumnWeights = own.ColumnWeights,
                };
        var search = sample.Search(plan, workers);
        int[] labels = sample.Labels(model.Fitted, model.Columns);
        double[][] overlap = search.Overlap(sample, labels, model.Fitted.Clusters, search.BestClusters);
        var opinion = new SecondOpinion(
            plan.Search,
            [.. overlap.Select(row => Array.ConvertAll(row, rows => rows / labels.Length))],
            Engine.Agreement.RandIndex.Adjusted(overlap)
        )
        {
            Peak = search.Candidates.Length == 0 ? 1 : Candidate.Best(search.Candidates).Clusters,
        };
        if (opinion.IsSame || opinion.IsLatentClass || search.Chosen is null)
            return opinion;

        // A distance-based method can be misled by an unrelated column that has few categories. So its clusters are
        // checked for artefacts, just as the model's are.
        var fitted = FittedClusters.From(search.Chosen, plan.Search);
        var other = new ModelState(plan, search.Names, fitted, [], 0, Intake.Unknown);
        return opinion with
        {
            IsUnsound =
                Capture
                    .Doubts(
                        other,
                        Artefacts.Of(other),
                        plain.Once.Columns,
                        plain.Rows.Labels(fitted, search.Names),
                        workers.Cancellation
                    )
                    .Count > 0,
        };
    }

    /// <summary>
    /// A notice if the other method's clusters cast doubt on the model's, and otherwise null. A distance-based method
    /// chooses k by the silhouette, which tends to merge clusters. So there is no notice if the clusters of such a
    /// method merely join or subdivide the model's.
    /// </summary>
    [MethodImpl(Cold.Once)]
    public KSccNotice? Objection()
    {
        bool nests = Clusters > 1 && Clusters != Own && Nesting >= MinNestedShare;
        if (IsSame || IsUnsound || (!IsLatentClass && (nests || Own == 1)))
            return null;
        string message = Clusters switch
        {
            1 => $"{Start} finds no groups at all.",
            _ when Splinters == Clusters - 1 => Summary,
            _ when !nests => $"{Start} finds other groups: its {Clusters} cut across these.",
            _ when Clusters > Own => $"{Start} finds {Clusters} finer groups within these.",
            _ => $"{Start} finds {Clusters} coarser groups that join these.",
        };
        return new KSccNotice(NoticeKind.SecondOpinion, message)
        {
            Ceiling = (nests && Splinters < Clusters - 1) || !IsLatentClass ? Trust.Fair : Trust.Rough,
        };
    }

    private static string Some(IEnumerable<string> items) =>
        string.Join(", ", items.Take(5)) + (items.Count() > 5 ? " and others" : "");
}
