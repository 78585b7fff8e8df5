using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>The result of clustering the same rows by another method, compared with the model's clusters.</summary>
/// <param name="Settings">The other method's search.</param>
/// <param name="Overlap">
/// The share of all rows in each pair of clusters, indexed by the model's cluster and then by the other method's.
/// </param>
/// <param name="RandIndex">The adjusted Rand index of the two clusterings.</param>
internal sealed record SecondOpinion(SearchSettings Settings, double[][] Overlap, double RandIndex)
{
    /// <summary>Two clusterings with at least this adjusted Rand index count as having the same groups.</summary>
    private const double MinRandIndexIfSame = 0.7;

    /// <summary>
    /// One clustering nests in another if this share of the rows lie in the coarser cluster that holds most of their
    /// finer cluster.
    /// </summary>
    private const double MinNestedShare = 0.85;

    /// <summary>
    /// Whether the other method's groups only reflect one column, blanks or single answer patterns, so that its opinion
    /// does not count.
    /// </summary>
    public bool IsUnsound { get; private init; }

    /// <summary>
    /// The k at which the other method's likelihood or silhouette is highest, before any preference for a smaller,
    /// usable k.
    /// </summary>
    public int Peak { get; private init; }

    public int Clusters => Overlap[0].Length;

    private int Own => Overlap.Length;

    /// <summary>Whether the other method is latent classes. Otherwise it is one that goes by distance.</summary>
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
    /// If the other method has fewer clusters, how many of them hold the majority of none of the model's clusters, and
    /// so only take a few rows from them.
    /// </summary>
    private int Splinters => Clusters < Own && Nesting >= MinNestedShare ? Clusters - Homes.Count : 0;

    private bool IsSame => RandIndex >= MinRandIndexIfSame;

    /// <summary>The other method's k, and if its groups differ, what that tends to mean and how they nest.</summary>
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
                : $"{Start} finds {count}, which tends to mean that some groups are close kin. It joins groups "
                    + $"{Some(shared.Select(home => string.Join('+', home.Select(l => l + 1))))}{(Splinters > 0 ? ", and sets a few rows apart" : "")} ({Wording.Percent(Nesting)} of rows nest).";
        }
    }

    /// <param name="sample">The rows.</param>
    /// <param name="model">The model.</param>
    /// <param name="range">The range and the effort to search with.</param>
    /// <param name="plain">
    /// A smaller sample, and its columns with copies and one-hot blocks counted once. They serve to check the other
    /// method's own groups.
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
        // Latent classes are fitted by ICL here, since the halves of the recommended settings would take much longer.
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

        // A method that goes by distance can be misled by any unrelated column of few values, so its groups get the
        // same checks as the model's.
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
    /// A finding if the other method's groups differ from the model's, and otherwise null. The silhouette tends to
    /// merge groups, so it is no objection if a method that chooses k by it finds groups that nest with the model's.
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
