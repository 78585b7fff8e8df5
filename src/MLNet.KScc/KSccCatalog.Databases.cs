using System.Data.Common;
using MLNet.KScc;
using MLNet.KScc.Data;
using MLNet.KScc.Sql;

namespace Microsoft.ML;

public static partial class KSccCatalog
{
    /// <summary>
    /// Fits a model on a table that stays in its database. It chooses k and finds initial clusters in memory, on a
    /// repeatable sample. A few aggregate queries then refine those clusters on all rows, and one more computes their
    /// exact silhouette. Every query is a SELECT.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="connection">Any ADO.NET connection. It is left open or closed, as it came.</param>
    /// <param name="dialect">The database.</param>
    /// <param name="table">A table or view, such as <c>sales.customers</c>. Each part between dots is quoted.</param>
    /// <param name="featurizer">The columns to cluster, and how to read them.</param>
    /// <param name="trainer">
    /// The trainer, which supplies the method, the range of k, the seed, progress reporting and cancellation.
    /// </param>
    /// <param name="sampleRows">About how many rows to draw.</param>
    /// <returns>
    /// An ordinary fitted pipeline. Its model's notices say which statistics were computed from the sample only.
    /// </returns>
    /// <exception cref="System.Data.DataException">
    /// A query failed, or the table changed between two queries.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// A column is missing or has too many values, or the trainer has row weights or fits by maximum likelihood.
    /// </exception>
    public static KSccPipeline FitInDatabase(
        this ClusteringCatalog catalog,
        DbConnection connection,
        SqlDialect dialect,
        string table,
        CategoricalToKeyEstimator featurizer,
        KSccTrainer trainer,
        int sampleRows = 100_000
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(connection);
        ArgumentNullException.ThrowIfNull(featurizer);
        ArgumentNullException.ThrowIfNull(trainer);
        var sql = Dialect.For(dialect);
        var (keys, model) = DatabaseFit.Run(
            connection,
            sql,
            sql.Table(table),
            featurizer,
            trainer,
            Require.Between(sampleRows, 100, 100_000_000, nameof(sampleRows))
        );
        return KSccPipeline.From(
            keys.Append(model),
            Pipelines.InputSchema(keys.Columns.Select(column => (column.Name, column.Role)))
        );
    }
}
