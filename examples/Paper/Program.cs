// Reruns section 5 of the paper.  Usage: Paper [DATA-FOLDER] [--out FOLDER]
using System.Diagnostics;
using System.Globalization;
using MLNet.KScc.Reports;
using Paper;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var (folder, output) = args switch
{
    [] => (null, "paper-results"),
    ["--out", var results] => (null, results),
    [var data] => (data, "paper-results"),
    [var data, "--out", var results] => ((string?)data, results),
    _ => ("", ""),
};
if (folder is not null && !Directory.Exists(folder))
{
    Console.Error.WriteLine($"There is no folder '{folder}'. Usage: Paper [DATA-FOLDER] [--out FOLDER]");
    return 2;
}

var clock = Stopwatch.StartNew();
Directory.CreateDirectory(output);
var sets = new DataSets(folder);
Console.WriteLine("Chosen k (silhouette), from 100 random starts for each k = 2..10");
var panels = sets.OfTable3().Select(set => (set.Name, Experiment.Run(set.Name, set.Keyed))).ToList();
File.WriteAllText(Path.Combine(output, "fig2.html"), KSccReport.RenderComparison("Fig. 2: silhouette by k", panels));
Experiment.WriteCsv(Path.Combine(output, "fig2.csv"), panels);
SakeStudy.Run(sets, output);

if (sets.Missing.Count > 0)
{
    Console.WriteLine(
        $"\nNot run, for want of {string.Join(", ", sets.Missing)} in the data folder. The Sake files are published in"
    );
    Console.WriteLine("the GitHub repository ClarkDinh/k-SCC, and the others in the UCI Machine Learning Repository.");
}

Console.WriteLine($"\nWrote {output} in {clock.Elapsed.TotalSeconds:0.0} s.");
return 0;
