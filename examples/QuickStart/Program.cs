// Clusters any table file, and says whether to trust the result. Run it from the repository's root.
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

using var file = TableFile.Open(args.FirstOrDefault() ?? "examples/customers.csv");
var result = Segmentation.Fit(file, new(auto: true));

Console.WriteLine(result.Diagnostics?.Verdict);
foreach (var cluster in result.Model.Clusters)
    Console.WriteLine(cluster);
foreach (var notice in result.Notices)
    Console.WriteLine($"{notice.Kind}: {notice.Message}");
