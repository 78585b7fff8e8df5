using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Adds the columns of <see cref="ScoreMapper"/>, and those that say why each row is in its cluster.</summary>
internal sealed class ExplanationMapper : IColumnMapper
{
    private const int MaxReasons = 3;

    private readonly ModelState _state;
    private readonly Lazy<Questionnaire> _questions;
    private readonly ScoreMapper _scores;
    private readonly Func<int, string> _clusterName;

    /// <summary>
    /// The length of the output vector that breaks down a row's lead, which is how much nearer the row is to its own
    /// cluster than to the runner-up. It has one element for each column, and for latent classes one more for the
    /// effect of the clusters' sizes.
    /// </summary>
    private readonly int _leadParts;

    /// <summary>The indexes, in the list of all explanation columns, of those that this mapper adds.</summary>
    private readonly int[] _added;

    /// <summary>
    /// Each column's name, shortened for the text of the <c>Reasons</c> column. Shortening a long name is slow, so it
    /// is done only once, on first use.
    /// </summary>
    private readonly Lazy<string>[] _shortNames;

    /// <param name="state">The model.</param>
    /// <param name="scores">The mapper that adds the cluster, the distances and the silhouette.</param>
    /// <param name="clusterName">Gives the name of a cluster, counted from 0.</param>
    /// <param name="adds">Whether to add the explanation column that has the given name.</param>
    public ExplanationMapper(
        ModelState state,
        ScoreMapper scores,
        Func<int, string> clusterName,
        Predicate<string> adds
    )
    {
        _state = state;
        _scores = scores;
        _clusterName = clusterName;
        int k = state.Fitted.Clusters;
        string[] parts = [.. state.Columns.Select(column => column.Name)];
        _questions = new(() => new Questionnaire(state));
        var names = new Lazy<ShortNames>(() => new(state.Columns.Select((_, j) => _questions.Value.Name(j)), 60));
        _shortNames = [.. parts.Select((_, j) => new Lazy<string>(() => names.Value[_questions.Value.Name(j)]))];
        if (state.GivesProbabilities)
            parts = [.. parts, CellText.FreeName("(cluster size)", parts.Contains)];
        _leadParts = parts.Length;
        var slots = new DataViewSchema.Annotations.Builder();
        slots.AddTexts(Columns.SlotNames, parts);
        DataViewSchema.DetachedColumn[] all =
        [
            new(ResultNames.RunnerUp, new KeyDataViewType(typeof(uint), k), Marked(ScoreColumns.ClusterNumbers(k))),
            new(ResultNames.Parts, new VectorDataViewType(NumberDataViewType.Single, parts.Length), Marked(slots)),
            new(ResultNames.Reasons, TextDataViewType.Instance, Marked(new())),
            new(ResultNames.KnownShare, NumberDataViewType.Single),
            new(ResultNames.ClusterName, TextDataViewType.Instance, Marked(new())),
            new(ResultNames.Probabilities, new VectorDataViewType(NumberDataViewType.Single, k)),
        ];
        _added =
        [
            .. Enumerable.Range(0, all.Length - (state.GivesProbabilities ? 0 : 1)).Where(i => adds(all[i].Name)),
        ];
        OutputColumns = [.. _added.Select(i => all[i]), .. scores.OutputColumns];
    }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => _scores.InputColumns;

    /// <summary>
    /// Whether an output column of this name can be added without hiding one of the user's columns. It can if the name
    /// is unused, or belongs to an explanation column that an earlier model added.
    /// </summary>
    public static bool IsFree(string name, DataViewSchema schema) =>
        schema.GetColumnOrNull(name) is not { } column || column.HasAnnotation(ResultNames.ExplanationMark);

    /// <summary>
    /// Turns the scores of latent classes, which are negative log-likelihoods, into probabilities in place.
    /// </summary>
    public static void ToProbabilities(Span<float> scores)
    {
        double least = scores.ToArray().Min(),
            sum = 0;
        foreach (float score in scores)
            sum += Math.Exp(least - score);
        foreach (ref float score in scores)
            score = (float)(Math.Exp(least - score) / sum);
    }

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var current = _scores.Rows.Scorer(input);
        var parts = new float[_state.Columns.Length + 1];
        ValueGetter<uint> runnerUp = (ref uint value) => value = (uint)(current()?.RunnerUp() + 1 ?? 0);
        ValueGetter<VBuffer<float>> leads = (ref VBuffer<float> value) =>
        {
            Array.Fill(parts, float.NaN);
            current()?.WriteLead(parts);
            new VBuffer<float>(_leadParts, parts).CopyTo(ref value);
        };
        ValueGetter<ReadOnlyMemory<char>> reasons = (ref ReadOnlyMemory<char> value) =>
            value = (current() is { } row ? Reasons(row, parts) : "").AsMemory();
        ValueGetter<float> known = (ref float value) =>
            value = current() is { } row
                ? _scores.Rows.Known(row) / (float)_scores.Rows.Translation.Cells.Length
                : float.NaN;
        ValueGetter<ReadOnlyMemory<char>> name = (ref ReadOnlyMemory<char> value) =>
            value = (current() is { } row ? _clusterName(row.Cluster) : "").AsMemory();
        ValueGetter<VBuffer<float>> probabilities = (ref VBuffer<float> value) =>
            ToProbabilities(_scores.WriteScores(current(), ref value));
        Delegate[] all = [runnerUp, leads, reasons, known, name, probabilities];
        return [.. _added.Select(i => all[i]), .. _scores.CreateGetters(current)];
    }

    /// <summary>
    /// The row's values in the columns that do most to put it in its cluster rather than in the runner-up, as text.
    /// </summary>
    private string Reasons(RowScorer row, float[] parts)
    {
        row.WriteLead(parts);
        string Cell(int j) =>
            row.Entries[j] - _state.Fitted.Domain.Offsets[j] is var code && code < _state.Columns[j].Categories.Length
                ? _questions.Value.Category(j, code)
                : "(missing)";
        var strongest = Enumerable
            .Range(0, _state.Columns.Length)
            .Where(j => parts[j] > 0)
            .OrderByDescending(j => parts[j])
            .Take(MaxReasons);
        return string.Join("; ", strongest.Select(j => $"{_shortNames[j].Value}: {Cell(j)}"));
    }

    private static DataViewSchema.Annotations Marked(DataViewSchema.Annotations.Builder annotations)
    {
        annotations.AddPrimitiveValue(ResultNames.ExplanationMark, BooleanDataViewType.Instance, true);
        return annotations.ToAnnotations();
    }
}
