using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Interop;

namespace MLNet.KScc;

/// <summary>
/// Learns the categories of several columns of text, numbers, booleans, dates or keys, for <see cref="KSccTrainer"/>.
/// Its output is one key vector, which holds the number (key) of the row's category in each column. Numeric columns are
/// cut into ranges, called grades. Each slot of an input vector of known size is treated as a column of its own, under
/// the slot's name. A vector of texts whose length varies, such as a <c>string[]</c>, is a list of answers.
/// </summary>
public sealed partial class CategoricalToKeyEstimator : IEstimator<CategoricalToKeyTransformer>
{
    private readonly IHostEnvironment _environment;

    internal CategoricalToKeyEstimator(IHostEnvironment environment, Options options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _environment = environment;
        Settings = new Options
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
            Cuts = options.Cuts?.ToDictionary(cuts => cuts.Key, cuts => CheckedCuts(cuts.Key, cuts.Value)) ?? [],
            OrderedGrades = options.OrderedGrades,
            TextFolding = (TextFolding)
                Require.Between((int)options.TextFolding, 0, (int)TextFolding.All, nameof(options.TextFolding)),
            MissingValues = [.. options.MissingValues?.OfType<string>() ?? []],
            Where = [.. options.Where?.OfType<RowCondition>() ?? []],
            Joins = [.. options.Joins?.Select(names => Require.Names(names, nameof(options.Joins))) ?? []],
            Fold = options.Fold,
            Blocks = options.Blocks,
            Variables = options.Variables,
            Questions = [.. options.Questions?.OfType<KSccQuestion>() ?? []],
            ExampleWeightColumnName = options.ExampleWeightColumnName,
            CancellationToken = options.CancellationToken,
        };
        Require.Names(Boxes(), nameof(options.TickBoxes));
    }

    /// <summary>The estimator's own checked copy of the options.</summary>
    internal Options Settings { get; }

    /// <summary>Returns a copy of this estimator that also ignores the spaces around a text.</summary>
    internal CategoricalToKeyEstimator Trimming()
    {
        var copy = new CategoricalToKeyEstimator(_environment, Settings);
        copy.Settings.TextFolding |= TextFolding.Spaces;
        return copy;
    }

    /// <summary>Reads the data once, and learns each column's categories or cuts.</summary>
    /// <exception cref="ArgumentException">
    /// A column is missing, has the wrong type, or holds a value that its role rules out.
    /// </exception>
    public CategoricalToKeyTransformer Fit(IDataView input) => FitWithout(input, []);

    /// <summary>Learns from all rows but those whose positions are in <paramref name="skipped"/>.</summary>
    internal CategoricalToKeyTransformer FitWithout(IDataView input, HashSet<long> skipped)
    {
        ArgumentNullException.ThrowIfNull(input);
        var inputs = new InputColumns(input, Settings, Wanted());
        var frame = input as Microsoft.Data.Analysis.DataFrame;

        // Tick boxes that are not among the inputs are read too, since a tick in one shows that the row answered the
        // question, and so that its other blanks mean "not ticked".
        string[] siblings = [.. Boxes().Except(inputs.Sources.Select(source => source.Name))];
        CellSource[] sources =
        [
            .. inputs.Sources,
            .. siblings.Select(name => new CellSource(input.Schema, name, frame)),
        ];
        CheckNames([.. sources.Select(source => source.Name)], sources.Select(source => source.Column.Name));
        string? tableWeight = TableHints.Weight(input.Schema);
        string? weight = Settings.ExampleWeightColumnName ?? Columns.IfPresent(input.Schema, tableWeight);
        var rules = new TextRules(Settings.TextFolding, Settings.MissingValues);
        var filter = new RowFilter(
            Settings.Where.Select(condition => new ConditionEncoder(condition, rules)),
            input.Schema,
            frame
        );
        var (values, questions) = Count(input, sources, new WeightSource(input, weight), filter, skipped);
        List<RatedColumn> relative = [];
        CategoricalColumn Learn(int j)
        {
            var source = sources[j];
            var role = RoleOf(source);
            if (role == ColumnRole.Relative)
                role = Settings.Orders.ContainsKey(source.Name) ? ColumnRole.Ordered : ColumnRole.Categorical;
            var style = ColumnHint.Of(source.Column)?.Style;
            var learner = new ColumnLearner(source.Name, role, values[j], Settings, style);
            var column = learner.Learn(Array.Find(questions, question => question.Boxes.Contains(j)));
            column.IsSibling = siblings.Contains(source.Name);
            column.Selection = inputs.SelectionOf(source);
            if (RoleOf(source) == ColumnRole.Relative)
                relative.Add(new(column.Name, Stem: null, column.Format, learner.CountAnswers(column)));
            if (source is { Slot: { } slot, Column.Type: VectorDataViewType vector })
                column.Origin = new(source.Column.Name, slot, vector.Size);
            if (column.Role == ColumnRole.Numeric)
                column.Style = style;
            return column;
        }

        // If the caller named no input columns, those that look like an id or a label may be dropped.
        int[] kept =
        [
            .. Enumerable
                .Range(0, sources.Length)
                .Where(j => siblings.Contains(sources[j].Name) || inputs.Keeps(sources[j], values[j])),
        ];
        CheckNames([.. kept.Select(j => sources[j].Name)], sources.Select(source => source.Column.Name));
        var columns = Array.ConvertAll(kept, Learn);
        KSccNotice[] notices = [.. inputs.Notices(), .. RelativeBlock.Learn(columns, relative, Settings.Blocks)];
        foreach (var notice in notices)
            Internals.Warn(_environment, notice.Message);
        return new CategoricalToKeyTransformer(
            _environment,
            Settings.OutputColumnName,
            rules,
            columns,
            SourceVariable.Attach(Settings.Variables, columns, new([.. Settings.Where], Settings.Fold)),
            notices,
            tableWeight,
            questions: [.. Settings.Questions],
            joins: [.. Settings.Joins]
        );
    }

    /// <summary>Checks the input columns, and describes the output without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        static bool Varies(SchemaShape.Column column) => column.Kind == SchemaShape.Column.VectorKind.VariableVector;
        SchemaShape.Column[] columns =
            Settings.InputColumnNames.Count > 0
                ? [.. Settings.InputColumnNames.Select(name => Columns.Find(inputSchema, name))]
                :
                [
                    .. inputSchema.Where(column =>
                        column.Name != Settings.ExampleWeightColumnName
                        && (!Varies(column) || Wanted().Contains(column.Name))
                        && CellSource.Supports(column.ItemType)
                    ),
                ];
        foreach (var column in columns)
            CellSource.Check(column.Name, Varies(column), column.ItemType);

        // A SchemaShape does not have the names of a vector's slots, so names are checked only if there are no slots.
        if (columns.All(column => column.Kind != SchemaShape.Column.VectorKind.Vector))
        {
            var boxes = Boxes().Select(box => Columns.Find(inputSchema, box));
            CheckNames([.. columns.Concat(boxes).Select(column => column.Name).Distinct()], []);
        }
        foreach (var condition in Settings.Where)
            Columns.Find(inputSchema, condition.Column);
        WeightSource.Check(inputSchema, Settings.ExampleWeightColumnName);
        return Columns.With(
            inputSchema,
            KeySlot.Describe(Settings.OutputColumnName, [KeySlot.For("any", "any", [], false, [])], [])
        );
    }

    private static Dictionary<string, string[]> Copy(IDictionary<string, string[]>? lists) =>
        lists?.ToDictionary(list => list.Key, list => list.Value?.Select(text => text ?? "").ToArray() ?? []) ?? [];

    private static double[] CheckedCuts(string column, double[]? starts) =>
        starts is { Length: < Limits.OrderedLevels } && OwnBands.AreValid(starts)
            ? [.. starts]
            : throw new ArgumentException(
                $"The cuts of column {CellText.Name(column)} must be 1 to {Limits.OrderedLevels - 1} numbers in "
                    + $"rising order, but are [{string.Join(", ", (starts ?? []).Select(CellText.Of))}]."
            );

    private IEnumerable<string> Boxes() => Settings.TickBoxes.Values.SelectMany(boxes => boxes);

    /// <summary>The names of the columns that some option other than the roles refers to.</summary>
    private string[] Mentioned() =>
        [
            .. Settings.Orders.Keys,
            .. Settings.Cuts.Keys,
            .. Settings.ColumnMissingValues.Keys,
            .. Settings.Answers.Keys,
            .. Settings.WriteInColumnNames,
            .. Boxes(),
        ];

    /// <summary>The names of the columns that any option asks for.</summary>
    private string[] Wanted() => [.. Mentioned(), .. Settings.Roles.Keys, .. Settings.Joins.SelectMany(names => names)];

    /// <summary>The role that a column was given, or that its type demands. Null if its values are to decide.</summary>
    private ColumnRole? RoleOf(CellSource source)
    {
        if (
            !Settings.Roles.TryGetValue(source.Name, out var given)
            && !Settings.Roles.TryGetValue(source.Column.Name, out given)
        )
        {
            if (source.IsList)
                return ColumnRole.Multi;
            return Settings.Cuts.ContainsKey(source.Name) ? ColumnRole.Numeric : null;
        }

        if (source.IsList && !ColumnRoles.IsList(given))
            throw new ArgumentException(
                $"Column {CellText.Name(source.Name)} is a list of texts, so its role must be Multi, not {given}. "
                    + "If the order of the texts matters, it may also be Ranking."
            );
        return given;
    }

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
        if (Settings.Roles.Keys.Except(vectors).Concat(Mentioned()).Except(names).FirstOrDefault() is { } stray)
            throw Columns.NotFound(stray, names);
    }

    /// <summary>
    /// Makes the one pass over the data. It counts each column's distinct values, and for each tick-box question the
    /// rows that left all its boxes blank.
    /// </summary>
    private (DistinctValues[] Values, TickCounter[] Questions) Count(
        IDataView input,
        CellSource[] sources,
        WeightSource weights,
        RowFilter filter,
        HashSet<long> skipped
    )
    {
        // A table that this library read from a file has an annotation with each column's category counts, which saves
        // reading the column. Those counts cannot be used with row weights, row conditions or tick boxes.
        bool mayUseStatedCounts =
            !weights.Exists && Settings.TickBoxes.Count == 0 && Settings.Where.Count == 0 && skipped.Count == 0;
        var stated = Array.ConvertAll(sources, source =>
            mayUseStatedCounts ? DistinctValues.Stated(source, input.GetRowCount()) : null
        );
        int[] unread = [.. Enumerable.Range(0, sources.Length).Where(j => stated[j] is null)];
        using var cursor = input.GetRowCursor([
            .. unread.Select(j => sources[j].Column).DistinctBy(column => column.Index),
            .. weights.Columns,
            .. filter.Columns,
        ]);
        DistinctValues[] values = [.. sources.Select((source, j) => stated[j] ?? DistinctValues.For(source, cursor))];
        var getWeight = weights.Getter(cursor);
        var isWanted = filter.Getter(cursor);
        var questions = TickCounter.For(Settings, sources, values);
        var ids = new int[values.Length];
        long rows = 0;
        for (long position = 0; unread.Length > 0 && cursor.MoveNext(); position++)
        {
            Settings.CancellationToken.ThrowIfCancellationRequested();
            if (isWanted?.Invoke() == false || skipped.Contains(position))
                continue;
            rows++;
            double weight = getWeight();
            foreach (int j in unread)
                ids[j] = values[j].Read(weight);
            foreach (var question in questions)
                question.Count(ids, weight);
        }

        if (rows == 0 && isWanted is not null)
            throw new ArgumentException($"No row has {string.Join(" and ", Settings.Where)}.");
        foreach (int j in unread)
            values[j].Rows = rows;
        return (values, questions);
    }
}
