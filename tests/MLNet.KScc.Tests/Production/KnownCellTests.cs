namespace MLNet.KScc.Tests;

/// <summary>Which cells of a row are known, and what a single row gets if none is.</summary>
public class KnownCellTests
{
    private static readonly string[] Names = "plan drinks tv radio q1 q2 q3 q4 a b adult".Split(' ');

    /// <summary>Rows by the cells that are not blank, each with its number of known cells out of ten.</summary>
    public static TheoryData<string, int> Rows =>
        new()
        {
            { "", 0 },
            { "plan=new", 0 },
            { "plan=p0", 1 },
            { "drinks=rum", 0 },
            { "drinks=rum;gin plan=new", 0 },
            { "drinks=rum;tea", 1 },
            { "drinks=wine", 1 },
            { "tv=maybe", 0 },
            { "tv=x", 2 },
            { "tv=x radio=maybe", 1 },
            { "q1=9 q2=9 q3=9", 0 },
            { "q1=1 q2=5", 2 },
            { "a=new b=new", 0 },
            { "a=a0 b=b0", 2 },
            { "a=a0 b=new", 1 },
        };

    /// <summary>Two groups, with a list, tick boxes, relative ratings, a join and a condition.</summary>
    private static Fitted Survey(MissingCells missing)
    {
        var random = new Random(1);
        string[] Row(int i)
        {
            int kind = random.Next(10) == 0 ? random.Next(2) : i % 2;
            return
            [
                i % 17 == 0 ? "" : $"p{kind}",
                kind == 0 ? "tea;ale" : "wine",
                kind == 0 ? "x" : "",
                i % 3 == 0 || kind == 1 ? "x" : "",
                $"{1 + (3 * kind) + random.Next(2)}",
                $"{4 - (3 * kind) + random.Next(2)}",
                $"{1 + random.Next(5)}",
                $"{1 + random.Next(5)}",
                $"a{i % 2}",
                $"b{kind}",
                "yes",
            ];
        }

        return new(
            Table.Frame([.. Enumerable.Range(0, 200).Select(Row)], Names),
            new()
            {
                Method = Method.LatentClass,
                MinClusters = 2,
                MaxClusters = 2,
                MissingCells = missing,
            },
            new()
            {
                InputColumnNames = Names[..^1],
                Roles =
                {
                    ["drinks"] = ColumnRole.Multi,
                    ["q1"] = ColumnRole.Relative,
                    ["q2"] = ColumnRole.Relative,
                    ["q3"] = ColumnRole.Relative,
                    ["q4"] = ColumnRole.Relative,
                },
                TickBoxes = { ["media"] = ["tv", "radio"] },
                Joins = [["a", "b"]],
                Where = [new("adult", ["yes"])],
            }
        );
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_single_row_has_a_cluster_only_if_a_cell_is_known(string cells, int known)
    {
        foreach (var missing in Enum.GetValues<MissingCells>())
        {
            var fitted = Survey(missing);
            var keyed = fitted.Featurizer.Transform(Table.Frame([Row($"adult=yes {cells}")], Names));
            var batch = fitted.Model.Explain(keyed);
            var single = fitted.Model.ExplainRow(keyed.Schema);
            Assert.Equal(known / 10f, batch.GetColumn<float>("KnownShare").Single());
            Assert.NotEqual(0u, batch.GetColumn<uint>("PredictedLabel").Single());

            using var cursor = batch.GetRowCursor(batch.Schema);
            using var input = keyed.GetRowCursor(keyed.Schema);
            using var row = single.GetRow(input, single.OutputSchema);
            Assert.True(cursor.MoveNext() && input.MoveNext());
            Assert.Equal(known > 0 ? Results(cursor) : "0 0 [] [] NaN NaN,NaN NaN,NaN 0", Results(row));
        }
    }

    [Fact]
    public void A_row_that_fails_the_conditions_has_no_known_share()
    {
        var fitted = Survey(MissingCells.Ignore);
        var keyed = fitted.Featurizer.Transform(Table.Frame([Row("adult=yes plan=p0"), Row("plan=p0")], Names));
        var mapper = fitted.Model.ExplainRow(keyed.Schema);
        using var input = keyed.GetRowCursor(keyed.Schema);
        using var row = mapper.GetRow(input, mapper.OutputSchema);
        Assert.True(input.MoveNext());
        Assert.Contains("[plan: p0]", Results(row));
        Assert.True(input.MoveNext());
        Assert.Equal("0 0 [] [] NaN NaN,NaN NaN,NaN NaN", Results(row));
    }

    /// <summary>The exported SQL counts the same cells.</summary>
    internal static void InDatabase(EngineChecks on, SqlDialect dialect)
    {
        on.Load(
            "cells",
            [("expected", typeof(int)), .. Names.Select(name => (name, typeof(string)))],
            Rows.Select(object[] (test) => [test[1], .. Row($"adult=yes {test[0]}")])
        );
        var pipeline = KSccPipeline.From(Survey(MissingCells.Ignore).Chain);
        var query = pipeline.ToSql(dialect, "cells", new() { Details = true });
        var rows = on.Database.Query(query.Text).Rows;
        Assert.Equal(Rows.Count, rows.Count);
        Assert.All(rows, row => Assert.Equal(Convert.ToInt32(row[1], null) / 10.0, (double)row[^1], 1e-9));
    }

    private static string[] Row(string cells)
    {
        var given = cells.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Split('='));
        return Array.ConvertAll(Names, name => given.FirstOrDefault(cell => cell[0] == name)?[1] ?? "");
    }

    private static string Results(DataViewRow row)
    {
        T Get<T>(string name)
        {
            T value = default;
            row.GetGetter<T>(row.Schema[name])(ref value);
            return value;
        }

        string Text(string name) => $"[{Get<ReadOnlyMemory<char>>(name)}]";
        string Vector(string name) => string.Join(',', Get<VBuffer<float>>(name).DenseValues());
        return $"{Get<uint>("PredictedLabel")} {Get<uint>("RunnerUp")} {Text("ClusterName")} {Text("Reasons")} "
            + $"{Get<float>("Silhouette")} {Vector("Score")} {Vector("Probabilities")} {Get<float>("KnownShare")}";
    }
}
