using System.ComponentModel;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Interop;

namespace MLNet.KScc;

/// <summary>
/// Adds a key vector, which holds the number (key) of the row's category in each input column. A multiple-answer
/// column, with cells such as <c>tea;coffee</c>, gets one position (slot) for each possible answer. The columns' names,
/// categories and order are attached to the vector as annotations. Input columns are found by name, and may have
/// another type than in training.
/// </summary>
public sealed class CategoricalToKeyTransformer : ITransformer, ISaved<CategoricalToKeyTransformer>
{
    private readonly KSccNotice[] _notices;
    private readonly KSccQuestion[]? _questions;
    private readonly DataViewSchema.DetachedColumn _output;
    private readonly Mapping _mapping;

    internal CategoricalToKeyTransformer(
        IHostEnvironment environment,
        string output,
        TextRules rules,
        CategoricalColumn[] columns,
        RowRules rows,
        KSccNotice[] notices,
        string? tableWeight = null,
        int formatVersion = Storage.PayloadWriter.FormatVersion,
        KSccQuestion[]? questions = null,
        string[][]? joins = null
    )
    {
        Rows = rows;
        FormatVersion = formatVersion;
        _notices = notices;
        Layout = new KeyVectorLayout(columns, rules, rows.Where, joins);
        _questions = questions;
        _output = KeySlot.Describe(
            output,
            Layout.Slots,
            notices,
            tableWeight,
            Layout.ExcludedKey,
            rows.Fold?.Recipe,
            questions
        );
        _mapping = new Mapping(environment, this, schema => Bind(schema, null));
        Columns = columns.AsReadOnly();
    }

    /// <summary>
    /// The input columns, in the order of the vector's slots. Last come any tick boxes that are not clustered, and are
    /// read only to tell whether a row answered their question.
    /// </summary>
    public IReadOnlyList<CategoricalColumn> Columns { get; }

    /// <summary>The differences between texts, such as letter case, that are ignored.</summary>
    public TextFolding TextFolding => Layout.Rules.Normalising;

    /// <summary>The texts that it takes for a missing cell, besides empty text.</summary>
    public IReadOnlyList<string> MissingValues => Layout.Rules.MissingValues;

    /// <summary>
    /// The version of the model format under which it was fitted. Saving it again does not change that.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int FormatVersion { get; }

    bool ITransformer.IsRowToRowMapper => true;

    static (string Signature, string Name) ISaved<CategoricalToKeyTransformer>.Entry =>
        ("KSCCCKEY", ModelFiles.FeaturizerName);

    internal string OutputName => _output.Name;

    internal RowRules Rows { get; }

    /// <summary>
    /// The names of all input columns that are read, whether for the key vector or for a condition on the rows.
    /// </summary>
    internal string[] InputNames =>
        [.. Columns.Select(column => column.Name).Union(Rows.Where.Select(condition => condition.Column))];

    /// <summary>The variable names and codes of the training file, for all columns that scoring reads.</summary>
    internal SourceVariable[] Variables =>
        [
            .. Columns
                .Select(column => column.Variable)
                .OfType<SourceVariable>()
                .UnionBy(Rows.Variables, one => one.Column),
        ];

    internal KeyVectorLayout Layout { get; }

    internal KeySlot[] Slots => Layout.Slots;

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) =>
        _mapping.Transform(input, input is DataFrame frame ? Bind(input.Schema, frame) : null);

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema).OutputSchema;

    /// <summary>Reads the data, and counts the cells whose value training did not see.</summary>
    /// <returns>The count by column name, for the columns that have such cells.</returns>
    public IReadOnlyDictionary<string, long> CountUnseenValues(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var mapper = Bind(input.Schema, input as DataFrame);
        var counts = new long[Columns.Count];
        using var cursor = input.GetRowCursor(mapper.InputColumns);
        var reader = mapper.CreateReader(cursor);
        var keys = new uint[Layout.Slots.Length];
        while (cursor.MoveNext())
            reader.Read(keys, counts);

        return Columns
            .Zip(counts)
            .Where(pair => pair.Second > 0)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);
    }

    /// <summary>
    /// Returns options that would fit a new featurizer with the same columns, roles, conditions and rules for reading
    /// cells, and the caller's own bands. The other settings for cutting numbers, the weight column and the questions'
    /// wording are not included.
    /// </summary>
    public CategoricalToKeyEstimator.Options GetOptions()
    {
        Dictionary<string, string[]> Lists(Func<CategoricalColumn, IEnumerable<string>?> list) =>
            Columns.Where(column => list(column) is not null).ToDictionary(c => c.Name, c => list(c)!.ToArray());
        return new()
        {
            OutputColumnName = _output.Name,
            InputColumnNames = [.. Columns.Where(c => !c.IsSibling).Select(c => c.Origin?.Vector ?? c.Name).Distinct()],
            Roles = Columns.ToDictionary(column => column.Name, column => column.Role),
            Orders = Lists(column =>
                column is { Role: ColumnRole.Ordered } or { Role: ColumnRole.Relative, IsOrdered: true }
                    ? column.Categories
                    : null
            ),
            Cuts = Columns
                .Where(column => column.Format.Bands is not null)
                .ToDictionary(column => column.Name, column => column.Format.Bands!.Starts.ToArray()),
            TextFolding = TextFolding,
            MissingValues = [.. MissingValues],
            ColumnMissingValues = Lists(column => column.Rules.MissingValues is [_, ..] own ? own : null),
            Answers = Lists(column =>
                column switch
                {
                    { Rules: { IsTickBox: true, Tick: "" } } => [],
                    { Rules.Pooling: Pooling.Unlisted } => column.Categories.SkipLast(1),
                    { IsList: true } => column.Categories,
                    _ => null,
                }
            ),
            WriteInColumnNames = [.. Columns.Where(c => c.Rules.Pooling == Pooling.Marked).Select(c => c.Name)],
            TickBoxes = Columns
                .Where(column => column.Rules.IsTickBox)
                .GroupBy(column => column.Rules.Question!, column => column.Name)
                .ToDictionary(question => question.Key, question => question.ToArray()),
            Where = [.. Rows.Where],
            Joins = [.. Layout.Joins.Select(names => names.ToArray())],
            Fold = Rows.Fold,
            Variables = Variables,
        };
    }

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ModelFiles.Save<CategoricalToKeyTransformer>(ctx, ToPayload());

    static CategoricalToKeyTransformer ISaved<CategoricalToKeyTransformer>.FromPayload(
        IHostEnvironment environment,
        byte[] payload
    ) => Load(environment, payload);

    internal static CategoricalToKeyTransformer Load(IHostEnvironment environment, byte[] payload) =>
        FeaturizerFormat.Read(environment, payload);

    /// <summary>A copy in which the given columns replace those that have their names.</summary>
    internal CategoricalToKeyTransformer With(IEnumerable<CategoricalColumn> changed) =>
        new(
            _mapping.Environment,
            OutputName,
            Layout.Rules,
            [.. Columns.Select(column => changed.FirstOrDefault(other => other.Name == column.Name) ?? column)],
            Rows,
            _notices,
            questions: _questions
        );

    /// <summary>
    /// Returns a featurizer for the given columns. It keeps this one's rules for comparing texts and its row settings,
    /// such as the conditions that a row must meet.
    /// </summary>
    internal CategoricalToKeyTransformer Of(CategoricalColumn[] columns) =>
        new(_mapping.Environment, OutputName, Layout.Rules, columns, Rows, [], formatVersion: FormatVersion);

    /// <summary>A copy without the columns whose slots a model skips, or this one if it skips none.</summary>
    internal CategoricalToKeyTransformer Without(Predicate<KeySlot> skips)
    {
        CategoricalColumn[] kept = [.. Columns.Where((_, j) => !skips(Slots[Layout.Starts[j]]))];
        return kept.Length == Columns.Count
            ? this
            : new(
                _mapping.Environment,
                OutputName,
                Layout.Rules,
                kept,
                Rows,
                _notices,
                questions: _questions,
                joins: Layout.Joins
            );
    }

    internal byte[] ToPayload() => FeaturizerFormat.Write(this);

    private KeyVectorMapper Bind(DataViewSchema schema, DataFrame? frame) =>
        new(_output, Layout, schema, frame, WarnOfOnnx);

    private void WarnOfOnnx()
    {
        foreach (string gap in Rows.ExportGaps.Concat(OnnxGaps.Of(TextFolding, Columns)))
            Internals.Warn(_mapping.Environment, gap);
    }
}
