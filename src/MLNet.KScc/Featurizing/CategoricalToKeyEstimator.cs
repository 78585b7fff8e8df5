using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc;

/// <summary>
/// Learns a dictionary for each of several columns of text, numbers, booleans, dates or keys, and makes one key
/// vector of them for <see cref="KSccTrainer"/>. Numeric columns are cut into grades.
/// </summary>
public sealed partial class CategoricalToKeyEstimator : IEstimator<CategoricalToKeyTransformer>
{
    private readonly IHostEnvironment _environment;
    private readonly Options _options;

    internal CategoricalToKeyEstimator(IHostEnvironment environment, Options options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _environment = environment;
        _options = new Options
        {
            OutputColumnName = Require.Name(options.OutputColumnName, nameof(options.OutputColumnName)),
            InputColumnNames = Require.Names(options.InputColumnNames, nameof(options.InputColumnNames)),
            Roles = options.Roles?.ToDictionary(
                role => role.Key,
                role => Require.Defined(role.Value, nameof(options.Roles))
            )
                ?? [],
            Orders = Copy(options.Orders),
            ColumnMissingValues = Copy(options.ColumnMissingValues),
            Answers = Copy(options.Answers),
            WriteInColumnNames = Require.Names(options.WriteInColumnNames, nameof(options.WriteInColumnNames)),
            TickBoxes = Copy(options.TickBoxes),
            NumberOfGrades = Require.Between(
                options.NumberOfGrades,
                2,
                Limits.OrderedLevels,
                nameof(options.NumberOfGrades)
            ),
            GradeCuts = Require.Defined(options.GradeCuts, nameof(options.GradeCuts)),
            OrderedGrades = options.OrderedGrades,
            TextFolding = (TextFolding)
                Require.Between((int)options.TextFolding, 0, (int)TextFolding.All, nameof(options.TextFolding)),
            MissingValues = [.. options.MissingValues?.OfType<string>() ?? []],
            ExampleWeightColumnName = options.ExampleWeightColumnName,
            CancellationToken = options.CancellationToken,
        };
        Require.Names(_options.TickBoxes.Values.SelectMany(boxes => boxes), nameof(options.TickBoxes));
    }

    /// <summary>Reads the data once, and learns each column's categories or cuts.</summary>
    /// <exception cref="ArgumentException">
    /// A column is missing, has the wrong type, or holds a value that its role rules out.
    /// </exception>
    public CategoricalToKeyTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var usable = input.Schema.Where(column => !column.IsHidden && CellSource.Supports(column.Type));
        CellSource[] sources =
        [
            .. InputNames(usable.Select(column => column.Name))
                .Select(name => new CellSource(input.Schema, name, input as DataFrame)),
        ];
        var (values, questions) = Count(input, sources);
        var rules = new TextRules(_options.TextFolding, _options.MissingValues);
        CategoricalColumn[] columns =
        [
            .. sources.Select(
                (source, j) =>
                    new ColumnLearner(source.Column.Name, values[j], _options).Learn(
                        Array.Find(questions, question => question.Boxes.Contains(j))
                    )
            ),
        ];
        return new CategoricalToKeyTransformer(_environment, _options.OutputColumnName, rules, columns);
    }

    /// <summary>Checks the input columns, and describes the output without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        static bool IsVector(SchemaShape.Column column) => column.Kind != SchemaShape.Column.VectorKind.Scalar;
        var usable = inputSchema.Where(column => !IsVector(column) && CellSource.Supports(column.ItemType));
        foreach (
            var column in InputNames(usable.Select(column => column.Name))
                .Select(name => Columns.Find(inputSchema, name))
        )
            CellSource.Check(column.Name, IsVector(column), column.ItemType);
        WeightSource.Check(inputSchema, _options.ExampleWeightColumnName);
        return Columns.With(inputSchema, KeySlot.Describe(_options.OutputColumnName, [("any", "any", [], false)]));
    }

    private static Dictionary<string, string[]> Copy(IDictionary<string, string[]>? lists) =>
        lists?.ToDictionary(list => list.Key, list => list.Value?.Select(text => text ?? "").ToArray() ?? []) ?? [];

    private IReadOnlyList<string> InputNames(IEnumerable<string> usable)
    {
        var names =
            _options.InputColumnNames.Count > 0
                ? _options.InputColumnNames
                : [.. usable.Where(name => name != _options.ExampleWeightColumnName)];
        if (names.Count is 0 or > Limits.Columns)
            throw new ArgumentException(
                $"There are {names.Count} columns to cluster; from 1 to {Limits.Columns} are needed."
            );
        string[] mentioned =
        [
            .. _options.Roles.Keys,
            .. _options.Orders.Keys,
            .. _options.ColumnMissingValues.Keys,
            .. _options.Answers.Keys,
            .. _options.WriteInColumnNames,
            .. _options.TickBoxes.Values.SelectMany(boxes => boxes),
        ];
        return mentioned.Except(names).FirstOrDefault() is { } stray ? throw Columns.NotFound(stray, names) : names;
    }

    [MethodImpl(Hot.Loop)]
    private (DistinctValues[] Values, TickCounter[] Questions) Count(IDataView input, CellSource[] sources)
    {
        var weights = new WeightSource(input, _options.ExampleWeightColumnName);
        using var cursor = input.GetRowCursor([.. sources.Select(source => source.Column), .. weights.Columns]);
        var values = Array.ConvertAll(sources, source => DistinctValues.For(source, cursor));
        var getWeight = weights.Getter(cursor);
        var questions = TickCounter.For(_options, sources, values);
        var ids = new int[values.Length];
        while (cursor.MoveNext())
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            double weight = getWeight();
            for (int j = 0; j < values.Length; j++)
                ids[j] = values[j].Read(weight);
            foreach (var question in questions)
                question.Count(ids, weight);
        }

        return (values, questions);
    }
}
