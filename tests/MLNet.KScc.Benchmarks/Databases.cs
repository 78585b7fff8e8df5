using MLNet.KScc.Tables;
using MLNet.KScc.Tests;
using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>A fit inside each database, beside a local fit of the same file.</summary>
internal static class Databases
{
    public static void Run(string path, SqlDialect[] dialects)
    {
        using var file = TableFile.Open(path);
        string[] names = [.. file.Schema.Select(column => column.Name).Where(name => name != "class")];
        var (table, local) = (file.Prepare(), Search(Keyed(path), new()).Model);
        static double Cost(KSccModel model) =>
            model.Candidates.Single(c => c.NumberOfClusters == model.NumberOfClusters).Cost;
        foreach (var dialect in dialects)
        {
            using var database = new RealDatabase(dialect);
            database.LoadCsv(path);
            var watched = new Watched(database.Connection);
            KSccPipeline fit = null;
            double seconds = Seconds(() =>
                fit = Ml.Clustering.FitInDatabase(
                    watched,
                    dialect,
                    "planted",
                    Ml.Transforms.Categorical.CategoricalToKey("Features", names),
                    Ml.Clustering.Trainers.KScc()
                )
            );
            double exact = Ml
                .Clustering.Silhouette(fit.Transformer.Transform(table), new SilhouetteOptions())
                .Silhouette;
            double scoring = Seconds(() =>
                database.Query(
                    $"SELECT count(*), sum(cluster), sum(silhouette) FROM ({fit.ToSql(dialect, "planted")}) AS scored"
                )
            );
            Console.WriteLine(
                $"{dialect}: {seconds:0.0} s, k = {fit.Model.NumberOfClusters}, cost {Cost(fit.Model) / Cost(local):0.000000} of a local fit's, silhouette off by {fit.Model.Silhouette - exact:0e0}; scoring {scoring:0.0} s"
            );
            foreach (var query in watched.Queries)
                Console.WriteLine(
                    $"  {query.Seconds,6:0.00} s, sent {query.Sql.Length,7} characters, got {query.Rows,7} rows of {query.Characters,8}"
                );
        }
    }
}
