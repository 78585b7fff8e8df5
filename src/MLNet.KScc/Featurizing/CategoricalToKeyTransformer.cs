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
/// Adds a key vector with one slot for each of several columns, or for each option of one that lists answers. The
/// names, categories and order travel with it as annotations. Columns are found by name, and may come in another type
/// than in training.
/// </summary>
public sealed class CategoricalToKeyTransformer : ITransformer, ISaved<CategoricalToKeyTransformer>
{
    private readonly TextRules _rules;
    private readonly KSccNotice[] _notices;
    private readonly KSccQuestion[]? _questions;
    private readonly KeyVectorLayout _layout;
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
        (_rules, Rows, _notices, FormatVersion) = (rules, rows, notices, formatVersion);
        _layout = new KeyVectorLayout(columns, rules, rows.Where, joins);
        _questions = questions;
        _output = KeySlot.Describe(
            output,
            _layout.Slots,
            notices,
            tableWeight,
            _layout.ExcludedKey,
            rows.Fold?.Recipe,
            questions
        );
        _mapping = new Mapping(environment, this, schema => Bind(schema, null));
        Columns = columns.AsReadOnly();
    }

    /// <summary>
    /// The input columns, in the order of the vector's slots. Tick boxes that are read but not clustered come last.
    /// </summary>
    public IReadOnlyList<CategoricalColumn> Columns { get; }

    /// <summary>The differences between texts that it passes over.</summary>
    public TextFolding TextFolding => _rules.Normalising;

    /// <summary>The texts that it takes for a missing cell, besides empty text.</summary>
    public IReadOnlyList<string> MissingValues => _rules.MissingValues;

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

    /// <summary>The names of the input columns that it clusters or tests.</summary>
    internal string[] InputNames =>
        [.. Columns.Select(column => column.Name).Union(Rows.Where.Select(condition => condition.Column))];

    internal KeyVectorLayout Layout => _layout;

    internal KeySlot[] Slots => _layout.Slots;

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
        var keys = new uint[_layout.Slots.Length];
        while (cursor.MoveNext())
            reader.Read(keys, counts);

        return Columns
            .Zip(counts)
            .Where(pair => pair.Second > 0)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);
    }

    /// <summary>
    /// New options with its columns, their roles, its conditions and its rules for reading cells. How numbers were cut,
    /// which column gave the weights, and the questions, are not kept.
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
            TextFolding = TextFolding,
            MissingValues = [.. MissingValues],
            ColumnMissingValues = Lists(column => column.Rules.MissingValues is [_, ..] own ? own : null),
            Answers = Lists(column =>
                column.Rules is { IsTickBox: true, Tick: "" } ? []
                : column.Rules.Pooling == Pooling.Unlisted ? column.Categories.SkipLast(1)
                : column.Role == ColumnRole.Multi ? column.Categories
                : null
            ),
            WriteInColumnNames = [.. Columns.Where(c => c.Rules.Pooling == Pooling.Marked).Select(c => c.Name)],
            TickBoxes = Columns
                .Where(column => column.Rules.IsTickBox)
                .GroupBy(column => column.Rules.Question!, column => column.Name)
                .ToDictionary(question => question.Key, question => question.ToArray()),
            Where = [.. Rows.Where],
            Joins = [.. _layout.Joins.Select(names => names.ToArray())],
            Fold = Rows.Fold,
        };
    }

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ModelFiles.Save<CategoricalToKeyTransformer>(ctx, ToPayload());

    static CategoricalToKeyTransformer ISaved<CategoricalToKeyTransformer>.FromPayload(
        IHostEnvironment environment,
        byte[] payload
    ) => Load(environment, payload);

    internal static CategoricalToKeyTransformer Load(IHostEnvironment environment, byte[] payload)
    {
        var (output, rules, columns, rows, joins, version) = FeaturizerFormat.Read(payload);
        return new CategoricalToKeyTransformer(
            environment,
            output,
            rules,
            columns,
            rows,
            [],
            formatVersion: version,
            joins: joins
        );
    }

    /// <summary>A copy in which the given columns replace those that have their names.</summary>
    internal CategoricalToKeyTransformer With(IEnumerable<CategoricalColumn> changed) =>
        new(
            _mapping.Environment,
            OutputName,
            _rules,
            [.. Columns.Select(column => changed.FirstOrDefault(other => other.Name == column.Name) ?? column)],
            Rows,
            _notices,
            questions: _questions
        );

    /// <summary>A featurizer of other columns, with the same rules for text and for rows.</summary>
    internal CategoricalToKeyTransformer Of(CategoricalColumn[] columns) =>
        new(_mapping.Environment, OutputName, _rules, columns, Rows, [], formatVersion: FormatVersion);

    internal byte[] ToPayload() =>
        FeaturizerFormat.Write(_output.Name, _rules, Columns, Rows, _layout.Joins, FormatVersion);

    private KeyVectorMapper Bind(DataViewSchema schema, DataFrame? frame) =>
        new(_output, _layout, schema, frame, WarnOfOnnx);

    private void WarnOfOnnx()
    {
        foreach (string gap in Rows.ExportGaps.Concat(OnnxGaps.Of(TextFolding, Columns)))
            Internals.Warn(_mapping.Environment, gap);
    }
}
