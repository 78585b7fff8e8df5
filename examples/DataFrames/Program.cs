// A DataFrame in, and the same DataFrame out with each row's cluster and silhouette.
using Microsoft.Data.Analysis;
using Microsoft.ML;

var customers = DataFrame.LoadCsv("examples/customers.csv");
var clustered = new MLContext(seed: 1).Clustering.Cluster(customers);

Console.WriteLine(clustered.Head(5));
Console.WriteLine(clustered.GroupBy("cluster").Mean("silhouette").OrderBy("cluster"));
