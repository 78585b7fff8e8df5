using MLNet.KScc.Inference;
using MLNet.KScc.Reports;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>A model's own columns are found whatever later steps write, and however its weights are stored.</summary>
public class ScoredRowsTests : Scratch
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Hidden_keys_are_found_if_they_have_a_slot_for_the_weight()
    {
        var (rows, truth) = Table.Planted(300, [3, 4, 3, 4, 3], 3, 0.85, seed: 1);
        var frame = Table.Frame(rows).With("wt", truth.Select(kind => kind == 0 ? 2.5 : 1));
        var clustering = _ml
            .Transforms.Categorical.CategoricalToKey("Features")
            .Append(_ml.Clustering.Trainers.KScc(exampleWeightColumnName: "wt"))
            .Fit(frame);
        var own = clustering.Transform(frame);
        var later = _ml.Transforms.Concatenate("Features", "Score").Fit(own).Transform(own);
        var model = clustering.LastTransformer;
        IEnumerable<string> Reasons(IDataView scored) => model.Explain(scored).GetColumn<string>("Reasons");
        Assert.Equal(Reasons(own), Reasons(later));
    }

    [Theory]
    [InlineData("PredictedLabel", "classes")]
    [InlineData("PredictedLabel", "binary")]
    [InlineData("PredictedLabel", "k-means")]
    [InlineData("Segment", "classes")]
    [InlineData("Segment", "binary")]
    public void A_later_prediction_is_never_taken_for_the_cluster(string label, string later)
    {
        var (rows, truth) = Table.Planted(300, [3, 4, 3, 4, 3], 3, 0.85, seed: 1);
        string path = Write("c1,c2,c3,c4,c5", rows.Length, i => [.. rows[i]]);
        using var file = TableFile.Open(path);
        var unlabelled = Table.Frame(rows);
        var labelled = Table.Frame(rows).With("Buys", truth.Select(kind => kind == 1));
        var options = KSccTrainer.Options.Auto();
        options.PredictedLabelColumnName = label;
        options.MaxClusters = 3;
        var clustering = _ml
            .Transforms.Categorical.CategoricalToKey("Features", Table.Names(rows))
            .Append(_ml.Clustering.Trainers.KScc(options))
            .Fit(labelled);
        var model = clustering.LastTransformer;
        var own = clustering.Transform(labelled);
        IEstimator<ITransformer> predictor = later switch
        {
            "binary" => _ml.BinaryClassification.Trainers.LbfgsLogisticRegression("Buys"),
            "k-means" => _ml.Clustering.Trainers.KMeans(numberOfClusters: 2),
            _ => _ml
                .Transforms.Conversion.MapValueToKey("Label", "Buys")
                .Append(_ml.MulticlassClassification.Trainers.NaiveBayes()),
        };
        var chain = clustering.Append(
            _ml.Transforms.Conversion.MapKeyToVector("Features", label)
                .Append(_ml.Transforms.Conversion.ConvertType("Silhouette", "Buys"))
                .Append(predictor)
                .Fit(own)
        );
        var scored = chain.Transform(labelled);

        // These take the chain, and rows without the column that its later steps need.
        Assert.Equal(
            own.GetColumn<uint>(label).Select(id => (int)id),
            _ml.Clustering.Cluster(unlabelled, chain)["cluster"].Cast<int>()
        );
        void Same(Func<ITransformer, IDataView, string> result) =>
            Assert.Equal(result(clustering, own), result(chain, scored));
        Same((steps, _) => Text(_ml.Clustering.Describe(steps, unlabelled, "c1")));
        Same((steps, _) => KSccReport.Render(steps, unlabelled, new() { RunChecks = false }));
        Same((steps, _) => string.Concat(KSccPipeline.From(steps).GetDriftNotices(unlabelled)));
        Same((steps, _) => Written(file.Score(KSccPipeline.From(steps), details: true).Rows));
        Same((steps, _) =>
        {
            var shorter = _ml.Clustering.Shorten(KSccPipeline.From(steps), unlabelled).Transformer;
            return string.Concat(_ml.Clustering.Cluster(unlabelled, shorter)["cluster"].Cast<int>());
        });

        // These take the rows that the chain has scored.
        Same((steps, data) => Text(_ml.Clustering.Describe(steps, data, "Buys")));
        Same((_, data) => Text(_ml.Clustering.Tabulate(model, data)));
        Same((_, data) => _ml.Clustering.Diagnose(model, data).Verdict);
        Same((_, data) => string.Concat(model.CheckDrift(data)));
        Same((_, data) => Written(model.Explain(data)));
        Same((_, data) => string.Concat(LatentClassAnalysis.Run(model, data).Classes.Select(one => one.Share)));
        Same((_, data) => Written(data));
        Same((_, data) =>
        {
            using var stream = new MemoryStream();
            file.WriteWorkbook(stream, data, model);
            using var book = Workbooks.Open(stream);
            return string.Join('|', book.Worksheets.SelectMany(sheet => sheet.CellsUsed()).Select(cell => cell.Value));
        });
        Assert.Equal(
            own.GetColumn<uint>(label).Select(id => $"{id}").Prepend("cluster"),
            Written(scored).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')[5])
        );

        string Written(IDataView data)
        {
            using var writer = new StringWriter();
            file.WriteClusters(writer, data);
            return writer.ToString();
        }
    }

    [Fact]
    public void The_keys_of_a_first_model_are_found_behind_those_of_a_second()
    {
        var frame = Table.Frame(Table.Clear(200));
        var first = new Fitted(frame, features: new() { InputColumnNames = ["c1", "c2", "c3"] });
        var second = new Fitted(first.Chain.Transform(frame), features: new() { InputColumnNames = ["c4", "c5"] });
        Assert.Equal(
            Text(_ml.Clustering.Tabulate(first.Model, first.Keyed)),
            Text(_ml.Clustering.Tabulate(first.Model, second.Model.Transform(second.Keyed)))
        );
    }

    [Theory]
    [InlineData("", "2,5")]
    [InlineData("--auto", "2.5")]
    [InlineData("--method latent-class --criterion bic", "3")]
    public void The_tools_weighted_model_takes_weights_as_text_as_numbers_or_not_at_all(string flags, string heavy)
    {
        var (rows, truth) = Table.Planted(300, [3, 4, 3, 4, 3], 3, 0.85, seed: 1);
        string path = Write("c1,c2,c3,c4,c5,wt", rows.Length, i => [.. rows[i], truth[i] == 0 ? heavy : "1"]);
        string[] more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        _ = Kscc(["fit", path, "--weight", "wt", "--k", "2..4", "--model", PathOf("m.zip"), .. more]).Text;
        var pipeline = KSccPipeline.Load(_ml, PathOf("m.zip"));
        (string Report, string Findings, string Tables) Results(IDataView data)
        {
            var scored = pipeline.Transformer.Transform(data);
            var checks = _ml.Clustering.Diagnose(pipeline.Model, scored);
            var described = _ml.Clustering.Describe(pipeline.Transformer, data, "c1");
            return (
                KSccReport.Render(pipeline.Transformer, data),
                checks.Verdict + string.Concat(checks.Findings.Select(found => found.Message)),
                Text([.. described, .. _ml.Clustering.Tabulate(pipeline.Model, scored)])
            );
        }

        using var file = TableFile.Open(path);
        double weight = heavy == "3" ? 3 : 2.5;
        var numbers = Results(Table.Frame(rows).With("wt", truth.Select(kind => kind == 0 ? weight : 1)));
        Assert.Equal(numbers, Results(file));

        const string Lack = "which these rows lack";
        var without = Results(Table.Frame(rows));
        Assert.DoesNotContain(Lack, numbers.Report + numbers.Findings);
        Assert.Contains(Lack, without.Findings);
        Assert.Equal(2, without.Report.Split(Lack).Length);
        Assert.Contains(Lack, KSccReport.Render(pipeline.Transformer, Table.Frame(rows), new() { RunChecks = false }));
        Assert.NotEqual(numbers.Tables, without.Tables);
    }

    private static string Text(IEnumerable<KSccDescription> columns) =>
        string.Join(' ', columns.SelectMany(column => column.Shares).SelectMany(shares => shares));
}
