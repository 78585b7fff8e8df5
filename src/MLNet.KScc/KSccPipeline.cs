using System.Data.Common;
using System.IO.Compression;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Storage;

namespace MLNet.KScc;

/// <summary>
/// A fitted or loaded ML.NET pipeline that contains a <see cref="KSccModel"/>, with access to that model and its
/// featurizer.
/// </summary>
public sealed class KSccPipeline
{
    private KSccPipeline(ITransformer transformer, DataViewSchema? inputSchema)
    {
        Transformer = transformer;
        InputSchema = inputSchema;
        ITransformer[] steps = [.. transformer.Steps()];
        Model = steps.OfType<KSccModel>().LastOrDefault()
            ?? throw new ArgumentException("The pipeline has no KSccModel in it.");
        int place = Array.LastIndexOf(steps, Model);

        // Spare new rows the weight column, if the model skips its slot. A later step may read that slot, so the chain
        // is replaced only if the model ends it.
        if (steps.ElementAtOrDefault(place - 1) is CategoricalToKeyTransformer featurizer)
        {
            steps[place - 1] = featurizer.Without(Model.State.Plan.Skips);
            if (steps[place - 1] != featurizer && place == steps.Length - 1)
                Transformer = new TransformerChain<ITransformer>(steps);
        }

        Preparation = steps[..place].AsReadOnly();
        var featurizers = Preparation.OfType<CategoricalToKeyTransformer>();
        Featurizer = featurizers.LastOrDefault(step => Model.State.Plan.Names.Features.Contains(step.OutputName))
            ?? featurizers.LastOrDefault();
    }

    /// <summary>The whole chain, to score with or to save.</summary>
    public ITransformer Transformer { get; }

    /// <summary>The schema that the chain was saved with, if any.</summary>
    public DataViewSchema? InputSchema { get; }

    /// <summary>The steps before <see cref="Model"/>, in order. The featurizer is among them.</summary>
    public IReadOnlyList<ITransformer> Preparation { get; }

    /// <summary>The step that makes the model's keys. Null if they come from <c>MapValueToKey</c>.</summary>
    public CategoricalToKeyTransformer? Featurizer { get; }

    /// <summary>The clusters. If the pipeline has several such models, this is the last.</summary>
    public KSccModel Model { get; }

    /// <summary>Finds the parts of a chain, however it is nested.</summary>
    /// <exception cref="ArgumentException">The pipeline has no <see cref="KSccModel"/>.</exception>
    public static KSccPipeline From(ITransformer transformer) => From(transformer, null);

    /// <summary>Finds the parts of a chain, and keeps the schema to save it with.</summary>
    /// <inheritdoc cref="From(ITransformer)" path="/exception"/>
    public static KSccPipeline From(ITransformer transformer, DataViewSchema? inputSchema)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        return new(transformer, inputSchema);
    }

    /// <summary>
    /// Loads a saved .zip. It first verifies the checksums of all the archive's entries, which ML.NET does not do.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged, or has no <see cref="KSccModel"/>.</exception>
    public static KSccPipeline Load(MLContext context, string path)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no model file '{path}'.", path);
        using var stream = File.OpenRead(path);
        return Load(context, stream, $"'{path}'");
    }

    /// <inheritdoc cref="Load(MLContext, string)"/>
    public static KSccPipeline Load(MLContext context, Stream stream) => Load(context, stream, "the model");

    /// <summary>The same chain with its clusters named, as by <see cref="KSccModel.WithNames"/>.</summary>
    public KSccPipeline WithNames(params string[] names) => With(Model.WithNames(names));

    /// <summary>
    /// The same chain, whose model has the <see cref="KSccDiagnostics.Dimensions"/> of its checks. It then saves them,
    /// and <see cref="KSccModel.Explain"/> gives each row's score on them. Its clusters stay as they are.
    /// </summary>
    /// <exception cref="ArgumentException">The diagnostics are those of another model.</exception>
    public KSccPipeline WithDimensions(KSccDiagnostics diagnostics)
    {
        ArgumentNullException.ThrowIfNull(diagnostics);
        var diagnosed = diagnostics.Model.State;
        return diagnosed.Fitted.Members.SameAs(Model.State.Fitted.Members)
            ? With(Model.With(diagnosed.Dimensions))
            : throw new ArgumentException("The diagnostics are those of another model.", nameof(diagnostics));
    }

    /// <summary>
    /// Reads new rows, and warns if they differ from the training data: in their values, in the clusters' shares or in
    /// the mean silhouette. It is like <see cref="KSccModel.CheckDrift"/>, but takes the rows before any step of the
    /// pipeline.
    /// </summary>
    /// <param name="input">The rows as they come, before any step of the chain.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public IReadOnlyList<KSccNotice> GetDriftNotices(IDataView input, CancellationToken cancellationToken = default) =>
        Survey(input, cancellationToken).Notices;

    /// <summary>Reads new rows for the notices of <see cref="GetDriftNotices"/>, and counts them by cluster on the way.</summary>
    internal (KSccNotice[] Notices, Scoring.ClusterSizes Sizes) Survey(
        IDataView input,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(input);
        List<(CategoricalToKeyTransformer Step, IDataView Rows)> featurized = [];
        foreach (var step in Preparation)
        {
            if (step is CategoricalToKeyTransformer featurizer)
                featurized.Add((featurizer, input));
            input = step.Transform(input);
        }

        KeyValuePair<string, long>[] Unseen() =>
            [.. featurized.SelectMany(one => one.Step.CountUnseenValues(one.Rows))];
        return Monitoring.Drift.Check(Model.State, input, featurized is [] ? null : Unseen, cancellationToken);
    }

    /// <summary>
    /// One SELECT that gives a table's columns, and each row's <c>cluster</c> and <c>silhouette</c>, and its
    /// <c>cluster_name</c> if the clusters were given names.
    /// </summary>
    /// <param name="dialect">The database.</param>
    /// <param name="table">A table or view, such as <c>sales.customers</c>. Each part between dots is quoted.</param>
    /// <exception cref="NotSupportedException">
    /// The pipeline has a step other than <see cref="Featurizer"/> before the model.
    /// </exception>
    public SqlQuery ToSql(SqlDialect dialect, string table) => ToSql(dialect, table, new());

    /// <summary>
    /// Exports the model as a SELECT, with options to rename the added columns, or to add the share of each row's cells
    /// whose value occurred in training.
    /// </summary>
    /// <inheritdoc cref="ToSql(SqlDialect, string)" path="/exception"/>
    public SqlQuery ToSql(SqlDialect dialect, string table, SqlOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Sql.SqlExport.Of(OnlyStep, Model, Sql.Dialect.For(dialect), table, options);
    }

    /// <summary>
    /// A SELECT that shows whether a table's values match the model's. It gives a row for each of the model's columns:
    /// <c>column_name</c>, <c>unseen_share</c>, <c>unseen_rows</c>, <c>checked_rows</c> and an <c>example</c>.
    /// </summary>
    /// <inheritdoc cref="ToSql(SqlDialect, string)"/>
    public SqlQuery ToSqlCheck(SqlDialect dialect, string table) => ToSqlCheck(dialect, table, new());

    /// <summary>The query that checks a table's values. Of the options, only <see cref="SqlOptions.Codes"/> applies.</summary>
    /// <inheritdoc cref="ToSql(SqlDialect, string)" path="/exception"/>
    public SqlQuery ToSqlCheck(SqlDialect dialect, string table, SqlOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new()
        {
            Text = Sql.SqlCheck.Query(OnlyStep, Model.State, Sql.Dialect.For(dialect), table, options.Codes),
            TypedNotices =
                dialect == SqlDialect.Postgres
                    ?
                    [
                        new(
                            NoticeKind.Export,
                            "On a large table, run SET jit = off first. Compiling this query takes longer than it saves."
                        ),
                    ]
                    : [],
        };
    }

    /// <summary>
    /// Runs <see cref="ToSqlCheck(SqlDialect, string)"/>, and gives a notice for each column with values that the model lacks. A second
    /// query looks for columns whose NULLs were 0 or false in training, or the other way round.
    /// </summary>
    /// <param name="connection">Any ADO.NET connection. It is left open or closed, as it came.</param>
    /// <param name="dialect">The database.</param>
    /// <param name="table">A table or view, such as <c>sales.customers</c>.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <exception cref="System.Data.DataException">The query failed.</exception>
    public IReadOnlyList<KSccNotice> CheckInDatabase(
        DbConnection connection,
        SqlDialect dialect,
        string table,
        CancellationToken cancellationToken = default
    ) => CheckCodesOrLabels(connection, dialect, table, readsCodes: false, cancellationToken);

    /// <summary>Checks a table of variable names and codes, as <see cref="SqlOptions.Codes"/> describes it.</summary>
    /// <inheritdoc cref="CheckInDatabase" path="/*[not(self::summary)]"/>
    public IReadOnlyList<KSccNotice> CheckCodesInDatabase(
        DbConnection connection,
        SqlDialect dialect,
        string table,
        CancellationToken cancellationToken = default
    ) => CheckCodesOrLabels(connection, dialect, table, readsCodes: true, cancellationToken);

    private KSccNotice[] CheckCodesOrLabels(
        DbConnection connection,
        SqlDialect dialect,
        string table,
        bool readsCodes,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(connection);
        return Sql.SqlCheck.Run(
            OnlyStep,
            Model.State,
            connection,
            Sql.Dialect.For(dialect),
            table,
            readsCodes,
            cancellation
        );
    }

    /// <summary>
    /// The model as a table of the points that each answer gives to each cluster. A row belongs to the cluster with the
    /// highest total.
    /// </summary>
    /// <inheritdoc cref="ToSql(SqlDialect, string)" path="/exception"/>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public ScoreCard GetScoreCard() => new(OnlyStep, Model.State);

    /// <summary>Runs rows through the steps before the model.</summary>
    internal IDataView Prepare(IDataView input) => Preparation.Aggregate(input, (rows, step) => step.Transform(rows));

    /// <summary>
    /// The featurizer, if it is the only step before the model. Otherwise this throws, because exports such as SQL
    /// cannot reproduce other steps.
    /// </summary>
    internal CategoricalToKeyTransformer OnlyStep =>
        Preparation is [CategoricalToKeyTransformer only]
            ? only
            : throw new NotSupportedException(
                "The model has other steps than CategoricalToKey before its clusters, and SQL, a workbook or a short model cannot run those."
            );

    private static KSccPipeline Load(MLContext context, Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(stream);
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        ITransformer loaded;
        DataViewSchema? schema;
        try
        {
            CheckArchive(copy);
            copy.Position = 0;
            loaded = context.Model.Load(copy, out schema);
        }
        catch (Exception error)
        {
            var cause = error.Cause();
            bool ours = cause is NotSupportedException || cause.Source == PayloadReader.ErrorSource;
            throw new InvalidDataException(
                $"Cannot load {name}. "
                    + (
                        ours
                            ? cause.Message
                            : $"It is damaged, is no ML.NET model, or has a step from a package that is not here ({cause.Message.TrimEnd('.')})."
                    ),
                error
            );
        }

        return loaded.Steps().OfType<KSccModel>().Any()
            ? new(loaded, schema)
            : throw new InvalidDataException($"Cannot load {name}. It is an ML.NET model, but has no KScc step.");
    }

    private static void CheckArchive(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var buffer = new byte[1 << 16];
        foreach (var entry in archive.Entries)
        {
            using var content = entry.Open();
            uint sum = 0;
            for (int count; (count = content.Read(buffer)) > 0;)
                sum = Crc32.Of(buffer.AsSpan(0, count), sum);
            if (sum != entry.Crc32)
                throw new InvalidDataException($"the checksum of {entry.FullName} does not match");
        }
    }

    /// <inheritdoc cref="Monitoring.Rewording"/>
    internal KSccModel ModelInWordsOf(CategoricalToKeyTransformer other) =>
        Featurizer is null ? Model : new(Model.Environment, Monitoring.Rewording.Of(Model.State, Featurizer, other));

    /// <summary>The same chain, whose figures on new rows are weighted by another column than in training.</summary>
    internal KSccPipeline WeightedBy(string column, WeightKind kind) =>
        With(new(Model.Environment, Model.State with { OtherWeight = (column, kind) }));

    private KSccPipeline With(KSccModel model) =>
        new(
            new TransformerChain<ITransformer>([.. Transformer.Steps().Select(step => step == Model ? model : step)]),
            InputSchema
        );
}
