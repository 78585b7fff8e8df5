using MLNet.KScc.Interop;

namespace MLNet.KScc.Scoring;

/// <summary>
/// Builds the ONNX nodes that compute a row's cluster, scores and silhouette, as <see cref="RowScorer"/> does in C#.
/// The model's tables have one line (entry) for each category of each column, and a row's distance is the sum over its
/// entries. The distances are whole numbers below 2^24, so floats add them exactly.
/// </summary>
internal sealed class ScoreOnnx(OnnxGraph graph, FittedClusters fitted)
{
    private readonly int _k = fitted.Clusters;

    /// <param name="keys">The graph's tensor of keys: int64, of shape [rows, columns].</param>
    /// <param name="rows">Maps those keys to the model's entries, and says which rows get no cluster.</param>
    public (string Label, string Score, string Silhouette) Outputs(string keys, ModelRows rows)
    {
        string[] exclusions =
        [
            .. rows.Features.Exclusions.Select(mark => Op("Equal", KeysOf(keys, [mark.Slot]), Longs([(int)mark.Key]))),
            .. rows.Answers.Items is [] ? [] : (string[])[IsUnanswered(keys, rows.Answers.Items)],
        ];
        if (exclusions is [])
            return OfEveryRow(keys, rows.Translation);
        string isExcluded = exclusions.Aggregate((one, other) => Op("Or", one, other));
        string Unless(double ifExcluded, string value) =>
            Op("Where", isExcluded, Floats([ifExcluded]), graph.Cast<float>(value));

        // The key that marks an excluded row has no entry in the tables. So such a row is scored as a blank one, and
        // its results are then replaced.
        var (label, score, silhouette) = OfEveryRow(graph.Cast<long>(Unless(0, keys)), rows.Translation);
        return (graph.Cast<uint>(Unless(0, label)), Unless(double.NaN, score), Unless(double.NaN, silhouette));
    }

    /// <summary>
    /// <see cref="AnswerRule.IsUnanswered"/>: each item's least key is 0. To give all items the same length, a short
    /// one repeats its columns.
    /// </summary>
    private string IsUnanswered(string keys, int[][] items)
    {
        var parts = Enumerable
            .Range(0, items.Max(item => item.Length))
            .Select(part => graph.Cast<float>(KeysOf(keys, items.Select(item => item[part % item.Length]))));
        return Op("Less", Reduce("ReduceMax", Op("Min", [.. parts])), Floats([1]));
    }

    private string KeysOf(string keys, IEnumerable<int> slots) =>
        graph.Node("Gather", [keys, Longs(slots)], ("axis", 1));

    private (string Label, string Score, string Silhouette) OfEveryRow(string keys, KeyTranslation translation)
    {
        int[] starts = Domain.Starts(translation.EntryOfKey.Select(column => column.Length));
        string entries = Op(
            "Gather",
            Longs(translation.EntryOfKey.SelectMany(column => column)),
            Op("Add", keys, Longs(starts[..^1]))
        );

        string sums = Sum(fitted.Distances, _k, entries, 1);
        string lane = graph.Node("ArgMin", [sums], ("axis", 1));
        string cluster = Op("Gather", Longs(fitted.Precedence), lane);
        return (graph.Cast<uint>(Op("Add", cluster, Longs([1]))), Score(sums, lane), Silhouette(entries, cluster));
    }

    private string Score(string sums, string lane)
    {
        // Raise the distance of every other cluster to at least the winner's plus 1, so that even after a tie, only the
        // winner has the lowest score.
        string floor = Op(
            "Mul",
            Op("Add", Reduce("ReduceMin", sums), Floats([1])),
            Op("Sub", Floats([1]), OneHot(lane, _k))
        );
        var laneOfCluster = Enumerable.Range(0, _k).Select(l => Array.IndexOf(fitted.Precedence, l));
        return Op(
            "Mul",
            graph.Node("Gather", [Op("Max", sums, floor), Longs(laneOfCluster)], ("axis", 1)),
            Floats([1 / fitted.Distances.Scale])
        );
    }

    private string Silhouette(string entries, string cluster)
    {
        const double HugeDistance = 1e30;
        double[] sizes = fitted.Members.Sizes.ToArray();
        string OfCluster(Func<double, double> value) =>
            Op("Gather", Floats(sizes.Select(size => size > 1 && _k > 1 ? value(size) : 0)), cluster);

        // In each row of this tensor, elements 0 to k - 1 are the row's mean dissimilarity from the rows of each
        // cluster. Element k is the row's dissimilarity from itself.
        string means = Sum(fitted.MeanDissimilarities, _k + 1, entries, 1 / fitted.MeanDissimilarities.Scale);
        string own = OneHot(cluster, _k + 1),
            self = graph.Node("Gather", [means, Longs([_k])], ("axis", 1));
        string a = Op(
            "Relu",
            Op(
                "Sub",
                Op("Mul", Reduce("ReduceSum", Op("Mul", means, own)), OfCluster(size => size / (size - 1))),
                Op("Mul", self, OfCluster(size => 1 / (size - 1)))
            )
        );
        string excluded = Op("Add", own, Floats(Enumerable.Range(0, _k + 1).Select(lane => lane == _k ? 1.0 : 0)));
        string b = Reduce("ReduceMin", Op("Add", means, Op("Mul", excluded, Floats([HugeDistance]))));
        return Op("Mul", Op("Div", Op("Sub", b, a), Op("Max", a, b, Floats([1 / HugeDistance]))), OfCluster(_ => 1));
    }

    /// <summary>
    /// For each row, adds up the table's entries for the row's categories, plus one constant entry that applies to all
    /// rows. Each entry is a vector of <paramref name="lanes"/> values, usually one for each cluster, so the result has
    /// the shape [rows, lanes].
    /// </summary>
    private string Sum(CellTable table, int lanes, string entries, double factor)
    {
        IEnumerable<double> Entry(int entry) => Enumerable.Range(0, lanes).Select(lane => table[entry, lane] * factor);
        string values = graph.Constant(
            Enumerable.Range(0, table.Entries).SelectMany(Entry).Select(value => (float)value).ToArray(),
            table.Entries,
            lanes
        );
        return Op(
            "Add",
            graph.Node("ReduceSum", [Op("Gather", values, entries)], ("axes", new long[] { 1 }), ("keepdims", 0)),
            Floats(Entry(fitted.Domain.EveryRow))
        );
    }

    private string OneHot(string index, int lanes) =>
        graph.Cast<float>(Op("Equal", index, Longs(Enumerable.Range(0, lanes))));

    private string Reduce(string operation, string value) => graph.Node(operation, [value], ("axes", new long[] { 1 }));

    private string Op(string operation, params string[] inputs) => graph.Node(operation, inputs);

    private string Longs(IEnumerable<int> values) => graph.Constant(values.Select(value => (long)value).ToArray());

    private string Floats(IEnumerable<double> values) => graph.Constant(values.Select(value => (float)value).ToArray());
}
