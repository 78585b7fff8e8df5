using System.Globalization;
using MLNet.KScc.Reports;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>Faulty columns and lists that reach the trainer from memory, with no prepared table before it.</summary>
public class PlainPipelineTests : Scratch
{
    private static readonly string[][] Rows = Table.Clear(300, clusters: 3);
    private static readonly string[] Names = Table.Names(Rows);

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<bool, bool, bool> Combinations
    {
        get
        {
            TheoryData<bool, bool, bool> all = [];
            for (int bits = 0; bits < 8; bits++)
                all.Add((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0);
            return all;
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(200)]
    public void An_unnamed_weight_is_not_clustered_and_new_rows_need_none(int different)
    {
        var frame = Table.Frame(Rows);
        var weights = Rows.Select((_, i) => 0.5f + (i % different / (float)different));
        frame.Columns.Insert(3, new SingleDataFrameColumn("w", weights));
        var unnamed = new Fitted(frame, new() { ExampleWeightColumnName = "w" }, new());
        var named = new Fitted(frame, new() { ExampleWeightColumnName = "w" }, new() { InputColumnNames = Names });
        Assert.Equal(named.Figures, unnamed.Figures);
        Assert.Equal(["w"], NoticeOf(unnamed.Model, NoticeKind.LeftOut).Columns);
        Assert.Equal(Checks(named).Verdict, Checks(unnamed).Verdict);
        Assert.Equal(Names, _ml.Clustering.Tabulate(unnamed.Model, unnamed.Keyed).Select(column => column.Name));
        var weighted = new SilhouetteOptions { ExampleWeightColumnName = "w" };
        Assert.Equal(
            unnamed.Model.Silhouette,
            _ml.Clustering.Silhouette(unnamed.Chain.Transform(frame), weighted).Silhouette,
            4
        );
        OnnxTests.AssertSame(unnamed.Chain, frame);

        var loaded = KSccPipeline.From(unnamed.Reloaded());
        new Scored(loaded.Transformer.Transform(Table.Frame(Rows))).AssertSameAs(named.Training);
        Assert.DoesNotContain(
            loaded.GetDriftNotices(Table.Frame(Rows).With("w", Rows.Select(_ => 7f))),
            notice => notice.Kind == NoticeKind.Unseen
        );
        _ml.Model.Save(unnamed.Chain, null, PathOf("m.zip"));
        Assert.Equal(0, Kscc("predict", PathOf("m.zip"), Write(Csv(string.Join(',', Names), Rows))).Code);
    }

    [Fact]
    public void A_weight_that_was_asked_for_stays_clustered_with_a_notice()
    {
        float[] weights = [.. Rows.Select((_, i) => 1f + (i % 2))];
        var frame = Table.Frame(Rows).With("w", weights).With("copy", weights);
        Fitted Fit(string weight, CategoricalToKeyEstimator.Options features) =>
            new(frame, new() { ExampleWeightColumnName = weight }, features);
        var both = Fit("w", new() { InputColumnNames = [.. Names, "w"] });
        Assert.Equal(Fit("copy", new() { InputColumnNames = [.. Names, "w"] }).Figures, both.Figures);
        Assert.Contains("is also clustered", NoticeOf(both.Model, NoticeKind.SuspectColumn).Message);
        var byRole = Fit("w", new() { Roles = { ["w"] = ColumnRole.Categorical } });
        Assert.Contains(byRole.Model.Columns, column => column.Name == "w");

        var muted = new Fitted(frame, new() { ExampleWeightColumnName = "w", ColumnWeights = { ["w"] = 0 } }, new());
        Assert.DoesNotContain(muted.Model.GetNotices(), notice => notice.Columns.Contains("w"));
    }

    [Theory]
    [InlineData("V0", 2, Trust.Rough)]
    [InlineData("v0 ", 2, Trust.Rough)]
    [InlineData(" ", 9, Trust.Rough)]
    [InlineData("V0", 1000, Trust.Fair)]
    public void Spellings_of_one_category_lower_the_verdict_until_they_are_folded(string stray, int every, Trust trust)
    {
        var frame = Table.Frame(Rows);
        frame["c3"] = Texts("c3", i => i % every == 0 ? stray : Rows[i][2]);
        var fitted = new Fitted(frame, KSccTrainer.Options.Auto());
        var loaded = KSccPipeline.From(fitted.Reloaded()).Model;
        var notice = NoticeOf(loaded, NoticeKind.Lookalikes);
        Assert.Equal(["c3"], notice.Columns);
        Assert.Contains($"'{stray}'", notice.Message);
        var checks = _ml.Clustering.Diagnose(loaded, fitted.Keyed);
        Assert.Equal(trust, checks.Trust);
        Assert.Contains("TextFolding.All", checks.Findings[0].Message);

        var folded = new Fitted(frame, KSccTrainer.Options.Auto(), new() { TextFolding = TextFolding.All });
        Assert.Equal(Trust.Firm, Checks(folded).Trust);
        var muted = new Fitted(frame, new() { ColumnWeights = { ["c3"] = 0 } });
        Assert.DoesNotContain(muted.Model.GetNotices(), notice => notice.Kind == NoticeKind.Lookalikes);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(true, false)]
    public void Many_dates_get_one_notice_and_a_lower_verdict(bool asText, bool named)
    {
        DateTime Day(int i) => new DateTime(2021, 1, 1).AddDays(i % 150);
        var frame = Table.Frame(Rows).With("joined", Rows.Select((_, i) => Day(i)));
        if (asText)
            frame["joined"] = Texts("joined", i => Day(i).ToString("s", CultureInfo.InvariantCulture));
        var features = new CategoricalToKeyEstimator.Options { InputColumnNames = named ? [.. Names, "joined"] : [] };
        var fitted = new Fitted(frame, KSccTrainer.Options.Auto(), features);
        Assert.Contains(
            "'joined' looks like a date, but is clustered as 150 categories",
            NoticeOf(fitted.Model, NoticeKind.SuspectColumn).Message
        );
        Assert.Equal(Trust.Fair, Checks(fitted).Trust);
    }

    [Fact]
    public void Named_ids_are_clustered_but_kept_out_of_descriptions()
    {
        var frame = new DataFrame([.. Table.Frame(Rows).Columns, Texts("who", i => $"member{i}")]);
        var fitted = new Fitted(frame, KSccTrainer.Options.Auto(), new() { InputColumnNames = [.. Names, "who"] });
        var loaded = KSccPipeline.From(fitted.Reloaded());
        Assert.Contains("A saved model holds every one", NoticeOf(loaded.Model, NoticeKind.SuspectColumn).Message);
        Assert.Equal(Trust.Fair, _ml.Clustering.Diagnose(loaded.Model, fitted.Keyed).Trust);
        Assert.Equal(Names, loaded.Model.Clusters[0].TypicalRow.Keys);
        Assert.DoesNotMatch(@"member\d", KSccReport.Render(loaded.Transformer, frame));
        var plain = new Fitted(frame, null, new() { InputColumnNames = [.. Names, "who"] });
        Assert.DoesNotMatch(@"member\d", KSccReport.Render(plain.Chain, frame));
    }

    [Fact]
    public void Without_names_plain_ids_are_left_out_and_near_misses_stay()
    {
        var frame = new DataFrame(
            [
                .. Table.Frame(Rows).Columns,
                Texts("who", i => $"member{i}"),
                Texts("price", i => $"${i}.50"),
                Texts("town", i => $"town{i % 280}"),
            ]
        )
            .With("MemberId", Rows.Select((_, i) => 13 * i))
            .With("year", Rows.Select((_, i) => 1700 + i));
        var fitted = new Fitted(frame);
        Assert.Equal(["who", "MemberId"], NoticeOf(fitted.Model, NoticeKind.LeftOut).Columns);
        Assert.Equal([.. Names, "price", "town", "year"], fitted.Featurizer.Columns.Select(column => column.Name));
    }

    [Fact]
    public void Keys_from_MapValueToKey_get_the_same_notices()
    {
        var frame = new DataFrame([
            .. Table.Frame(Rows).Columns,
            Texts("who", i => $"member{i}"),
            Texts("size", i => i % 2 == 0 ? "Large" : "large"),
        ]);
        var model = _ml
            .Transforms.Concatenate("Features", [.. Names, "who", "size"])
            .Append(_ml.Transforms.Conversion.MapValueToKey("Features"))
            .Append(_ml.Clustering.Trainers.KScc(numberOfClusters: 3))
            .Fit(frame)
            .LastTransformer;
        Assert.Equal(["size"], NoticeOf(model, NoticeKind.Lookalikes).Columns);
        Assert.Equal(["who"], NoticeOf(model, NoticeKind.SuspectColumn).Columns);
    }

    [Fact]
    public void A_prepared_table_keeps_to_its_own_notices()
    {
        var cells = Rows.Select((row, i) => row.Concat([$"member{i}", i % 2 == 0 ? "Large" : "large"]));
        using var file = TableFile.Open(Write(Csv($"{string.Join(',', Names)},who,size", cells)));
        var table = file.Prepare(new() { Include = [.. Names, "who", "size"], TextFolding = TextFolding.None });
        var fitted = new Fitted(table, null, table.GetFeaturizerOptions());
        Assert.Empty(fitted.Model.State.SavedNotices);
        Assert.Contains(fitted.Model.Columns, column => column.Name == "who");
    }

    [Fact]
    public void An_array_and_a_cell_with_separators_give_the_same_model_and_scores()
    {
        var guests = Guests(blanks: true);
        IDataView arrays = _ml.Data.LoadFromEnumerable(guests);
        IDataView texts = AsFrame(guests);
        CategoricalToKeyEstimator.Options features = new()
        {
            InputColumnNames = ["Room", "Drinks"],
            Roles = { ["Drinks"] = ColumnRole.Multi },
        };
        var ofTexts = new Fitted(texts, null, features);
        var ofArrays = new Fitted(arrays, null, new() { InputColumnNames = ["Room", "Drinks"] });
        Assert.Equal(ofTexts.Figures, ofArrays.Figures);
        Assert.Equal(guests.Count(guest => guest.Drinks is null or []), ofArrays.Featurizer.Columns[1].MissingCount);
        ofTexts.Score(arrays).AssertSameAs(ofTexts.Training);
        new Scored(ofArrays.Reloaded().Transform(texts)).AssertSameAs(ofTexts.Training);
        using var engine = _ml.Model.CreatePredictionEngine<Guest, Prediction>(ofArrays.Reloaded());
        Assert.All(
            guests.Zip(ofTexts.Training.Labels).Where(row => row.First.Room is not null),
            row => Assert.Equal(row.Second + 1, (int)engine.Predict(row.First).PredictedLabel)
        );

        var error = Assert.Throws<NotSupportedException>(() =>
            _ml.Model.ConvertToOnnx(ofArrays.Chain, arrays, new MemoryStream())
        );
        Assert.Contains("ONNX cannot split the cells of column 'Drinks'", error.Message);
    }

    [Fact]
    public void The_items_of_an_array_stay_whole()
    {
        string[] items = ["a", "a,b", "b", "glad :)", "sad :(", "say \"x;y\""];
        IDataView Of(params string[][] lists) =>
            _ml.Data.LoadFromEnumerable(lists.Select(list => new Guest { Drinks = list }));
        var featurizer = _ml
            .Transforms.Categorical.CategoricalToKey("Features", "Drinks")
            .Fit(Of(items, [.. items.Reverse()], ["a,b"]));
        Assert.Equal(items, featurizer.Columns[0].Categories);
        var fresh = Of(["a", "b"], [" a,b ", null, ""], ["a;b"], [" "], null);
        Assert.Equal(
            ["212111", "121111", "111111", "000000", "000000"],
            featurizer.Transform(fresh).GetColumn<uint[]>("Features").Select(keys => string.Concat(keys))
        );
        Assert.Equal(1, featurizer.CountUnseenValues(fresh)["Drinks"]);
    }

    [Fact]
    public void An_array_can_only_be_a_list()
    {
        var guests = Guests(blanks: false);
        var arrays = _ml.Data.LoadFromEnumerable(guests);
        string Error(Func<object> act) => Assert.Throws<ArgumentException>(act).Message;
        Assert.Contains(
            "must be Multi, not Categorical",
            Error(() => new Fitted(arrays, null, new() { Roles = { ["Drinks"] = ColumnRole.Categorical } }))
        );
        var ofCategories = new Fitted(AsFrame(guests), null, new() { InputColumnNames = ["Drinks"] });
        Assert.Contains("has type Vector<String>", Error(() => ofCategories.Score(arrays)));
        var numbers = _ml.Data.LoadFromEnumerable([new Prediction()]);
        var featurizer = _ml.Transforms.Categorical.CategoricalToKey("Features", "Score");
        Assert.Contains("length varies", Error(() => featurizer.Fit(numbers)));
    }

    [Theory]
    [MemberData(nameof(Combinations))]
    public void The_safeguards_get_along_with_the_other_features(bool auto, bool weighted, bool blanks)
    {
        var guests = Guests(blanks);
        guests[0].Drinks = ["TEA"];
        guests[1].Drinks = ["TEA"];
        var data = _ml.Data.LoadFromEnumerable(guests);
        var options = auto ? KSccTrainer.Options.Auto() : new();
        options.MaxClusters = 4;
        options.Seed = 1;
        options.ExampleWeightColumnName = weighted ? "Share" : null;
        TransformerChain<KSccModel> Fit(KSccTrainer.Options trainer, params string[] names) =>
            _ml
                .Transforms.Categorical.CategoricalToKey(
                    new CategoricalToKeyEstimator.Options
                    {
                        InputColumnNames = names,
                        Roles = { ["Drinks"] = ColumnRole.Multi },
                    }
                )
                .Append(_ml.Clustering.Trainers.KScc(trainer))
                .Fit(data);
        string[] clustered = weighted ? ["Room", "Spend", "Drinks"] : ["Room", "Spend", "Drinks", "Share"];
        var expected = new Scored(Fit(options, clustered).Transform(data));

        _ml.Model.Save(Fit(options), data.Schema, PathOf("m.zip"));
        var loaded = KSccPipeline.Load(_ml, PathOf("m.zip"));
        new Scored(loaded.Transformer.Transform(data)).AssertSameAs(expected);
        Assert.Equal(clustered, loaded.Featurizer.Columns.Select(column => column.Name));
        Assert.Equal(["Drinks"], NoticeOf(loaded.Model, NoticeKind.Lookalikes).Columns);
        Assert.Contains("'Drinks [TEA]'", KSccReport.Render(loaded.Transformer, data).Replace("&#39;", "'"));

        var again = loaded.Model.GetOptions();
        again.PreviousModel = loaded.Model;
        var retrained = Fit(again);
        Assert.Equal(expected.Labels, new Scored(retrained.Transform(data)).Labels);
        Assert.Equal(loaded.Model.Notices, retrained.LastTransformer.Notices);

        string Cells(Guest guest, int i) =>
            FormattableString.Invariant(
                $"({i}, '{guest.Room}', {guest.Spend}, '{string.Join(';', guest.Drinks ?? [])}', {guest.Share})"
            );
        var rows = DuckDb.Run(
            $"""
            CREATE TABLE t AS SELECT i, {string.Join(", ", clustered)}
            FROM (VALUES {string.Join(", ", guests.Select(Cells))}) AS v(i, Room, Spend, Drinks, Share);
            SELECT cluster FROM ({loaded.ToSql(SqlDialect.DuckDb, "t").Text}) ORDER BY i
            """
        );
        Assert.Equal(expected.Labels, rows.Select(row => Convert.ToInt32(row[0], CultureInfo.InvariantCulture) - 1));
    }

    private static StringDataFrameColumn Texts(string name, Func<int, string> cell) =>
        new(name, Enumerable.Range(0, Rows.Length).Select(cell));

    private static KSccNotice NoticeOf(KSccModel model, string kind) =>
        Assert.Single(model.GetNotices(), notice => notice.Kind == kind);

    private static DataFrame AsFrame(Guest[] guests) =>
        new(Texts("Room", i => guests[i].Room), Texts("Drinks", i => string.Join(';', guests[i].Drinks ?? [])));

    private static Guest[] Guests(bool blanks)
    {
        var random = new Random(3);
        string[] drinks = ["tea", "ale, warm", "juice", "water"];
        Guest Make(int i)
        {
            int Kind() => random.Next(8) == 0 ? random.Next(3) : i % 3;
            int favourite = Kind();
            string[] chosen = [.. drinks.Where((_, d) => d == favourite || random.Next(6) == 0)];
            string[] none = i % 2 == 0 ? null : [];
            return new()
            {
                Card = $"card{i}",
                Room = blanks && i % 17 == 5 ? null : $"room{Kind()}",
                Spend = (40 * Kind()) + random.Next(1, 40),
                Drinks = blanks && i % 11 == 5 ? none : chosen,
                Share = 0.5f * random.Next(1, 4),
            };
        }

        return [.. Enumerable.Range(0, Rows.Length).Select(Make)];
    }

    private KSccDiagnostics Checks(Fitted fitted) => _ml.Clustering.Diagnose(fitted.Model, fitted.Keyed);

    private sealed class Guest
    {
        public string Card { get; set; }

        public string Room { get; set; }

        public float Spend { get; set; }

        public string[] Drinks { get; set; }

        public float Share { get; set; }
    }

    private sealed class Prediction
    {
        public uint PredictedLabel { get; set; }

        public float[] Score { get; set; }
    }
}
