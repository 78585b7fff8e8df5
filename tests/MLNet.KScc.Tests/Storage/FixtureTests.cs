using System.Globalization;

namespace MLNet.KScc.Tests;

/// <summary>Models that a release saved. They are never written again: a new format version adds a folder.</summary>
public class FixtureTests
{
    public static string Folder { get; } =
        Path.Combine(Datasets.Root, "tests", "MLNet.KScc.Tests", "Storage", "Fixtures");

    public static TheoryData<string> Models =>
        [
            .. Directory
                .GetFiles(Folder, "*.zip", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path)),
        ];

    [Fact]
    public void Every_format_version_has_a_fixture_for_every_method()
    {
        for (int version = 1; version <= Storage.PayloadWriter.FormatVersion; version++)
        {
            var methods = Directory
                .GetFiles(Path.Combine(Folder, $"v{version}"), "*.zip")
                .Select(path => Load(path).Model.GetOptions().Method);
            Assert.Equal(Enum.GetValues<Method>(), methods.Distinct().Order());
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_saved_model_opens_whole_and_scores_as_it_did(string name)
    {
        string path = Path.Combine(Folder, name);
        var (chain, model) = Load(path);
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(Path.GetDirectoryName(path), "rows.csv")).Select(line => line.Split(',')),
        ];
        var scored = new Scored(chain.Transform(Table.Frame(rows[1..], rows[0])));

        // Each line has the cluster, the silhouette and the scores.
        double[][] expected =
        [
            .. File.ReadLines(Path.ChangeExtension(path, "scores.csv"))
                .Select(line => line.Split(',').Select(n => double.Parse(n, CultureInfo.InvariantCulture)).ToArray()),
        ];
        Assert.Equal(expected.Select(row => (int)row[0] - 1), scored.Labels);
        Seeded.Close(expected.Select(row => row[1]), scored.Silhouettes, 1e-6);
        Seeded.Close(expected.SelectMany(row => row[2..]), scored.Scores.SelectMany(row => row), 1e-6);
        Assert.Equal(File.ReadAllLines(Path.ChangeExtension(path, "txt")), Describe(chain));
        Assert.Equal(expected[0].Length - 2, model.NumberOfClusters);
    }

    internal static IEnumerable<string> Describe(TransformerChain<ITransformer> chain)
    {
        var (featurizer, model) = ((CategoricalToKeyTransformer)chain.First(), (KSccModel)chain.LastTransformer);
        var options = model.GetOptions();
        FormattableString[] lines =
        [
            $"{options.Method}, k {options.MinClusters}..{options.MaxClusters}, seed {options.Seed}, {options.Restarts} restarts, {options.MissingCells}, weights {options.ExampleWeightColumnName}",
            $"{featurizer.TextFolding}, missing {string.Join(' ', featurizer.MissingValues)}",
            .. featurizer.Columns.Select(
                FormattableString (c) => $"{c.Name}: {c.Role} {string.Join(" | ", c.Categories)}"
            ),
            .. model.Candidates.Select(
                FormattableString (c) =>
                    $"k {c.NumberOfClusters}: {c.Silhouette:0.000000} {c.Cost:0.0000} {c.Icl:0.0000}"
            ),
            .. model
                .Candidates.Select(c => c.Fit)
                .OfType<KSccLikelihoodFit>()
                .Select(
                    FormattableString (fit) =>
                        $"{options.Criterion}: {fit.LogLikelihood:0.0000} {fit.Bic:0.0000} {fit.Entropy:0.0000} {fit.StartsAtBest} {fit.Converged}"
                ),
            .. model.Clusters.Select(
                FormattableString (c) =>
                    $"{c.Id}: {c.Size:0.000} {c.Silhouette:0.000000} {c.Bandwidth:0.000000} {string.Join(" | ", c.TypicalRow.Values)}"
            ),
            .. model
                .Columns.OrderBy(c => c.Name, StringComparer.Ordinal)
                .Select(FormattableString (c) => $"{c.Name}: weight {c.Weight:0.000000}"),
            .. featurizer
                .Columns.Where(c => c.Range is not null)
                .Select(FormattableString (c) => $"{c.Name}: {c.Range.Value.Least} to {c.Range.Value.Greatest}"),
            .. featurizer
                .Columns.Where(c => c.Origin is not null)
                .Select(
                    FormattableString (c) => $"{c.Name}: slot {c.Origin.Slot} of {c.Origin.Size} in {c.Origin.Vector}"
                ),
            .. model
                .Clusters.Where(c => c.GivenName is not null)
                .Select(FormattableString (c) => $"{c.Id}: {c.GivenName}, once {c.PreviousId}"),
            .. model.State.SavedNotices.Messages().Concat(model.Changes).Select(FormattableString (text) => $"{text}"),
            .. featurizer.FormatVersion < 3 ? [] : SinceVersion3(featurizer, model),
            .. featurizer.FormatVersion < 4 ? [] : SinceVersion4(featurizer, model),
        ];
        return lines.Select(line => FormattableString.Invariant(line).TrimEnd());
    }

    private static FormattableString[] SinceVersion3(CategoricalToKeyTransformer featurizer, KSccModel model) =>
        [
            .. featurizer
                .Columns.Where(c => c.Style is not null)
                .Select(FormattableString (c) => $"{c.Name}: {c.Style}"),
            .. model
                .State.Columns.Where(c => c.Source != c.Name)
                .Select(FormattableString (c) => $"{c.Name}: of {c.Source}"),
            .. model.State.Columns.SelectMany(c =>
                c.Grades.Select(FormattableString (g) => $"{c.Name}: {g.Over} to {g.UpTo}")
            ),
            .. model
                .State.Columns.Where(c => c.Joint is not null)
                .Select(FormattableString (c) => $"{c.Name}: in {c.Joint}"),
            .. model
                .Candidates.Select(c => c.Fit)
                .Where(fit => fit?.SmallestShare is not null)
                .Select(
                    FormattableString (fit) =>
                        $"n {fit.Rows}: {fit.SmallestShare:0.0000} {fit.G2:0.0000} {fit.BootstrapP:0.0000} {model.GetOptions().BootstrapDraws}"
                ),
            .. model.State.Columns.Where(c => c.Use != 0).Select(FormattableString (c) => $"{c.Name}: {c.Use}"),
            .. model
                .Candidates.Where(c => c.Replicability is not null)
                .Select(
                    FormattableString (c) =>
                        $"{c.Replication.Clusters}: {c.Replicability:0.0000} {c.HeldOutGain:0.0000} {c.Replication.Weakest:0.0000} {c.Standing} {model.GetOptions().MinClusterSize}"
                ),
            .. model.State.Questions.Select(
                FormattableString (q) => $"{q.Column}: {q.Stem} | {q.Item} | {q.Label} | {string.Join(' ', q.Answers)}"
            ),
            .. model.State.Intake.Answers is { Questions: [_, ..] } rule
                ? [$"{rule.Least} answers among {string.Join(' ', rule.Questions)}"]
                : (FormattableString[])[],
            .. model.GetOptions().ColumnWeights.Select(FormattableString (w) => $"{w.Key}: given weight {w.Value}"),
            .. model.State.SavedNotices.Select(FormattableString (n) => $"{n.Kind}: {string.Join(" | ", n.Columns)}"),
        ];

    private static FormattableString[] SinceVersion4(CategoricalToKeyTransformer featurizer, KSccModel model)
    {
        static string Text(AnswerFormat format) =>
            $"{format.Kind} [{string.Join(" | ", format.Points)}] "
            + $"[{string.Join(" | ", format.OffScale.Select(off => $"{off.Text}: {off.Meaning}"))}] {format.Yes}";
        static string Codes(Featurizing.SourceVariable variable) =>
            string.Join(" | ", variable.Codes.Select(one => $"{one.Code}={one.Label}={one.Cell}"));
        static string Numbers(double[] numbers) =>
            string.Join(' ', numbers.Select(number => number.ToString("0.0000", CultureInfo.InvariantCulture)));
        return
        [
            .. featurizer.Columns.Select(FormattableString (c) => $"{c.Name}: sibling {c.IsSibling}, {Text(c.Format)}"),
            .. model.State.Columns.Select(FormattableString (c) => $"{c.Name}: {Text(c.Format)}"),
            .. featurizer.Variables.Select(
                FormattableString (v) => $"{v.Column}: {string.Join(' ', v.Names)} {v.CodesAreAmounts} {Codes(v)}"
            ),
            $"auto {model.State.Plan.IsAuto}, weights {model.State.Intake.Weights}",
            .. model.State.Dimensions.All.Select(
                FormattableString (d) =>
                    $"dimension {d.Share:0.0000} {d.Replicability:0.0000}: {Numbers(d.Coefficients)} | {Numbers(d.Loadings)}"
            ),
            .. model.State.Dimensions.Values.Chunk(10).Select(FormattableString (some) => $"values {Numbers(some)}"),
            .. model.State.Fitted.Grid is { } grid
                ?
                [
                    $"split {string.Join(' ', model.GetOptions().Split)}: {grid.Agreement:0.0000} | {Numbers(grid.Stabilities)}",
                    .. grid.Sides.Select(FormattableString (side) => $"cuts of {side.Dimension}: {Numbers(side.Cuts)}"),
                ]
                : (FormattableString[])[],
        ];
    }

    internal static (TransformerChain<ITransformer> Chain, KSccModel Model) Load(string path)
    {
        var chain = (TransformerChain<ITransformer>)new MLContext().Model.Load(path, out _);
        return (chain, (KSccModel)chain.LastTransformer);
    }
}
