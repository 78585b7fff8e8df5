// Uses the package as an application would. Usage: Consumer fit|load CUSTOMERS.CSV MAJOR-VERSION-OF-ML.NET
using System.Reflection;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc;

string version = typeof(MLContext)
    .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
    .InformationalVersion;
Check(version.StartsWith(args[2], StringComparison.Ordinal), $"runs on Microsoft.ML {args[2]}, not {version}");
var ml = new MLContext(seed: 1);
var text = ml.Data.LoadFromTextFile<Customer>(args[1], separatorChar: ',', hasHeader: true);
if (args[0] == "fit")
{
    Fit();
    Samples.Customers(ml, Check);
    Samples.Flowers(ml, Check);
}
else
{
    Load();
}

void Fit()
{
    var pipeline = ml
        .Transforms.Categorical.CategoricalToKey("Features", "Plan", "Device", "Age", "Genre", "Watches", "Payment")
        .Append(ml.Clustering.Trainers.KScc());
    var model = pipeline.Fit(text);
    Check(model.LastTransformer.NumberOfClusters == 4, "finds the four planted groups");
    double silhouette = ml.Clustering.Silhouette(model.Transform(text)).Silhouette;
    Check(Math.Abs(silhouette - model.LastTransformer.Silhouette) < 1e-6, "measures a labelling");

    var frame = DataFrame.LoadCsv(args[1]);
    Check(
        Scores(pipeline.Fit(frame), frame).SequenceEqual(Scores(model, text)),
        "a DataFrame gives what the text loader does"
    );

    var longer = pipeline
        .Append(ml.Transforms.Conversion.MapKeyToValue("Segment", "PredictedLabel"))
        .Fit(text)
        .Transform(text);
    Check(
        longer.GetColumn<uint>("Segment").SequenceEqual(longer.GetColumn<uint>("PredictedLabel")),
        "a further transform reads the label"
    );

    double meanCost =
        model.LastTransformer.Candidates.Single(candidate => candidate.NumberOfClusters == 4).Cost / frame.Rows.Count;
    Check(
        Math.Abs(ml.Clustering.Evaluate(model.Transform(text)).AverageDistance - meanCost) < 1e-4,
        "Evaluate gives the mean cost"
    );

    var folds = ml.Clustering.CrossValidate(text, pipeline, numberOfFolds: 3);
    Check(
        folds.Count == 3 && folds.All(fold => Math.Abs(fold.Metrics.AverageDistance - meanCost) < 0.3),
        "CrossValidate scores each fold"
    );

    var engine = ml.Model.CreatePredictionEngine<Customer, Segment>(model);
    var predicted = ml
        .Data.CreateEnumerable<Customer>(text, reuseRowObject: false)
        .Select(customer => engine.Predict(customer).ToString());
    Check(predicted.SequenceEqual(Scores(model, text)), "a prediction engine gives what a batch does");

    // OwnResult has members of other types than the columns RunnerUp and Probabilities, so no engine gets those.
    var classes = ml
        .Transforms.Categorical.CategoricalToKey("Features", "Plan", "Device", "Genre")
        .Append(ml.Clustering.Trainers.KScc(new KSccTrainer.Options { Method = Method.LatentClass }))
        .Fit(text);
    List<string> log = [];
    ml.Log += (_, entry) => log.Add(entry.RawMessage);
    var own = ml.Model.CreatePredictionEngine<Customer, OwnResult>(classes).Predict(new Customer { Plan = "Basic" });
    Check(
        own is { PredictedLabel: > 0, RunnerUp: -1, Probabilities: null, KnownShare: 1 / 3f },
        "an engine leaves a program's own members alone, and fills the others"
    );
    Check(
        log.Count(line => line.Contains("the class OwnResult", StringComparison.Ordinal)) == 2,
        "the log names the class that keeps columns from the engine"
    );

    using var onnx = new MemoryStream();
    ml.Model.ConvertToOnnx(model, text, onnx);
    Check(onnx.ToArray().AsSpan().IndexOf("Silhouette.output"u8) > 0, "exports to ONNX");

    ml.Model.Save(model, text.Schema, "model.zip");
    File.WriteAllLines("scores.txt", Scores(model, text));
}

void Load()
{
    var model = ml.Model.Load("model.zip", out _);
    Check(
        ((TransformerChain<ITransformer>)model).LastTransformer is KSccModel { NumberOfClusters: 4 },
        "loads a KSccModel"
    );
    Check(Scores(model, text).SequenceEqual(File.ReadLines("scores.txt")), "the loaded model scores the same");
}

IEnumerable<string> Scores(ITransformer model, IDataView data) =>
    ml
        .Data.CreateEnumerable<Segment>(model.Transform(data), reuseRowObject: true)
        .Select(segment => segment.ToString());

static void Check(bool holds, string claim)
{
    if (!holds)
        throw new InvalidOperationException($"Failed: {claim}.");
}

internal sealed class Customer
{
    [LoadColumn(0)]
    public string Plan { get; set; }

    [LoadColumn(1)]
    public string Device { get; set; }

    [LoadColumn(2)]
    public string Age { get; set; }

    [LoadColumn(3)]
    public string Genre { get; set; }

    [LoadColumn(4)]
    public string Watches { get; set; }

    [LoadColumn(5)]
    public string Payment { get; set; }
}

internal sealed class OwnResult
{
    public uint PredictedLabel { get; set; }

    public float KnownShare { get; set; }

    public int RunnerUp { get; set; } = -1;

    public double[] Probabilities { get; set; }
}

internal sealed class Segment
{
    public uint PredictedLabel { get; set; }

    public float[] Score { get; set; }

    public float Silhouette { get; set; }

    public override string ToString() => $"{PredictedLabel} {string.Join(' ', Score)} {Silhouette}";
}
