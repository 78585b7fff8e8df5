// Predicts a yearly contract from nothing but the customer's cluster.
using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc;

var ml = new MLContext(seed: 1);
var customers = DataFrame.LoadCsv("examples/customers.csv");
customers["Label"] = customers["Contract"].ElementwiseEquals("Yearly");
var split = ml.Data.TrainTestSplit(customers, testFraction: 0.3);

// The classifier has a PredictedLabel and a Score of its own, so the clustering's get other names.
var pipeline = ml
    .Transforms.Categorical.CategoricalToKey("Keys", "Plan", "Device", "Age", "Genre", "Watches", "Payment")
    .Append(
        ml.Clustering.Trainers.KScc(
            new KSccTrainer.Options
            {
                FeatureColumnName = "Keys",
                PredictedLabelColumnName = "Segment",
                ScoreColumnName = "Distances",
            }
        )
    )
    .Append(ml.Transforms.Conversion.MapKeyToVector("Features", "Segment"))
    .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression());

var metrics = ml.BinaryClassification.Evaluate(pipeline.Fit(split.TrainSet).Transform(split.TestSet));
Console.WriteLine(FormattableString.Invariant($"Accuracy on customers held out: {metrics.Accuracy:0.00}"));
