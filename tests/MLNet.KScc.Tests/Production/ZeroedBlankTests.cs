namespace MLNet.KScc.Tests;

/// <summary>A null that is a blank by one route and 0 or false by another is reported.</summary>
public class ZeroedBlankTests : Scratch
{
    private static readonly string[] Nullable = ["children", "member", "visits", "stars"];

    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData(MissingCells.AsCategory, false)]
    [InlineData(MissingCells.Ignore, false)]
    [InlineData(MissingCells.AsCategory, true)]
    [InlineData(MissingCells.Ignore, true)]
    public void Drift_names_the_columns_whose_nulls_a_cache_made_zero(MissingCells missing, bool cachedInTraining)
    {
        IDataView Read(int seed, bool cached) => cached ? _ml.Data.Cache(Frame(Rows(seed))) : Frame(Rows(seed));
        var fitted = new Fitted(Read(1, cachedInTraining), new() { MissingCells = missing, MaxClusters = 3 });
        var pipeline = KSccPipeline.From(fitted.Reloaded());
        Assert.Contains(pipeline.Featurizer.Columns, column => column is { Name: "visits", Role: ColumnRole.Numeric });

        var notices = Zeros(pipeline.GetDriftNotices(Read(2, !cachedInTraining)));
        Assert.Equal(Nullable, notices.SelectMany(notice => notice.Columns));
        string cause = cachedInTraining ? "Training probably read its nulls as 0" : "probably turned its nulls into 0";
        Assert.All(notices, notice => Assert.Contains(cause, notice.Message));
        var warnings = pipeline.Model.CheckDrift(pipeline.Transformer.Transform(Read(2, !cachedInTraining)));
        Assert.All(notices, notice => Assert.Contains(notice.Message, warnings));
        Assert.Empty(Zeros(pipeline.GetDriftNotices(Read(2, cachedInTraining))));
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.02)]
    [InlineData(0.2)]
    public void Samples_of_one_population_raise_no_alarm(double nulls)
    {
        int seed = 0;
        int[] sizes = [30, 100, 1000];
        foreach (int trained in sizes)
        {
            for (int fit = 0; fit < 4; fit++)
            {
                var fitted = new Fitted(Frame(Rows(++seed, nulls, trained)), new() { MaxClusters = 2 });
                var pipeline = KSccPipeline.From(fitted.Chain);
                foreach (int count in (int[])[1, 5, .. sizes, .. sizes, 5000])
                    Assert.Empty(Zeros(pipeline.GetDriftNotices(Frame(Rows(++seed, nulls, count)))));
            }
        }
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0, 0.2)]
    public void Blanks_that_come_or_go_without_moving_the_zeros_are_no_loaders_fault(double before, double after)
    {
        var fitted = new Fitted(Frame(Rows(1, before, 3000)), new() { MaxClusters = 2 });
        Assert.Empty(Zeros(KSccPipeline.From(fitted.Chain).GetDriftNotices(Frame(Rows(2, after, 3000)))));
    }

    [Theory]
    [InlineData("--weight w")]
    [InlineData("--weight w --auto")]
    public void The_blanks_of_rows_that_training_left_out_raise_no_alarm(string flags)
    {
        // The rows with a 0 weigh most. Every fourth row is nearly blank, and is left out by its weight or by --auto.
        int dropOut = flags.Contains("auto") ? 1 : 0;
        string path = Write("a,b,c,d,e,w", 1200, i =>
            i % 4 == 0
                ? ["a0", "", "", "", "", dropOut]
                : [$"a{i % 3}", i % 3, $"c{i % 3}", i % 5, $"e{i % 3}", i % 3 == 0 ? 9 : 1]
        );
        _ = Kscc(["fit", path, "--model", PathOf("m.zip"), .. flags.Split(' ')]).Text;
        Assert.DoesNotContain("nulls", Kscc("predict", PathOf("m.zip"), path).Error);
    }

    [Fact]
    public void Predict_warns_of_a_file_that_was_written_with_zeros()
    {
        string Csv(string blank) => Write("a,n", 600, i => [$"a{i % 3}", i % 4 == 0 ? blank : $"{i % 3}"]);
        _ = Kscc("fit", Csv(""), "--model", PathOf("m.zip")).Text;
        Assert.Contains(
            "warning: Column 'n' was blank in 25% of the training rows and is never blank now, "
                + "while the share of '0' went from 25% to 50%.",
            Kscc("predict", PathOf("m.zip"), Csv("0")).Error
        );
    }

    /// <summary>The same for a table in a database.</summary>
    internal static void InDatabase(EngineChecks on, SqlDialect dialect)
    {
        var columns = Nullable.Select(name => (name, name == "member" ? typeof(bool) : typeof(int))).ToArray();
        on.Load("with_nulls", columns, Rows(2));
        object[] zeros = [0, false, 0, 0];
        object[] Zeroed(object[] row) => [.. row.Zip(zeros, (cell, zero) => cell ?? zero)];
        on.Load("with_zeros", columns, Rows(2).Select(Zeroed));
        foreach (bool cached in (bool[])[false, true])
        {
            IDataView data = cached ? new MLContext().Data.Cache(Frame(Rows(1))) : Frame(Rows(1));
            var options = KSccTrainer.Options.Auto();
            options.MaxClusters = 2;
            var pipeline = KSccPipeline.From(new Fitted(data, options).Chain);
            IEnumerable<string> Check(string table) =>
                Zeros(pipeline.CheckInDatabase(on.Database.Connection, dialect, table)).SelectMany(one => one.Columns);
            Assert.Equal(Nullable, Check(cached ? "with_nulls" : "with_zeros"));
            Assert.Empty(Check(cached ? "with_zeros" : "with_nulls"));
        }
    }

    private static KSccNotice[] Zeros(IEnumerable<KSccNotice> notices) =>
        [.. notices.Where(notice => notice.Kind == "zeros")];

    /// <summary>A count that is often 0, a boolean, an amount, and a rating that is never 0.</summary>
    private static object[][] Rows(int seed, double nulls = 0.2, int count = 1000)
    {
        var random = new Random(seed);
        object[] Row(int i)
        {
            int kind = random.Next(2);
            object[] cells =
            [
                kind + random.Next(2),
                random.Next(5) < 1 + (3 * kind),
                1 + (50 * kind) + random.Next(60),
                1 + (2 * kind) + random.Next(3),
            ];
            return Array.ConvertAll(cells, cell => random.NextDouble() < nulls ? null : cell);
        }

        return [.. Enumerable.Range(0, count).Select(Row)];
    }

    private static DataFrame Frame(object[][] rows) =>
        new(
            Nullable.Select(
                DataFrameColumn (name, j) =>
                    name == "member"
                        ? new BooleanDataFrameColumn(name, rows.Select(row => (bool?)row[j]))
                        : new Int32DataFrameColumn(name, rows.Select(row => (int?)row[j]))
            )
        );
}
