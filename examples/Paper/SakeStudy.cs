using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc;
using MLNet.KScc.Reports;

namespace Paper;

/// <summary>
/// Section 5.2: Table 4 and Fig. 4 from the authors' grades, and the same study and Fig. 3 from the raw numbers.
/// </summary>
internal static class SakeStudy
{
    public static void Run(DataSets sets, string output)
    {
        if (sets.Read("sake.csv") is { } graded)
        {
            Console.WriteLine();
            var models = Experiment.Run("Sake", graded);
            Experiment.WriteCsv(Path.Combine(output, "table4.csv"), [("Sake", models)]);
            Console.WriteLine("\nTable 4\n k" + string.Concat(Experiment.Methods.Select(method => $"{method,11}")));
            for (int k = 2; k <= 10; k++)
                Console.WriteLine(
                    $"{k,2}"
                        + string.Concat(
                            models.Select(model =>
                                $"{model.Candidates.FirstOrDefault(c => c.NumberOfClusters == k)?.Silhouette,11:0.0000}"
                            )
                        )
                );
            KSccReport.Write(
                Path.Combine(output, "fig4.html"),
                models[^1],
                graded,
                new ReportOptions { Title = "Fig. 4: Sake" }
            );
            LocalOptimaOfModified3(graded, k: 2, published: 0.2501);
            LocalOptimaOfModified3(graded, k: 3, published: 0.2744);
        }

        if (sets.Find("sake-numeric.csv") is { } path)
            FromRawNumbers(DataFrame.LoadCsv(path, dataTypes: [.. Enumerable.Repeat(typeof(double), 8)]), output);
    }

    /// <summary>Shows where the paper's figure stands among the ends of single runs.</summary>
    private static void LocalOptimaOfModified3(IDataView graded, int k, double published)
    {
        KSccCandidate[] ends =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(seed =>
                {
                    var options = Experiment.Options(Method.Modified3);
                    (options.MinClusters, options.MaxClusters, options.Restarts, options.Seed) = (k, k, 1, seed);
                    return Experiment.Ml.Clustering.Trainers.KScc(options).Fit(graded).Candidates[0];
                }),
        ];
        var matches = Array.FindAll(ends, end => Math.Round(end.Silhouette, 4) == published);
        var cheapest = ends.MinBy(end => end.Cost)!;
        Console.WriteLine(
            $"Modified3, k = {k}: {matches.Length} of {ends.Length} single runs end at the paper's {published} (cost "
                + $"{matches.FirstOrDefault()?.Cost:0.0}); the cheapest has {cheapest.Silhouette:0.0000} (cost {cheapest.Cost:0.0})."
        );
    }

    private static void FromRawNumbers(DataFrame numbers, string output)
    {
        var grading = new CategoricalToKeyEstimator.Options
        {
            Roles = numbers.Columns.ToDictionary(column => column.Name, _ => ColumnRole.Numeric),
            GradeCuts = GradeCuts.EqualWidth,
            OrderedGrades = false,
        };
        var model = Experiment
            .Ml.Transforms.Categorical.CategoricalToKey(grading)
            .Append(Experiment.Ml.Clustering.Trainers.KScc(Experiment.Options(Method.KScc)))
            .Fit(numbers)
            .LastTransformer;
        Console.WriteLine(
            $"\nSake from its raw numbers, in five grades of equal width: k = {model.NumberOfClusters} ({model.Silhouette:0.0000})"
        );

        var tree = Tree.CompleteLinkage([.. numbers.Rows.Select(row => row.Cast<double>().ToArray())]);
        int[] cuts = [8, 9, 10];
        foreach (int height in cuts)
            Console.WriteLine(
                $"Complete linkage cut at {height}: {string.Join('/', tree.Cut(height).Select(part => part.Rows.Length).OrderDescending())}"
            );
        Dendrogram.Write(Path.Combine(output, "fig3.html"), tree, cuts);
    }
}
