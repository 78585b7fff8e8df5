using System.Data.Common;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Sql;

/// <summary>
/// Fits a model on a table that stays in its database. It chooses k and finds initial clusters in memory, on a sample
/// of the rows. It then refines those clusters on all rows, in passes that each run one SQL query to assign and count
/// the rows.
/// </summary>
internal static class DatabaseFit
{
    private const int MaxPasses = 10;
    private const int MaxPlausibleCategories = 50;

    /// <summary>The passes stop once one lowers the cost by no more than this fraction.</summary>
    private const double MinRelativeGain = 1e-4;

    /// <summary>
    /// The progress bar has this many equal parts. Clustering the sample fills the first, and the queries on all rows
    /// fill the rest.
    /// </summary>
    private const int ProgressParts = 5;

    public static (CategoricalToKeyTransformer Featurizer, KSccModel Model) Run(
        DbConnection connection,
        Dialect sql,
        string table,
        CategoricalToKeyEstimator estimator,
        KSccTrainer trainer,
        int sampleRows
    )
    {
        var plan = trainer.Plan;
        Check(plan, estimator.Settings);
        using var database = new Database(connection, sql, "model", trainer.Cancellation);
        trainer.Report(0, null);
        database.Prepare();
        var sample = new DatabaseSample(database, sql, table, estimator.Settings, sampleRows, plan.Search.Seed);
        if (sample.HasPaddedText)
            estimator = estimator.Trimming();
        var keys = new DatabaseKeys(database, sql, table, sample, estimator);
        var slots = keys.Featurizer.Slots;
        var (start, rows) = trainer.Start(keys.Featurizer.Transform(sample.Data), ProgressParts, sample.TableRows);

        var passes = new DatabasePasses(database, sql, table, keys, sample.TableRows, rows.Intake);
        var ofSample = new KeyTranslation(slots, start.Columns, start.Fitted.Domain);
        var counts = passes.Count(start.Fitted, ofSample.EntryOfKey);
        passes.CheckSame(counts.All(slot => slot[^1].Sum() == 0));
        var whole = new CountedTable(slots, counts, rows.Columns, plan.Missing);
        var basis = plan.Kind.NextBasis(
            ofSample.Carry(start.Fitted.Basis, whole.Domain, whole.Keys),
            whole.Members(counts)
        );
        var partition = Converge(passes, whole, basis, plan.Search, pass =>
            trainer.Report(sample.TableRows, 1 - ((1 - (1.0 / ProgressParts)) * Math.Pow(0.6, pass)))
        );
        var chosen = new Candidate(
            partition,
            passes.Silhouettes(
                FittedClusters.InGivenOrder(plan.Search, partition.Basis, partition.Members, []),
                whole.Entries
            ),
            null
        );

        var figures = start.Chosen.Figures with
        {
            Clusters = chosen.Clusters,
            Silhouette = chosen.Silhouette,
            Cost = partition.Cost,
        };
        KSccNotice[] origin =
            sample.Rows.Length == sample.TableRows
                ? []
                : [new(NoticeKind.Sample, Origin(sample, keys.Featurizer, figures))];

        // A model counts its rows in an int. For a larger table it says 0, which stands for an unknown number.
        bool canCount = sample.TableRows <= int.MaxValue;
        var state = start with
        {
            Columns = [.. whole.Columns.Zip(start.Columns, (all, sampled) => all with { Use = sampled.Use })],
            Fitted = FittedClusters.From(chosen, plan.Search),
            Candidates =
            [
                .. start
                    .Candidates.Where(candidate => candidate.NumberOfClusters != chosen.Clusters)
                    .Append(new(figures))
                    .OrderBy(candidate => candidate.NumberOfClusters),
            ],
            Intake = rows.Intake with
            {
                Rows = canCount ? (int)(sample.TableRows - passes.Unanswered) : 0,
                Sparse = canCount ? (int)passes.Sparse : 0,
                Unanswered = canCount ? (int)passes.Unanswered : 0,
                Flat = canCount ? passes.Flat : passes.Flat with { Rows = 0, LeftOut = 0 },
                Screener = null,
            },
            SavedNotices = [.. start.SavedNotices, .. NumbersAsText(keys.Featurizer, estimator.Settings), .. origin],
        };
        var model = trainer.Finish(state);
        trainer.Report(sample.TableRows, 1);
        return (keys.Featurizer, model);
    }

    private static void Check(TrainingPlan plan, CategoricalToKeyEstimator.Options features)
    {
        const string Remedy = "Fit on a sample of your own, and score the table with ToSql.";
        if ((plan.Names.Weight ?? features.ExampleWeightColumnName) is not null)
            throw new ArgumentException($"A fit in a database takes no row weights. {Remedy}");
        if (features.Where.Count > 0)
            throw new ArgumentException(
                $"A fit in a database takes no conditions. Fit on a view of the rows with {string.Join(" and ", features.Where)}."
            );
        if (features.Joins.Count > 0)
            throw new ArgumentException($"A fit in a database joins no columns. {Remedy}");
        if (plan.Kind is SplitFit)
            throw new ArgumentException($"A fit in a database finds no dimensions, so it cannot use Split. {Remedy}");
        if (plan.Kind is MaximumLikelihoodFit)
            throw new ArgumentException(
                $"A fit in a database counts whole rows, so it cannot use Criterion.{plan.Search.Criterion}. {Remedy}"
            );
        if (!plan.Names.Features.SequenceEqual([features.OutputColumnName]))
            throw new ArgumentException(
                $"The trainer must read the featurizer's output, {CellText.Name(features.OutputColumnName)}, and nothing else."
            );
    }

    /// <summary>
    /// Runs the loop of Algorithm 1 of the k-SCC paper on all rows: assign the rows with one query, then update the
    /// centres. A cluster that loses all its rows is dropped. Latent classes that were fitted by the EM algorithm are
    /// not updated: they keep the probabilities estimated from the sample, and the query only counts their rows.
    /// </summary>
    private static Partition Converge(
        DatabasePasses passes,
        CountedTable whole,
        ClusterTable basis,
        SearchSettings settings,
        Action<int> done
    )
    {
        for (int pass = 1; ; pass++)
        {
            done(pass);
            basis = basis.Select(basis.NonEmptyClusters);
            if (basis.Clusters < settings.Algorithm.LeastClusters)
                throw new ArgumentException("The sample's clusters became one on all rows. Draw a larger sample.");
            var members = whole.Members(
                passes.Count(FittedClusters.InGivenOrder(settings, basis, basis, []), whole.Entries)
            );
            var distances = settings.Algorithm.Describe(basis).Distances;
            double cost = distances.Cost(members);
            var next = FitKind.Of(settings).NextBasis(basis, members);
            if (
                !members.HasEmptyCluster
                && (
                    next.SameAs(basis)
                    || distances.Cost(basis) - cost <= MinRelativeGain * cost
                    || pass >= Math.Min(MaxPasses, settings.MaxIterations)
                )
            )
            {
                done(pass + 1);
                return new Partition(basis, members, cost);
            }

            basis = next;
        }
    }

    /// <summary>
    /// A notice for each column that has many different numbers, but was treated as categories instead of being cut
    /// into ranges, because its database type is text or money.
    /// </summary>
    private static IEnumerable<KSccNotice> NumbersAsText(
        CategoricalToKeyTransformer featurizer,
        CategoricalToKeyEstimator.Options asked
    ) =>
        from column in featurizer.Columns
        where column.Categories.Count > MaxPlausibleCategories && !asked.Roles.ContainsKey(column.Name)
        where
            column.Role == ColumnRole.Categorical
            && column.Categories.All(text => Numerals.Parse(text, false) is not null)
        select new KSccNotice(
            NoticeKind.SuspectColumn,
            $"Column {CellText.Name(column.Name)} holds numbers as text, and was taken as {column.Categories.Count} categories. If they are amounts, cast them to a number in a view.",
            [column.Name]
        );

    /// <summary>A sentence on which of the model's figures come from the sample.</summary>
    private static string Origin(DatabaseSample sample, CategoricalToKeyTransformer featurizer, CandidateFigures chosen)
    {
        string Also(ColumnRole role, string what) =>
            featurizer.Columns.Any(column => column.Role == role) ? $", {what}" : "";
        return Invariant(
                $"A sample of {sample.Rows.Length:N0} of the table's {sample.TableRows:N0} rows gave the choice of k"
            )
            + (chosen.Replication is null ? "" : ", the classes' probabilities, every replicability")
            + (chosen.Icl is null ? "" : ", every ICL")
            + Also(ColumnRole.Numeric, "the cuts of numbers")
            + Also(ColumnRole.Multi, "the options of lists")
            + $" and the cost and silhouette of every other k. The sizes, profiles, cost and silhouettes of k = {chosen.Clusters} are those of all rows.";
    }
}
