using BenchmarkDotNet.Attributes;
using Microsoft.Data.Analysis;

namespace MLNet.KScc.Benchmarks;

/// <summary>Scoring 20 columns of text at k = 6, for each row. k-SCC computes its silhouette as well.</summary>
[MemoryDiagnoser]
public class ScoringBenchmarks
{
    private const int Rows = 200_000;

    private DataFrame _frame;
    private ITransformer _model;
    private PredictionEngine<Answers, Assignment> _engine;
    private PredictionEngine<Answers, Explanation> _explainer;
    private Answers[] _rows;
    private Assignment _assignment = new();
    private Explanation _explanation = new();

    [Params("KScc", "KMeans")]
    public string Pipeline { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var ml = Measure.Ml;
        _frame = new PlantedTable(Rows).ToFrame();
        string[] names = [.. _frame.Columns.Select(column => column.Name)];
        _model =
            Pipeline == "KScc"
                ? ml
                    .Transforms.Categorical.CategoricalToKey("Features", names)
                    .Append(ml.Clustering.Trainers.KScc(minClusters: 6, maxClusters: 6))
                    .Fit(_frame)
                : ml
                    .Transforms.Categorical.OneHotEncoding([
                        .. names.Select(name => new InputOutputColumnPair("hot" + name, name)),
                    ])
                    .Append(ml.Transforms.Concatenate("Features", [.. names.Select(name => "hot" + name)]))
                    .Append(ml.Clustering.Trainers.KMeans(numberOfClusters: 6))
                    .Fit(_frame);

        var inputs = SchemaDefinition.Create(typeof(Answers));
        inputs.ForEach(column => column.ColumnName = column.MemberName.ToLowerInvariant());
        _rows = [.. ml.Data.CreateEnumerable<Answers>(_frame, reuseRowObject: false, schemaDefinition: inputs)];
        _engine = ml.Model.CreatePredictionEngine<Answers, Assignment>(_model, ignoreMissingColumns: true, inputs);
        _explainer = ml.Model.CreatePredictionEngine<Answers, Explanation>(_model, ignoreMissingColumns: true, inputs);
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public float Batch()
    {
        var scored = _model.Transform(_frame);
        var silhouette = scored.Schema.GetColumnOrNull("Silhouette");
        using var cursor = scored
            .GetRowCursorSet(
                scored.Schema.Where(column => column.Name is "PredictedLabel" or "Score" or "Silhouette"),
                1
            )
            .Single();
        var getLabel = cursor.GetGetter<uint>(scored.Schema["PredictedLabel"]);
        var getScore = cursor.GetGetter<VBuffer<float>>(scored.Schema["Score"]);
        var getSilhouette = silhouette is null ? null : cursor.GetGetter<float>(silhouette.Value);
        (uint label, VBuffer<float> score, float value) = (0, default, 0);
        while (cursor.MoveNext())
        {
            getLabel(ref label);
            getScore(ref score);
            getSilhouette?.Invoke(ref value);
        }

        return label + value;
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void Engine()
    {
        foreach (var row in _rows)
            _engine.Predict(row, ref _assignment);
    }

    /// <summary>KMeans has no names or reasons, so for it this times the label alone.</summary>
    [Benchmark(OperationsPerInvoke = Rows)]
    public void EngineWithReasons()
    {
        foreach (var row in _rows)
            _explainer.Predict(row, ref _explanation);
    }

#pragma warning disable CS0649 // ML.NET sets the fields.
    private sealed class Answers
    {
        public string Q1,
            Q2,
            Q3,
            Q4,
            Q5,
            Q6,
            Q7,
            Q8,
            Q9,
            Q10,
            Q11,
            Q12,
            Q13,
            Q14,
            Q15,
            Q16,
            Q17,
            Q18,
            Q19,
            Q20;
    }

    private sealed class Assignment
    {
        public uint PredictedLabel;
        public float[] Score;
        public float Silhouette;
    }

    private sealed class Explanation
    {
        public uint PredictedLabel;
        public string ClusterName;
        public string Reasons;
    }
#pragma warning restore CS0649
}
