// Clusters any table file, and says whether to trust the result. Run it from the repository's root.
using Microsoft.ML;
using MLNet.KScc.Tables;

var ml = new MLContext(seed: 1);
using var file = TableFile.Open(args.FirstOrDefault() ?? "examples/customers.csv");
var table = file.Prepare();
var model = ml
    .Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions())
    .Append(ml.Clustering.Trainers.KScc())
    .Fit(table);

Console.WriteLine(ml.Clustering.Diagnose(model.LastTransformer, model.Transform(table)).Verdict);
foreach (var cluster in model.LastTransformer.Clusters)
    Console.WriteLine(cluster);
