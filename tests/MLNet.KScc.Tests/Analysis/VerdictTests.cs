namespace MLNet.KScc.Tests;

public class VerdictTests : Scratch
{
    [Theory]
    [InlineData("one column", "one-column", "'sex'")]
    [InlineData("drop-outs", "blanks", "made of blanks, as from people who dropped out")]
    [InlineData("routing", "blanks", "having no answer in 'extra")]
    [InlineData("patterns", "patterns", "single answer patterns")]
    public void Groups_that_miss_the_structure_are_an_artefact_and_auto_finds_it(string flaw, string kind, string words)
    {
        var table = Flawed(flaw);
        var (plain, checks) = Fit(table.Frame, new());
        Assert.Equal((true, Trust.Artefact, true), (checks.StructureFound, checks.Trust, checks.SuggestsAuto));
        Assert.Contains(words, checks.Findings.First(finding => finding.Kind == kind).Message);
        Assert.StartsWith($"This method's {plain.Model.NumberOfClusters} groups miss the table's", checks.Verdict);
        Assert.InRange(checks.Verdict.Split(' ').Length, 1, 45);

        var (auto, again) = Fit(table.Frame, KSccTrainer.Options.Auto());
        Assert.Equal((2, Trust.Firm, false), (auto.Model.NumberOfClusters, again.Trust, again.SuggestsAuto));
        int[] labels = auto.Training.Labels;
        Assert.InRange(Math.Abs(labels.Zip(table.Truth).Count(pair => pair.First == pair.Second) - 200), 150, 200);
    }

    [Theory]
    [InlineData("one column", "The groups are only the column 'sex'")]
    [InlineData("drop-outs", "made of blanks")]
    public void What_the_counts_show_is_in_the_notices_and_the_log(string flaw, string words)
    {
        var ml = new MLContext(seed: 0);
        List<string> warnings = [];
        ml.Log += (_, entry) =>
            warnings.AddRange(entry.Kind == Microsoft.ML.Runtime.ChannelMessageKind.Warning ? [entry.RawMessage] : []);
        var model = ml
            .Transforms.Categorical.CategoricalToKey("Features")
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(Flawed(flaw).Frame);
        Assert.Contains(words, model.LastTransformer.Notices[0]);
        Assert.Equal(model.LastTransformer.Notices, warnings);
    }

    [Theory]
    [InlineData("copy", "copy")]
    [InlineData("coarser", "copy")]
    [InlineData("near copy", "copy")]
    [InlineData("one-hot", "one-hot")]
    [InlineData("one-hot without names", "one-hot")]
    [InlineData("one-hot without the first", "one-hot")]
    [InlineData("routing", "blanks")]
    public void Copies_blocks_and_blanks_are_no_structure(string flaw, string kind)
    {
        var table = new Pitfalls(3, 1).Answers(6, 0);
        string[] first = table["q1"];
        _ = flaw switch
        {
            "copy" => table.With("code", i => first[i].Replace('v', 'w')),
            "coarser" => table.With("half", i => first[i] is "v0" or "v1" ? "low" : "high"),
            "near copy" => table.With("again", i => i % 9 == 0 ? "v0" : first[i]),
            "one-hot" => table.OneHot((column, answer) => $"{column}_{answer}"),
            "one-hot without names" => table.OneHot((column, answer) => answer + column),
            "one-hot without the first" => table.OneHot((column, answer) => $"{column}_{answer}", skipped: 1),
            _ => table.Answers(6, 0, "extra").Blank((i, name) => first[i] is "v0" or "v1" && name[0] == 'e'),
        };
        var (_, checks) = Fit(table.Frame, new());
        Assert.Equal((false, Trust.None), (checks.StructureFound, checks.Trust));
        Assert.Contains(kind, checks.Findings.Select(finding => finding.Kind));

        var (auto, again) = Fit(table.Frame, KSccTrainer.Options.Auto());
        Assert.Equal((1, Trust.None), (auto.Model.NumberOfClusters, again.Trust));
    }

    [Fact]
    public void Columns_that_strong_groups_make_alike_are_no_copies()
    {
        var (_, checks) = Fit(new Pitfalls(1, 3).Answers(6, 0.99).Frame, new() { MaxClusters = 3 });
        Assert.Equal((Trust.Firm, 0), (checks.Trust, checks.Findings.Count));
    }

    [Fact]
    public void Marks_and_blanks_have_structure_and_are_no_artefact()
    {
        var table = new Pitfalls(1, 2).Answers(14, 0.7);
        var marks = new Pitfalls(1, 2);
        foreach (var (j, (name, cells)) in table.Columns.Index())
            marks.With(name, i => cells[i] == $"v{(j + (j % 2)) % 4}" ? "x" : "");
        Assert.Equal(Trust.Firm, Fit(marks.Frame, new()).Checks.Trust);
        Assert.Contains("Count blanks as a category", Fit(marks.Frame, KSccTrainer.Options.Auto()).Checks.Verdict);
    }

    [Fact]
    public void A_word_for_a_blank_makes_no_group_either()
    {
        var table = Flawed("drop-outs");
        table.Columns.ForEach(column => column.Cells.AsSpan().Replace("", "No answer"));
        var (_, checks) = Fit(table.Frame, KSccTrainer.Options.Auto());
        Assert.Equal((Trust.Artefact, "blanks"), (checks.Trust, checks.Findings[0].Kind));
        Assert.Contains("takes 'No answer' for a blank", checks.Findings[0].Message);
        Assert.StartsWith("No sound groups were found", checks.Verdict);
    }

    [Fact]
    public void The_same_k_is_not_agreement()
    {
        var (_, checks) = Fit(Flawed("one column").Frame, new());
        Assert.Equal(2, checks.SecondOpinionClusters);
        Assert.Contains("finds 2 too, but they are other groups", checks.SecondOpinion);
        Assert.Contains("second-opinion", checks.Findings.Select(finding => finding.Kind));
    }

    [Fact]
    public void Too_few_groups_are_not_firm_however_stable()
    {
        var (_, checks) = Fit(new Pitfalls(1, 4).Answers(12, 0.7).Frame, new() { MaxClusters = 2 });
        Assert.InRange(checks.Trust, Trust.Rough, Trust.Fair);
        Assert.Contains("finds 4 finer groups within these", checks.Findings[0].Message);
    }

    [Fact]
    public void A_tiny_true_cluster_is_no_artefact()
    {
        var table = new Pitfalls(1, 2, 100_000).Answers(10, 0.7);
        table.Columns.ForEach(column => Array.Fill(column.Cells, "odd", 0, 12));
        var (fitted, checks) = Fit(
            table.Frame,
            new()
            {
                Method = Method.LatentClass,
                MaxClusters = 4,
                Restarts = 3,
            }
        );
        Assert.Equal(12, fitted.Model.Clusters[^1].Size);
        Assert.InRange(checks.Trust, Trust.Rough, Trust.Firm);
    }

    [Theory]
    [InlineData(0.37)]
    [InlineData(500)]
    public void Survey_weights_make_no_structure(double unit)
    {
        var frame = new Pitfalls(1, 1)
            .Answers(8, 0)
            .Frame.With("w", Enumerable.Range(0, 400).Select(i => unit * (1 + (i * i % 23))));
        Assert.Equal(Trust.None, Fit(frame, new() { ExampleWeightColumnName = "w" }).Checks.Trust);
    }

    [DatasetTheory]
    [InlineData("soybean-small")]
    [InlineData("votes")]
    public void Clear_real_groups_are_firm(string name) =>
        Assert.Equal(Trust.Firm, Fit(Datasets.Frame(name), new()).Checks.Trust);

    [Fact]
    public void The_tool_leads_with_the_verdict_and_gives_the_command()
    {
        var table = Flawed("one column");
        string path = Write(table.With("again", i => table["item1"][i] + "!").Csv);
        var json = Kscc("fit", path, "--json", "--report", PathOf("r.html")).Json;
        Assert.Equal("artefact", (string)json["trust"]);
        var findings = json["findings"]
            .AsArray()
            .ToLookup(found => (string)found["kind"], found => (string)found["message"]);
        Assert.Contains(Assert.Single(findings["copy"]), json["warnings"].AsArray().Select(warning => (string)warning));
        Assert.Contains(
            $"\"answer\">{System.Net.WebUtility.HtmlEncode((string)json["verdict"])}<",
            File.ReadAllText(PathOf("r.html"))
        );
        string[] lines = Kscc("fit", path, "--seed", "3", "--method", "kscc").Lines;
        Assert.Contains(lines[1..4], line => line.EndsWith("data.csv --seed 3 --auto", StringComparison.Ordinal));
        Assert.Null(Kscc("fit", path, "--json", "--quick").Json["trust"]);
    }

    private static Pitfalls Flawed(string flaw)
    {
        var table = new Pitfalls(1, 2);
        return flaw switch
        {
            "one column" => table.Ratings(10).Coin("sex"),
            "drop-outs" => table.Answers(14, 0.55).Blank((i, name) => i % 5 == 0 && name is not ("q1" or "q2" or "q3")),
            "routing" => table
                .Answers(10, 0.5)
                .Coin("asked")
                .Answers(6, 0, "extra")
                .Blank((i, name) => table["asked"][i] == "no" && name[0] == 'e'),
            _ => table.Answers(3, 0.85),
        };
    }

    private static (Fitted Fitted, KSccDiagnostics Checks) Fit(IDataView data, KSccTrainer.Options options)
    {
        var fitted = new Fitted(data, options);
        return (fitted, fitted.Ml.Clustering.Diagnose(fitted.Model, fitted.Keyed));
    }
}
