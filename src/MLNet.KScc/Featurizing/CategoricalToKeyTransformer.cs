using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Interop;

namespace MLNet.KScc;

/// <summary>
/// Adds a key vector with one slot for each of several columns. The columns' names, categories and order travel with
/// it as annotations. Columns are found by name, and may come in another type than in training.
/// </summary>
public sealed class CategoricalToKeyTransformer : ITransformer
{
    private readonly TextRules _rules;
    private readonly ColumnEncoder[] _encoders;
    private readonly DataViewSchema.DetachedColumn _output;
    private readonly Mapping _mapping;

    internal CategoricalToKeyTransformer(
        IHostEnvironment environment,
        string output,
        TextRules rules,
        CategoricalColumn[] columns
    )
    {
        _rules = rules;
        _encoders = Array.ConvertAll(columns, column => new ColumnEncoder(column, rules));
        _output = KeySlot.Describe(
            output,
            [.. columns.Select(column => (column.Name, column.Categories, column.IsOrdered))]
        );
        _mapping = new Mapping(environment, this, schema => Bind(schema, null));
        Columns = columns.AsReadOnly();
    }

    /// <summary>The input columns, in the order of the vector's slots.</summary>
    public IReadOnlyList<CategoricalColumn> Columns { get; }

    /// <summary>The differences between texts that it passes over.</summary>
    public TextFolding TextFolding => _rules.Folding;

    /// <summary>The texts that it takes for a missing cell, besides empty text.</summary>
    public IReadOnlyList<string> MissingValues => _rules.MissingValues;

    bool ITransformer.IsRowToRowMapper => true;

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
        var counts = new long[_encoders.Length];
        using var cursor = input.GetRowCursor(mapper.InputColumns);
        var keys = mapper.CreateKeyGetters(cursor);
        while (cursor.MoveNext())
        {
            for (int j = 0; j < keys.Length; j++)
                counts[j] += keys[j]() == _encoders[j].UnseenKey ? 1 : 0;
        }

        return Columns
            .Zip(counts)
            .Where(pair => pair.Second > 0)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);
    }

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ModelFiles.SaveFeaturizer(ctx, ToPayload());

    internal static CategoricalToKeyTransformer Load(IHostEnvironment environment, byte[] payload)
    {
        var (output, rules, columns) = FeaturizerFormat.Read(payload);
        return new CategoricalToKeyTransformer(environment, output, rules, columns);
    }

    internal byte[] ToPayload() => FeaturizerFormat.Write(_output.Name, _rules, Columns);

    private KeyVectorMapper Bind(DataViewSchema schema, DataFrame? frame) =>
        new(_output, _encoders, schema, frame, WarnOfFolding);

    private void WarnOfFolding()
    {
        (TextFolding Flag, string Step)[] steps =
        [
            (TextFolding.Spaces, "trim it"),
            (TextFolding.UnicodeForm, "normalise it to NFC"),
            (TextFolding.Case, "make it lower case"),
        ];
        if (TextFolding != TextFolding.None)
        {
            Internals.Warn(
                _mapping.Environment,
                "ONNX cannot fold text as this model does. Before passing text to the ONNX model, "
                    + $"{string.Join(", ", steps.Where(step => TextFolding.HasFlag(step.Flag)).Select(step => step.Step))}. "
                    + "Otherwise any but the commonest spelling of a category may count as unseen."
            );
        }
    }
}
