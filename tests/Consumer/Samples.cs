using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc;

/// <summary>Two KMeans programs of the usual shapes, on invented data, with the featurizer added and the trainer swapped.</summary>
internal static class Samples
{
    /// <summary>Which of 30 offers each customer took, as one vector beside a surname.</summary>
    public static void Customers(MLContext ml, Action<bool, string> check)
    {
        var random = new Random(1);
        string Line(int i) =>
            string.Join(
                ',',
                Enumerable.Range(0, 30).Select(offer => random.Next(100) < (offer / 10 == i % 3 ? 55 : 4) ? 1 : 0)
            ) + $",name{i}";
        File.WriteAllLines("offers.csv", Enumerable.Range(0, 120).Select(Line));
        var data = ml.Data.LoadFromTextFile(
            "offers.csv",
            [
                new TextLoader.Column("Features", DataKind.Single, 0, 29),
                new TextLoader.Column("Surname", DataKind.String, 30),
            ],
            separatorChar: ','
        );
        var model = ml
            .Transforms.ProjectToPrincipalComponents("Plot", "Features", rank: 2)
            .Append(ml.Transforms.Categorical.OneHotEncoding("SurnameKey", "Surname"))
            .Append(ml.Transforms.Categorical.CategoricalToKey("Features"))
            .Append(ml.Clustering.Trainers.KScc(featureColumnName: "Features", numberOfClusters: 3))
            .Fit(data);
        check(Pure(model.Transform(data).GetColumn<uint>("PredictedLabel")), "customers fall into their three tastes");
        check(
            model.LastTransformer.Notices[0].Contains("'Surname' (it looks like an id)"),
            "the surname is named as passed over"
        );
    }

    /// <summary>Four measures of three kinds of flower, with the kind in a column of its own.</summary>
    public static void Flowers(MLContext ml, Action<bool, string> check)
    {
        var random = new Random(2);
        float Measure(int i, float step) => 1 + (i % 3 * step) + random.NextSingle();
        Flower[] flowers =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(i => new Flower
                {
                    Label = i % 3,
                    A = Measure(i, 0.8f),
                    B = Measure(i, 0.3f),
                    C = Measure(i, 2),
                    D = Measure(i, 1),
                }),
        ];
        var all = ml.Data.LoadFromEnumerable(flowers);
        var split = ml.Data.TrainTestSplit(all, testFraction: 0.2);
        var model = ml
            .Transforms.Concatenate("Features", "A", "B", "C", "D")
            .Append(ml.Transforms.Categorical.CategoricalToKey("Keys", "Features"))
            .Append(ml.Clustering.Trainers.KScc("Keys", numberOfClusters: 3))
            .Fit(split.TrainSet);
        var metrics = ml.Clustering.Evaluate(
            model.Transform(split.TestSet),
            "Label",
            "Score",
            featureColumnName: "Features"
        );
        check(
            metrics.NormalizedMutualInformation > 0.7 && metrics.DaviesBouldinIndex is > 0 and < 1,
            string.Create(
                CultureInfo.InvariantCulture,
                $"Evaluate finds the kinds ({metrics.NormalizedMutualInformation})"
            )
        );

        ml.Model.Save(model, all.Schema, "flowers.zip");
        using var engine = ml.Model.CreatePredictionEngine<Flower, Segment>(
            KSccPipeline.Load(ml, "flowers.zip").Transformer
        );
        check(
            Pure(flowers.Select(flower => engine.Predict(flower).PredictedLabel)),
            "a loaded model tells the flowers apart"
        );
    }

    /// <summary>Whether nine rows in ten are with the others of their kind, which is their number modulo 3.</summary>
    private static bool Pure(IEnumerable<uint> clusters)
    {
        var kinds = clusters
            .Select((cluster, i) => (cluster, Kind: i % 3))
            .ToLookup(row => row.cluster, row => row.Kind);
        return kinds.Sum(rows => rows.CountBy(kind => kind).Max(count => count.Value))
            >= 0.9 * kinds.Sum(rows => rows.Count());
    }

    private sealed class Flower
    {
        public float Label { get; set; }

        public float A { get; set; }

        public float B { get; set; }

        public float C { get; set; }

        public float D { get; set; }
    }
}
