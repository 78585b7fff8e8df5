using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Interop;

namespace MLNet.KScc;

/// <summary>
/// Learns a dictionary for each of several columns of text, numbers, booleans, dates or keys, and makes one key
/// vector of them for <see cref="KSccTrainer"/>. Numeric columns are cut into grades. A vector of known size is
/// one column for each slot, under its slot name.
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
            Where = [.. options.Where?.OfType<RowCondition>() ?? []],
            Joins = [.. options.Joins?.Select(names => Require.Names(names, nameof(options.Joins))) ?? []],
            Fold = options.Fold,
            Blocks = options.Blocks,
            Questions = [.. options.Questions?.OfType<KSccQuestion>() ?? []],
            ExampleWeightColumnName = options.ExampleWeightColumnName,
            CancellationToken = options.CancellationToken,
        };
        Require.Names(Boxes(), nameof(options.TickBoxes));
    }

    internal Options Settings => _options;

    /// <summary>A copy that also ignores the spaces around a text.</summary>
    internal CategoricalToKeyEstimator Trimming()
    {
        var copy = new CategoricalToKeyEstimator(_environment, _options);
        copy._options.TextFolding |= TextFolding.Spaces;
        return copy;
    }

    /// <summary>Reads the data once, and learns each column's categories or cuts.</summary>
    /// <exception cref="ArgumentException">
    /// A column is missing, has the wrong type, or holds a value that its role rules out.
    /// </exception>
    public CategoricalToKeyTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var inputs = new InputColumns(input, _options);
        var frame = input as Microsoft.Data.Analysis.DataFrame;
        string[] siblings = [.. Boxes().Except(inputs.Sources.Select(source => source.Name))];
        CellSource[] sources = [.. inputs.Sources, .. siblings.Select(name => new CellSource(input.Schema, name, frame))];
        CheckNames([.. sources.Select(source => source.Name)], sources.Select(source => source.Column.Name));
        string? tableWeight = TableHints.Weight(input.Schema);
        string? weight = _options.ExampleWeightColumnName ?? Columns.IfPresent(input.Schema, tableWeight);
        var rules = new TextRules(_options.TextFolding, _options.MissingValues);
        var filter = new RowFilter(
            _options.Where.Select(condition => new ConditionEncoder(condition, rules)),
            input.Schema,
            frame
        );
        var (values, questions) = Count(input, sources, new WeightSource(input, weight), filter);
        ColumnRole? RoleOf(int j) =>
            _options.Roles.TryGetValue(sources[j].Name, out var given)
            || _options.Roles.TryGetValue(sources[j].Column.Name, out given)
                ? given
                : null;
        List<RatedColumn> relative = [];
        CategoricalColumn Learn(int j)
        {
            var source = sources[j];
            var role = RoleOf(j);
            if (role == ColumnRole.Relative)
                role = _options.Orders.ContainsKey(source.Name) ? ColumnRole.Ordered : ColumnRole.Categorical;
            var style = ColumnHint.Of(source.Column)?.Style;
            var learner = new ColumnLearner(source.Name, role, values[j], _options, style);
            var column = learner.Learn(Array.Find(questions, question => question.Boxes.Contains(j)));
            column.IsSibling = siblings.Contains(source.Name);
            if (RoleOf(j) == ColumnRole.Relative)
                relative.Add(new(column.Name, Stem: null, column.Format, learner.CountAnswers(column)));
            if (source is { Slot: { } slot, Column.Type: VectorDataViewType vector })
                column.Origin = new(source.Column.Name, slot, vector.Size);
            if (column.Role == ColumnRole.Numeric)
                column.Style = style;
            return column;
        }

        // When the featurizer chooses its own columns, one that any option mentions is kept, whatever it looks like.
        HashSet<string> wanted = _options.InputColumnNames.Count > 0 ? [.. siblings] : [.. Mentioned(), .. _options.Roles.Keys];
        int[] kept =
        [
            .. Enumerable
                .Range(0, sources.Length)
                .Where(j => wanted.Contains(sources[j].Name) || inputs.Keeps(sources[j], values[j])),
        ];
        CheckNames([.. kept.Select(j => sources[j].Name)], sources.Select(source => source.Column.Name));
        var columns = Array.ConvertAll(kept, Learn);
        KSccNotice[] notices = [.. inputs.Notices(), .. RelativeBlock.Learn(columns, relative, _options.Blocks)];
        foreach (var notice in notices)
            Internals.Warn(_environment, notice.Message);
        return new CategoricalToKeyTransformer(
            _environment,
            _options.OutputColumnName,
            rules,
            columns,
            new RowRules([.. _options.Where], _options.Fold),
            notices,
            tableWeight,
            questions: [.. _options.Questions],
            joins: [.. _options.Joins]
        );
    }

    /// <summary>Checks the input columns, and describes the output without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        SchemaShape.Column[] columns =
            _options.InputColumnNames.Count > 0
                ? [.. _options.InputColumnNames.Select(name => Columns.Find(inputSchema, name))]
                :
                [
                    .. inputSchema.Where(column =>
                        column.Name != _options.ExampleWeightColumnName
                        && column.Kind != SchemaShape.Column.VectorKind.VariableVector
                        && CellSource.Supports(column.ItemType)
                    ),
                ];
        foreach (var column in columns)
            CellSource.Check(column.Name, column.Kind == SchemaShape.Column.VectorKind.VariableVector, column.ItemType);

        // A SchemaShape does not have the names of a vector's slots, so names are checked only if there is no vector.
        if (columns.All(column => column.Kind == SchemaShape.Column.VectorKind.Scalar))
            CheckNames([.. columns.Select(column => column.Name).Union(Boxes().Select(box => Columns.Find(inputSchema, box).Name))], []);
        foreach (var condition in _options.Where)
            Columns.Find(inputSchema, condition.Column);
        WeightSource.Check(inputSchema, _options.ExampleWeightColumnName);
        return Columns.With(
            inputSchema,
            KeySlot.Describe(_options.OutputColumnName, [KeySlot.For("any", "any", [], false, [])], [])
        );
    }

    private static Dictionary<string, string[]> Copy(IDictionary<string, string[]>? lists) =>
        lists?.ToDictionary(list => list.Key, list => list.Value?.Select(text => text ?? "").ToArray() ?? []) ?? [];

    private IEnumerable<string> Boxes() => _options.TickBoxes.Values.SelectMany(boxes => boxes);

    private string[] Mentioned() =>
        [
            .. _options.Orders.Keys,
            .. _options.ColumnMissingValues.Keys,
            .. _options.Answers.Keys,
            .. _options.WriteInColumnNames,
            .. Boxes(),
        ];

    /// <summary>
    /// Checks the number of columns, and that every column which an option mentions is among <paramref name="names"/>.
    /// A role may also name a whole vector.
    /// </summary>
    private void CheckNames(string[] names, IEnumerable<string> vectors)
    {
        if (names.Length is 0 or > Limits.Columns)
            throw new ArgumentException(
                $"There are {names.Length} columns to cluster; from 1 to {Limits.Columns} are needed."
            );
        if (_options.Roles.Keys.Except(vectors).Concat(Mentioned()).Except(names).FirstOrDefault() is { } stray)
            throw Columns.NotFound(stray, names);
    }

    private (DistinctValues[] Values, TickCounter[] Questions) Count(
        IDataView input,
        CellSource[] sources,
        WeightSource weights,
        RowFilter filter
    )
    {
        bool plain = !weights.Exists && _options.TickBoxes.Count == 0 && _options.Where.Count == 0;
        var stated = Array.ConvertAll(sources, source =>
            plain ? DistinctValues.Stated(source, input.GetRowCount()) : null
        );
        int[] unread = [.. Enumerable.Range(0, sources.Length).Where(j => stated[j] is null)];
        using var cursor = input.GetRowCursor([
            .. unread.Select(j => sources[j].Column).DistinctBy(column => column.Index),
            .. weights.Columns,
            .. filter.Columns,
        ]);
        DistinctValues[] values = [.. sources.Select((source, j) => stated[j] ?? DistinctValues.For(source, cursor))];
        var (getWeight, isWanted) = (weights.Getter(cursor), filter.Getter(cursor));
        var questions = TickCounter.For(_options, sources, values);
        var ids = new int[values.Length];
        long rows = 0;
        while (unread.Length > 0 && cursor.MoveNext())
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            if (isWanted?.Invoke() == false)
                continue;
            rows++;
            double weight = getWeight();
            foreach (int j in unread)
                ids[j] = values[j].Read(weight);
            foreach (var question in questions)
                question.Count(ids, weight);
        }

        if (rows == 0 && isWanted is not null)
            throw new ArgumentException($"No row has {string.Join(" and ", _options.Where)}.");
        foreach (int j in unread)
            values[j].Rows = rows;
        return (values, questions);
    }
}
