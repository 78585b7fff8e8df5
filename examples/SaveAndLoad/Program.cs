// Saves a model to the given path, loads it again, and places one new customer.
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc;

string path = args.FirstOrDefault() ?? "segments.zip";
var ml = new MLContext(seed: 1);
IDataView data = DataFrame.LoadCsv("examples/customers.csv");
var fitted = ml
    .Transforms.Categorical.CategoricalToKey("Features", "Plan", "Device", "Age", "Genre", "Watches")
    .Append(ml.Clustering.Trainers.KScc())
    .Fit(data);
ml.Model.Save(fitted, data.Schema, path);

var loaded = (TransformerChain<ITransformer>)new MLContext().Model.Load(path, out _);
var engine = ml.Model.CreatePredictionEngine<Customer, Segment>(loaded);
var segment = engine.Predict(new Customer("Student", "Laptop", "18-24", "Comedy", "Evening"));
Console.WriteLine(
    $"The new customer is in {((KSccModel)loaded.LastTransformer).Clusters[(int)segment.PredictedLabel - 1]}."
);

internal sealed record Customer(string Plan, string Device, string Age, string Genre, string Watches);

internal sealed class Segment
{
    public uint PredictedLabel { get; set; }
}
