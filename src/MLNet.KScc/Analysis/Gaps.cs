using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Tells natural groups, which have gaps between them, from mere cuts of continuous dimensions. See
/// docs/methods/verdict.md.
/// </summary>
internal sealed class Gaps
{
    /// <summary>There is a gap if the rows thin out to this share of the peaks on both sides.</summary>
    private const double MaxValley = 0.6;

    /// <summary>No cut of a flat or a bell-shaped curve reaches this separation.</summary>
    private const double MinSeparationOfGap = 0.8;

    /// <summary>
    /// Latent classes may overlap without a valley. They are told from cuts by this separation, which a bell-shaped
    /// curve does not reach, together with columns that are independent within each.
    /// </summary>
    private const double MinSeparationOfClasses = 0.72;

    /// <summary>A boundary without a gap is plainly a cut if it is less separated than a flat curve's halves.</summary>
    private const double MaxSeparationOfCut = 0.75;

    /// <summary>A cluster lies between two others if the direct way is at least this share of the way through it.</summary>
    private const double MinStraightness = 0.8;

    /// <summary>The pairs of more clusters than this are not examined.</summary>
    private const int MaxClusters = 30;

    /// <summary>With fewer rows, a gap between groups cannot be told from chance.</summary>
    private const int MinRows = 60;

    private readonly ModelState _model;
    private readonly List<Boundary> _boundaries = [];
    private readonly List<Boundary> _withoutGap = [];
    private readonly int[] _clusters;

    /// <summary>The distance of each pair of clusters, in standard deviations within them.</summary>
    private readonly Dictionary<(int, int), double> _distances = [];

    [MethodImpl(Cold.Once)]
    public Gaps(ModelState model, RowSample sample, Workers workers)
    {
        _model = model;
        _clusters = model.Fitted.Members.NonEmptyClusters;
        if (_clusters.Length is 1 or > MaxClusters || sample.Rows.Count < MinRows)
            return;
        var (rows, categoryKeys) = RowMerger.Merge(sample.Rows, sample.Missing, workers);
        RatingTest.Apply(rows);
        int[] labels = sample.Labels(model.Fitted, model.Columns, rows.Count, (row, keys) =>
            rows.Unpack(row, categoryKeys, keys)
        );
        _boundaries = Boundary.All(rows, labels, model.Fitted.Clusters, workers.Cancellation);
        foreach (var (first, second, separation, _, _) in _boundaries)
            _distances[(first, second)] = _distances[(second, first)] = 2 * Math.Sqrt(separation / (1 - separation));

        bool IsTrend(Boundary pair)
        {
            int[] own =
            [
                .. Enumerable
                    .Range(0, rows.Count)
                    .Where(row => labels[row] == pair.First || labels[row] == pair.Second),
            ];
            var both = rows.Subset(own.Length, i => (own[i], rows.Weight(own[i])), workers);
            return both.TotalWeight >= MinRows && TrendTest.BeatsTwoClasses(both, model.Plan.Search, workers);
        }

        _withoutGap = _boundaries.FindAll(pair => pair.Valley > MaxValley && (!MayBeClasses(pair) || IsTrend(pair)));
    }

    /// <summary>How many groups are left if all clusters without a gap between them are joined.</summary>
    public int NaturalGroups => Joined(_withoutGap).Length;

    /// <summary>The groups that are left if only the clusters that are plainly cuts are joined.</summary>
    public int[][] WithoutCuts =>
        Joined(_withoutGap.Where(pair => pair.Separation < MaxSeparationOfCut || IsInLineWithAnother(pair)));

    /// <summary>A finding if all of the clusters, or some, are only cuts.</summary>
    [MethodImpl(Cold.Once)]
    public KSccNotice? Finding()
    {
        if (_boundaries is [])
            return null;
        if (NaturalGroups == 1)
            return AreInLine() ? Continuum() : Cuts("No gap separates the groups, so other cuts would serve as well.");
        var groups = WithoutCuts;
        string[] cut = [.. from some in groups where some.Length > 1 select string.Join('+', some.Select(l => l + 1))];
        return cut is []
            ? null
            : Cuts(
                $"No gap separates groups {Wording.List(cut)}, so there may be only {groups.Length}.",
                FlagName.K.With($"{groups.Length}")
            );
    }

    private static KSccNotice Cuts(string message, Remedy? remedy = null) =>
        new(NoticeKind.NoGap, message, [], remedy) { Ceiling = Trust.Fair };

    private KSccNotice Continuum()
    {
        int[] telling = ColumnProfiles.MostTelling(_model);
        double least = ColumnProfiles.Separation(_model, telling[0]) * 2 / 3;
        int[] columns = Array.FindAll(telling, j => ColumnProfiles.Separation(_model, j) >= least);
        var wording = new Wording(_model);
        return new(
            NoticeKind.Continuum,
            $"The groups are bands of one continuous scale, with no gap between them, so other cuts would serve as well. The scale is made by {wording.Columns(columns)}.",
            wording.Sources(columns)
        )
        {
            Ceiling = Trust.Fair,
        };
    }

    /// <summary>
    /// Whether two clusters without a valley between them may be overlapping classes. Narrow bands of a dimension also
    /// have independent columns within them, but unlike classes they lie in a line.
    /// </summary>
    private bool MayBeClasses(Boundary pair) =>
        pair.Separation >= MinSeparationOfGap
        || (pair is { Separation: >= MinSeparationOfClasses, Dependence: <= 1 } && !IsInLineWithAnother(pair));

    /// <summary>Whether a pair continues in a line to a third cluster, with no valley on the way.</summary>
    private bool IsInLineWithAnother(Boundary pair)
    {
        bool Continues(int from, int middle) =>
            _boundaries.Exists(next =>
                next.Valley > MaxValley
                && (next.First == middle || next.Second == middle)
                && IsBetween(from, middle, next.First == middle ? next.Second : next.First)
            );
        return Continues(pair.First, pair.Second) || Continues(pair.Second, pair.First);
    }

    private bool IsBetween(int from, int middle, int to) =>
        _distances.TryGetValue((from, to), out double direct)
        && _distances.TryGetValue((from, middle), out double first)
        && _distances.TryGetValue((middle, to), out double second)
        && direct >= MinStraightness * (first + second);

    private bool AreInLine()
    {
        var ends = _boundaries.MaxBy(boundary => boundary.Separation)!;
        return _clusters.Except([ends.First, ends.Second]).All(other => IsBetween(ends.First, other, ends.Second));
    }

    /// <summary>The sets of clusters that the given boundaries connect.</summary>
    private int[][] Joined(IEnumerable<Boundary> links)
    {
        int[] home = [.. Enumerable.Range(0, _model.Fitted.Clusters)];
        foreach (var link in links)
            home.AsSpan().Replace(home[link.Second], home[link.First]);
        return [.. _clusters.GroupBy(l => home[l]).Select(some => some.ToArray())];
    }
}
