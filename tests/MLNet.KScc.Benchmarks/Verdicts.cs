using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>
/// Whether the verdict is true, by default and under the recommended settings, on tables with a column <c>class</c>.
/// A table with one class has no groups, and a row without a class is a drop-out. The last two figures count the
/// tables with a finding, by default and then under the recommended settings.
/// </summary>
internal static class Verdicts
{
    /// <param name="arguments">The folders. With <c>--relative</c> among them, ratings are relative.</param>
    public static void Run(string[] arguments)
    {
        string[] folders = [.. arguments.Except(["--relative"])];
        var tables = folders
            .SelectMany(folder => Directory.GetFiles(folder, "*.csv").Order())
            .Select(path =>
                (Name: Path.GetFileNameWithoutExtension(path), Keyed: Keyed(path, arguments.Contains("--relative")))
            )
            .Where(table => table.Keyed.Schema.GetColumnOrNull("class") is not null)
            .Select(table =>
                (table.Name, Default: Judge(table.Keyed, new()), Auto: Judge(table.Keyed, KSccTrainer.Options.Auto()))
            )
            .ToArray();

        Console.WriteLine(
            "| Tables | Structure found | Default: true k (index) | Firm, of right | Wrongly firm | Auto: true k (index) | Firm, of right | Wrongly firm | Continuum | Level |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (
            var family in tables
                .GroupBy(table => Quality.Family(table.Name))
                .Append(tables.GroupBy(_ => "all").Single())
        )
        {
            Result[] plain = [.. family.Select(table => table.Default)],
                auto = [.. family.Select(table => table.Auto)];
            int found = family.Count(table => table.Default.Structure || table.Auto.Structure),
                byBoth = family.Count(table => table.Default.Structure && table.Auto.Structure);
            string With(string kind) => $"{plain.Count(r => r.Has(kind))}, {auto.Count(r => r.Has(kind))}";
            Console.WriteLine(
                $"| {family.Key}, {plain.Length} | {found}{(byBoth < found ? $" ({byBoth} by both)" : "")} | {Summary(plain)} | {Summary(auto)} | {With("continuum")} | {With("level")} |"
            );
        }

        foreach (
            var (name, plain, auto) in tables.Where(t =>
                t.Default.IsWronglyFirm
                || t.Auto.IsWronglyFirm
                || (t.Auto.Classes > 1 && !(t.Auto.IsRight && t.Auto.IsFirm))
            )
        )
            Console.Error.WriteLine($"{name}, {auto.Classes} classes. Default: {plain}. Auto: {auto}.");
    }

    private static string Summary(Result[] results) =>
        $"{results.Count(r => r.K == r.Classes)} ({results.Average(r => r.Rand):0.000}) | "
        + $"{results.Count(r => r.IsRight && r.IsFirm)} of {results.Count(r => r.IsRight)} | {results.Count(r => r.IsWronglyFirm)}";

    private static Result Judge(IDataView keyed, KSccTrainer.Options options)
    {
        var model = Ml.Clustering.Trainers.KScc(options).Fit(keyed);
        var agreement = Ml.Clustering.CompareLabels(model.Transform(keyed), "PredictedLabel", "class");
        var labelled = agreement.Counts.ToLookup(cell => cell.Key.First, cell => cell.Value);
        var sizes = model.Transform(keyed).GetColumn<uint>("PredictedLabel").CountBy(label => label);
        var checks = Ml.Clustering.Diagnose(model, keyed);
        return new Result(
            agreement.Counts.Keys.DistinctBy(pair => pair.Second).Count(),
            model.NumberOfClusters,
            agreement.AdjustedRandIndex,
            sizes.Any(size => 2 * labelled[$"{size.Key}"].Sum() < size.Value),
            checks.StructureFound,
            checks.Trust,
            string.Join(' ', checks.Findings.Select(finding => finding.Kind))
        );
    }

    private sealed record Result(
        int Classes,
        int K,
        double Rand,
        bool HasDropOuts,
        bool Structure,
        Trust Trust,
        string Kinds
    )
    {
        public bool IsFirm => Trust == Trust.Firm;

        /// <summary>The true groups of a table that has some.</summary>
        public bool IsRight => K == Classes && !IsWrong;

        public bool IsWronglyFirm => IsFirm && IsWrong;

        private bool IsWrong => Classes == 1 || Rand < 0.5 || HasDropOuts;

        public bool Has(string kind) => Kinds.Split(' ').Contains(kind);

        public override string ToString() => $"k {K}, index {Rand:0.00}, {Trust} {Kinds}".Trim();
    }
}
