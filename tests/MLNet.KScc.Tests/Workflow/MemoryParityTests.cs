using System.Data.Common;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>One table gives one result, whether it comes from a file, objects, a data frame or a database.</summary>
public class MemoryParityTests : Scratch
{
    private static readonly Dictionary<string, Func<SegmentationOptions>> Cases = new()
    {
        ["default"] = () => new() { Columns = { Ignore = ["Weight"] } },
        ["auto, weighted"] = () => new(auto: true) { Columns = { Weight = "Weight", Describe = ["Region"] } },
        ["bic"] = () =>
            new(auto: true)
            {
                Search = new() { Criterion = Criterion.Bic, MaxClusters = 3 },
                Columns = { Ignore = ["Weight"], Label = "Region" },
            },
        ["conditions and names"] = () =>
            new()
            {
                Search = { MinClusters = 3, MaxClusters = 3 },
                Columns = { Ignore = ["Weight"], Where = ["Region!=region0", "Newsletter!="] },
                Names = ["A", "B", "C"],
            },
        ["sample"] = () => new() { SampleRows = 200, Columns = { Include = ["Plan..Newsletter", "Buys"] } },
    };

    private readonly List<Customer> _rows = Customer.Many();

    [Fact]
    public void SQLite_and_memory_give_what_the_file_gives() => Compare(SqlDialect.Sqlite);

    [ServerFact]
    public void PostgreSQL_and_memory_give_what_the_file_gives() => Compare(SqlDialect.Postgres);

    [Theory, InlineData(1), InlineData(8192), InlineData(8193), InlineData(20_000)]
    public void Any_number_of_objects_is_written_back_in_order(int count)
    {
        var rows = Customer.Many(count);
        var model = Segmentation.Fit(_rows, Cases["default"]()).Pipeline;
        using var file = TableFile.Open(Write(Customer.Csv(rows)));
        Assert.Equal(Written(file), Written(TableFile.FromObjects(rows)));

        string[] Written(TableFile table)
        {
            using var text = new StringWriter();
            table.WriteClusters(text, table.Score(model).Rows);

            // A decimal's trailing zeros are no part of its value.
            return
            [
                .. text.ToString()
                    .Split('\n')
                    .Select(line => string.Join(',', line.Split(',').Where((_, j) => j != 4))),
            ];
        }
    }

    [Fact]
    public void Retraining_on_objects_keeps_the_names_of_a_model_from_a_file()
    {
        using var file = TableFile.Open(Write(Customer.Csv(_rows)));
        var first = Segmentation.Fit(file, Cases["conditions and names"]());
        var next = Customer.Many(seed: 2);
        using var nextFile = TableFile.Open(Write(Customer.Csv(next), "next.csv"));
        var second = first.Retrain(TableFile.FromObjects(next));
        Assert.Equal(["A", "B", "C"], second.Model.Clusters.Select(cluster => cluster.Name));
        Assert.Equal(first.Retrain(nextFile).Model.Changes, second.Model.Changes);
    }

    [Fact]
    public void Objects_fold_as_a_file_does()
    {
        var purchases = _rows
            .SelectMany(row =>
                row.Buys.Select(item => new
                {
                    row.Id,
                    row.Plan,
                    Item = item,
                })
            )
            .ToList();
        using var file = TableFile.Open(
            Write("Id,Plan,Item", purchases.Count, i => [purchases[i].Id, purchases[i].Plan, purchases[i].Item])
        );
        var options = new SegmentationOptions(auto: true) { Columns = { By = "Id" } };
        Assert.Equal(Segmentation.Fit(file, options).ToJson(), Segmentation.Fit(purchases, options).ToJson());
    }

    private static (int, float)[] Scores(TableFile table, KSccPipeline model)
    {
        var rows = table.Score(model).Rows;
        return
        [
            .. rows.GetColumn<uint>("PredictedLabel")
                .Select(label => (int)label)
                .Zip(rows.GetColumn<float>("Silhouette")),
        ];
    }

    private static T Using<T>(DbDataReader reader, Func<DbDataReader, T> read)
    {
        using (reader)
            return read(reader);
    }

    private void Compare(SqlDialect dialect)
    {
        using var database = new RealDatabase(dialect);
        var query = Customer.Load(database, dialect, _rows);
        using var file = TableFile.Open(Write(Customer.Csv(_rows)));
        var frame = Customer.Frame(_rows);
        TableFile[] tables =
        [
            file,
            TableFile.FromObjects(_rows),
            TableFile.FromDataView(frame),
            Using(query(), reader => TableFile.FromReader(reader)),
        ];
        Assert.Equal(3, Segmentation.Fit(file, Cases["auto, weighted"]()).Model.NumberOfClusters);
        foreach (var options in Cases.Values)
        {
            var expected = Segmentation.Fit(file, options());
            var scores = Scores(file, expected.Pipeline);
            Segmentation[] fits =
            [
                expected,
                Segmentation.Fit(_rows, options()),
                Segmentation.Fit(frame, options()),
                Using(query(), reader => Segmentation.Fit(reader, options())),
            ];
            foreach (var fit in fits)
            {
                Assert.Equal(expected.Notices.Select(one => one.Message), fit.Notices.Select(one => one.Message));
                Assert.Equal(expected.Diagnostics.Verdict, fit.Diagnostics.Verdict);
                Assert.Equal(expected.Model.NumberOfClusters, fit.Model.NumberOfClusters);

                fit.Save(PathOf("m.zip"));
                var scorer = KSccScorer.Load(PathOf("m.zip"));
                Assert.All(tables, table => Assert.Equal(scores, Scores(table, scorer.Pipeline)));
                (int, float) Score(object row) =>
                    scorer.Score(row) is var score ? (score.Cluster ?? 0, score.Silhouette ?? float.NaN) : default;
                Assert.Equal(scores, _rows.Select(Score));
                Assert.Equal(scores, Using(query(), reader => reader.Cast<object>().Select(Score).ToArray()));
            }
        }
    }

    private sealed class ServerFactAttribute : FactAttribute
    {
        public ServerFactAttribute() => Skip = RealDatabase.SkipReason;
    }
}
