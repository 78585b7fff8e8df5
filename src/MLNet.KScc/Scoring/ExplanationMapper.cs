using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Adds the columns of <see cref="ScoreMapper"/>, and those that say why each row is in its cluster.</summary>
internal sealed class ExplanationMapper : IOnnxMapper
{
    private readonly ModelState _state;
    private readonly ScoreMapper _scores;
    private readonly Func<int, string> _clusterName;

    /// <summary>
    /// The length of the output vector that breaks down a row's lead, which is how much nearer the row is to its own
    /// cluster than to the runner-up. It has one element for each column, and for latent classes one more for the
    /// effect of the clusters' sizes. A split has one more for the place of the cut.
    /// </summary>
    private readonly int _leadParts;

    /// <summary>The indexes, in the list of all explanation columns, of those that this mapper adds.</summary>
    private readonly int[] _added;

    private readonly Lazy<ReasonTexts> _reasons;

    /// <param name="state">The model.</param>
    /// <param name="scores">The mapper that adds the cluster, the distances and the silhouette.</param>
    /// <param name="clusterName">Gives the name of a cluster, counted from 0.</param>
    /// <param name="input">The input's columns.</param>
    /// <param name="adds">Whether to add a given explanation column.</param>
    public ExplanationMapper(
        ModelState state,
        ScoreMapper scores,
        Func<int, string> clusterName,
        DataViewSchema input,
        Predicate<DataViewSchema.DetachedColumn> adds
    )
    {
        _state = state;
        _scores = scores;
        _clusterName = clusterName;
        int k = state.Fitted.Clusters;
        int dimensions = state.Dimensions.All.Length;
        string[] parts = [.. state.Columns.Select(column => column.Name)];
        _reasons = new(() => new(state));
        if (state.GivesProbabilities)
            parts = [.. parts, CellText.FreeName("(cluster size)", parts.Contains)];
        if (state.Kind is SplitFit)
            parts = [.. parts, CellText.FreeName("(cut)", parts.Contains)];
        _leadParts = parts.Length;
        var slots = new DataViewSchema.Annotations.Builder();
        slots.AddTexts(Columns.SlotNames, parts);

        // Tables of products often have a column called Dimensions, which must stay readable.
        var placesType = new VectorDataViewType(NumberDataViewType.Single, dimensions);
        string places = CellText.FreeName(ResultNames.Dimensions, name => !input.HasRoomFor(new(name, placesType)));
        var flatType = BooleanDataViewType.Instance;
        string flat = CellText.FreeName(ResultNames.IsFlat, name => !input.HasRoomFor(new(name, flatType)));
        DataViewSchema.DetachedColumn[] all =
        [
            new(ResultNames.RunnerUp, new KeyDataViewType(typeof(uint), k), Marked(ScoreColumns.ClusterNumbers(k))),
            new(ResultNames.Parts, new VectorDataViewType(NumberDataViewType.Single, parts.Length), Marked(slots)),
            new(ResultNames.Reasons, TextDataViewType.Instance, Marked(new())),
            new(ResultNames.KnownShare, NumberDataViewType.Single, Marked(new())),
            NameColumn,
            new(ResultNames.Probabilities, new VectorDataViewType(NumberDataViewType.Single, k), Marked(new())),
            new(places, placesType, Marked(new())),
            new(flat, flatType, Marked(new())),
        ];
        bool Applies(string name) =>
            (name != ResultNames.Probabilities || state.GivesProbabilities)
            && (name != places || dimensions > 0)
            && (name != flat || state.Intake.Flat.Grids is not []);
        _added =
        [
            .. Enumerable
                .Range(0, all.Length)
                .Where(i => Applies(all[i].Name))
                .Where(i => scores.OutputColumns.All(score => score.Name != all[i].Name) && adds(all[i])),
        ];
        OutputColumns = [.. _added.Select(i => all[i]), .. scores.OutputColumns];
    }

    public static DataViewSchema.DetachedColumn NameColumn { get; } =
        new(ResultNames.ClusterName, TextDataViewType.Instance, Marked(new()));

    /// <summary>Whether a row gets no cluster if none of its cells has a value that training saw.</summary>
    public bool NeedsKnownCell { get; init; }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => _scores.Rows.Features.Columns;

    /// <summary>
    /// Turns the scores of latent classes, which are negative log-likelihoods, into probabilities in place.
    /// </summary>
    public static void ToProbabilities(Span<float> scores)
    {
        double least = double.PositiveInfinity;
        foreach (float score in scores)
            least = Math.Min(least, score);
        double sum = 0;
        foreach (float score in scores)
            sum += Math.Exp(least - score);
        foreach (ref float score in scores)
            score = (float)(Math.Exp(least - score) / sum);
    }

    public Delegate[] CreateGetters(DataViewRow input)
    {
        float knownShare = 0;

        // A row that fails the model's conditions is not counted, so the share is that of an earlier row.
        long countedPosition = long.MinValue;
        bool Count(ReadOnlySpan<uint> keys)
        {
            knownShare = _scores.Rows.Known.Count(keys) / (float)_scores.Rows.Known.Total;
            countedPosition = input.Position;
            return knownShare > 0 || !NeedsKnownCell;
        }

        bool counts = NeedsKnownCell || OutputColumns.Any(column => column.Name == ResultNames.KnownShare);
        var current = _scores.Rows.Scorer(input, counts ? Count : null);
        var parts = new float[_state.Columns.Length + 1];
        ValueGetter<uint> runnerUp = (ref uint value) => value = (uint)(current()?.RunnerUp() + 1 ?? 0);
        ValueGetter<VBuffer<float>> leads = (ref VBuffer<float> value) =>
        {
            Array.Fill(parts, float.NaN);
            current()?.WriteLead(parts);
            new VBuffer<float>(_leadParts, parts).CopyTo(ref value);
        };
        ValueGetter<ReadOnlyMemory<char>> reasons = (ref ReadOnlyMemory<char> value) =>
            value = (current() is { } row ? _reasons.Value.Of(row, parts) : "").AsMemory();
        ValueGetter<float> known = (ref float value) =>
        {
            current();
            value = countedPosition == input.Position ? knownShare : float.NaN;
        };
        ValueGetter<ReadOnlyMemory<char>> name = (ref ReadOnlyMemory<char> value) =>
            value = (current() is { } row ? _clusterName(row.Cluster) : "").AsMemory();
        ValueGetter<VBuffer<float>> probabilities = (ref VBuffer<float> value) =>
            ToProbabilities(_scores.WriteScores(current(), ref value));
        ValueGetter<VBuffer<float>> places = (ref VBuffer<float> value) =>
        {
            var editor = VBufferEditor.Create(ref value, _state.Dimensions.All.Length);
            for (int d = 0; d < editor.Values.Length; d++)
                editor.Values[d] = current() is { } row ? (float)_state.Dimensions.Place(d, row.Entries) : float.NaN;
            value = editor.Commit();
        };
        var keys = _state.Intake.Flat.Grids is [] ? null : _scores.Rows.Features.CreateReader(input);
        ValueGetter<bool> isFlat = (ref bool value) =>
            value = current() is not null && _scores.Rows.Flat.IsFlat(keys!());
        Delegate[] all = [runnerUp, leads, reasons, known, name, probabilities, places, isFlat];
        return [.. _added.Select(i => all[i]), .. _scores.CreateGetters(current)];
    }

    /// <summary>
    /// Exports the columns of a model's <c>Transform</c>. ML.NET needs a variable for each, including the cluster's
    /// name, unless the caller lists the outputs to keep.
    /// </summary>
    public void Export(OnnxGraph graph)
    {
        string label = _scores.Export(graph);
        if (_added is [])
            return;
        string[] names = ["", .. Enumerable.Range(0, _state.Fitted.Clusters).Select(_clusterName)];
        string name = graph.Node("Gather", [graph.Constant(names), graph.Cast<long>(label)]);
        graph.Output(NameColumn.Name, NameColumn.Type, name);
    }

    private static DataViewSchema.Annotations Marked(DataViewSchema.Annotations.Builder annotations)
    {
        annotations.AddPrimitiveValue(ResultNames.ExplanationMark, BooleanDataViewType.Instance, true);
        return annotations.ToAnnotations();
    }
}
