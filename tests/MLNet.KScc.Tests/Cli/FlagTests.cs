using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>Runs each flag of the table under each command that takes it. A flag without a case here fails.</summary>
public class FlagTests : Scratch
{
    private const string Sql = "--sql sqlite --table people";

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["--auto"] = new(),
        ["--k"] = new("3..4"),
        ["--min-size"] = new("0.3"),
        ["--split"] = new("1", Input: "customers.csv"),
        ["--method"] = new("k-modes"),
        ["--criterion"] = new("aic", "--k 2"),
        ["--silhouette"] = new("matching"),
        ["--restarts"] = new("1"),
        ["--start"] = new("random"),
        ["--seed"] = new("-7"),
        ["--no-sampling"] = new(ChangesNothing: true),
        ["--quick"] = new(),
        ["--bootstrap"] = new("2", "--criterion bic --k 1..2"),
        ["--join"] = new("a,b", "--criterion bic --k 2"),
        ["--predictors"] = new("region", "--criterion bic --k 2"),
        ["--questions"] = new("5"),
        ["--agreement"] = new("99%", Input: "customers.csv"),
        ["--clusters"] = new("a"),
        ["--columns"] = new("b,c,r1"),
        ["--ignore"] = new("a..c,region..r4"),
        ["--keep"] = new("r1"),
        ["--describe"] = new("region"),
        ["--label"] = new("region"),
        ["--column-weight"] = new("a=2.5"),
        ["--where"] = new("a=x,y"),
        ["--by"] = new("person", Input: "long.csv"),
        ["--pivot"] = new("question=answer", "--by person", "long.csv"),
        ["--weight"] = new("wt"),
        ["--survey-weights"] = new(null, "--weight wt"),
        ["--min-answers"] = new("1"),
        ["--keep-flat"] = new(ChangesNothing: true),
        ["--sample"] = new("40"),
        ["--categorical"] = new("height"),
        ["--numeric"] = new("r1"),
        ["--multi"] = new("pets"),
        ["--order"] = new("a=y,x,z"),
        ["--relative"] = new(),
        ["--grades"] = new("2"),
        ["--cuts"] = new("r1=2,4"),
        ["--unordered-grades"] = new(),
        ["--missing"] = new("ignore"),
        ["--missing-values"] = new("a=z"),
        ["--case-sensitive"] = new(),
        ["--names"] = new("Ann,Bo", "--k 2"),
        ["--labels"] = new("labels.csv"),
        ["--labels-out"] = new("out-labels.csv"),
        ["--like"] = new("model.zip"),
        ["--report"] = new("out.html"),
        ["--title"] = new("Members", "--report out.html"),
        ["--out"] = new("out.csv"),
        ["--sql"] = new("duckdb", "--table people"),
        ["--table"] = new("people", "--sql sqlite"),
        ["--check"] = new(null, Sql),
        ["--codes"] = new(null, Sql, "wave.sav"),
        ["--details"] = new(null, $"--out out.csv {Sql}"),
        ["--rename"] = new("cluster=segment", Sql),
        ["--onnx"] = new("out.onnx"),
        ["--xlsx"] = new("out.xlsx"),
        ["--keep-formulas"] = new(null, "--out out.csv"),
        ["--model"] = new("out.zip", "--names Ann,Bo --k 2"),
        ["--json"] = new(),
        ["--separator"] = new("+", Input: "plus.csv"),
        ["--encoding"] = new("windows-1250", Input: "polish.csv"),
        ["--decimal"] = new("comma", Input: "commas.csv"),
        ["--sheet"] = new("2", Input: "sheets.xlsx"),
        ["--skip-rows"] = new("1", Input: "preamble.csv"),
        ["--header-rows"] = new("2", Input: "two-headers.csv"),
        ["--no-header"] = new(Input: "bare.csv"),
        ["--threads"] = new("1", ChangesNothing: true),
        ["--timings"] = new(),
        ["--verbose"] = new(ChangesNothing: true),
    };

    public static TheoryData<string, string> Pairs
    {
        get
        {
            TheoryData<string, string> pairs = [];
            foreach (var command in Commands)
            {
                foreach (var flag in FlagTable.All.For(command))
                    pairs.Add(FlagValues.Word(command), flag.Name);
            }

            return pairs;
        }
    }

    public static TheoryData<string> RepeatedFlags =>
        [.. FlagTable.All.Where(flag => flag.Get is not null).Select(flag => flag.Name)];

    internal static IEnumerable<ToolCommands> Commands =>
        Enum.GetValues<ToolCommands>().Where(command => int.IsPow2((int)command));

    [Fact]
    public void Each_flag_is_defined_once_and_has_a_case() =>
        Assert.Equal(Cases.Keys.Order(), FlagTable.All.Select(flag => flag.Name).Order());

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_flag_runs_and_has_an_effect(string command, string flag)
    {
        var (without, added) = Arrange(command, flag);
        string before = Effect(Kscc(without));
        var with = Kscc([.. without, .. added]);
        Assert.True(with.Code == 0, with.Error);
        Assert.Equal(Cases[flag].ChangesNothing, Effect(with) == before);
    }

    [Theory]
    [MemberData(nameof(RepeatedFlags))]
    public void The_reports_command_has_the_flag_and_repeats_the_fit(string flag)
    {
        var (without, added) = Arrange("fit", flag);
        string[] report = without.Contains("--report") ? [] : ["--report", PathOf("out.html")];
        string first = Kscc([.. without, .. added, .. report]).Text;
        string command = CommandIn(PathOf("out.html"));
        Assert.Contains($" {flag} {Cases[flag].Value}".TrimEnd() + " ", command + " ");
        Assert.Equal(first, Kscc([.. Paths(ManualPage.WordsOf(command)[1..]), "--json"]).Text);
    }

    [Theory]
    [InlineData("comma", "1,5", "1.250,5")]
    [InlineData("POINT", "1.5", "1,250.5")]
    public void Either_decimal_mark_is_read(string mark, string small, string large)
    {
        string path = Write($"n;kind\n{small};x\n{large};y\n{small};x\n{large};y\n");
        var described = Kscc("fit", path, "--decimal", mark, "--numeric", "n", "--describe", "n", "--json").Json;
        Assert.Equal(626, (double)described["described"][0]["overallMean"], 1e-9);
    }

    [Theory]
    [InlineData("fit FILE --decimal", "--decimal")]
    [InlineData("fit FILE --decimal dot", "--decimal is 'dot', but must be one of point, comma.")]
    [InlineData("fit FILE --k 2 --k 3", "expects a single argument")]
    [InlineData("fit FILE --min-size 100%", "--min-size is '100%'")]
    [InlineData("fit FILE --method kscc --criterion bic", "--method kscc chooses k by the silhouette")]
    [InlineData("fit FILE --out --json", "--out needs the name of a file")]
    [InlineData("fit FILE --keep a", "--keep")]
    [InlineData("fit --quik", "'--quik' is neither an option nor a file")]
    [InlineData("compare FILE --survey-weights", "--survey-weights needs --weight")]
    [InlineData("evaluate FILE", "--clusters")]
    [InlineData("shorten m.zip FILE --questions 2 --agreement 0.9", "not both")]
    public void A_bad_flag_is_bad_usage(string line, string message) =>
        Kscc([.. line.Split(' ').Select(word => word == "FILE" ? Customers : word)]).AssertFails(2, message);

    [Fact]
    public void Rename_takes_out_for_model()
    {
        string[] line = Arrange("rename", "--model").Without;
        _ = Kscc([.. line, "--out", PathOf("copy.zip")]).Text;
        Assert.Contains("Ann", Kscc("rename", PathOf("copy.zip")).Text);
        Assert.DoesNotContain("Ann", Kscc("rename", PathOf("model.zip")).Text);
    }

    [Fact]
    public void A_choice_offers_every_member_of_its_enum() =>
        Assert.Equal(
            string.Join('|', Enum.GetNames<Criterion>()).ToLowerInvariant(),
            FlagTable.All.Single(flag => flag.Name == "--criterion").ValueName
        );

    /// <summary>The command that a report gives for repeating its fit.</summary>
    internal static string CommandIn(string report) =>
        WebUtility.HtmlDecode(
            Regex.Match(File.ReadAllText(report), "<pre>(kscc fit .*?)</pre>", RegexOptions.Singleline).Groups[1].Value
        );

    /// <summary>Sixty people in two noisy groups, with a column for each thing that a flag can change.</summary>
    private static List<string[]> People()
    {
        var random = new Random(5);
        string Pick(params string[] values) => values[random.Next(values.Length)];
        List<string[]> rows = ["a b c region pets height r1 r2 r3 r4 r5 wt".Split(' ')];
        for (int i = 0; i < 60; i++)
        {
            string Answer(string one, string other) => i % 2 == 0 ? Pick(one, one, "z") : Pick(other, other, "z");
            rows.Add([
                Answer("x", "y"),
                Answer("łódź", i % 7 == 0 ? "" : "sąd"),
                Answer(i % 3 == 0 ? "Red" : "red", "=blue"),
                Pick("north", "south"),
                Pick("cat;dog", "dog;fish", "cat"),
                $"{1 + (i % 2)}.{random.Next(10, 99)}1",
                .. Enumerable.Range(0, 5).Select(_ => $"{1 + (i % 3) + random.Next(3)}"),
                Pick("1", "4"),
            ]);
        }

        return rows;
    }

    /// <summary>Writes the files of a flag's case, and gives its command line without the flag, and the flag.</summary>
    private (string[] Without, string[] Added) Arrange(string command, string flag)
    {
        var id = Enum.Parse<ToolCommands>(command, ignoreCase: true);
        var (value, context, input, _) = Cases[flag];
        WriteInput(input);
        if (flag == "--labels")
            Write("column,value,label\na,,First question\nr1,,First rating\nr2,,Second rating\n", "labels.csv");

        // The model is fitted to the file as it should be read, so that it knows the file's columns.
        string[] added = value is null ? [flag] : [flag, .. Paths(value)];
        bool readsFile = FlagTable.Sections.Any(one => one.Heading == "Reading the file" && one.Flags.Any(Is(flag)));
        if (ToolCommands.ReadingModel.HasFlag(id) || flag == "--like")
        {
            string[] fit = Paths("fit", input, "--k", "2", "--quick", "--model", "model.zip");
            string[] unweighted = flag.Contains("weight") ? ["--ignore", "wt"] : [];
            _ = Kscc([.. fit, .. unweighted, .. readsFile ? added : []]).Text;
        }

        List<string> line = [command];
        if (ToolCommands.ReadingModel.HasFlag(id))
            line.Add("model.zip");
        if (ToolCommands.ReadingFile.HasFlag(id))
            line.Add(input);
        string clusters = input == "bare.csv" ? "column4" : "regio*";
        foreach (string other in $"{context} --quick --json --clusters {clusters}".Split(" --"))
        {
            string[] words = ("--" + other.TrimStart('-')).Split(' ');
            if (words[0] != flag && FlagTable.All.For(id).Any(Is(words[0])))
                line.AddRange(words);
        }

        return (Paths([.. line]), added);
    }

    private static Func<Flag, bool> Is(string name) => flag => flag.Name == name;

    private void WriteInput(string name)
    {
        var rows = People();
        string Text(char separator = ',') => string.Concat(rows.Select(row => string.Join(separator, row) + "\n"));
        switch (name)
        {
            case "long.csv":
                var answers = rows.Skip(1)
                    .SelectMany((row, i) => "abc".Select((q, j) => (string[])[$"p{i}", $"{q}", row[j], row[3]]));
                Write(Csv("person,question,answer,region", answers), name);
                break;
            case "customers.csv":
                File.Copy(Customers, PathOf(name));
                break;
            case "wave.sav":
                Write(new Wave().Sav, name);
                break;
            case "plus.csv":
                Write(Text('+'), name);
                break;
            case "polish.csv":
                Write(CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes(Text()), name);
                break;
            case "commas.csv":
                // Three digits after a comma could be thousands, so the mark cannot be detected.
                Write(Text('\t').Replace('.', ','), name);
                break;
            case "sheets.xlsx":
                using (var workbook = new XLWorkbook())
                {
                    workbook.AddWorksheet("All").Cell(1, 1).InsertData(rows);
                    workbook.AddWorksheet("Some").Cell(1, 1).InsertData(rows[..50]);
                    workbook.SaveAs(PathOf(name));
                }

                break;
            case "preamble.csv":
                Write("A,B,C,D,E,F,G,H,I,J,K,L\n" + Text(), name);
                break;
            case "two-headers.csv":
                rows.Insert(1, rows[1]);
                Write(Text(), name);
                break;
            case "bare.csv":
                rows.RemoveAt(0);
                Write(Text(), name);
                break;
            default:
                Write(Text(), name);
                break;
        }
    }

    private string[] Paths(params string[] words) =>
        Array.ConvertAll(words, word => Regex.IsMatch(word, @"\.(csv|zip|html|xlsx|onnx|sav)$") ? PathOf(word) : word);

    /// <summary>All that a run printed and wrote. Its output files are deleted, ready for the next run.</summary>
    private string Effect(Outcome outcome)
    {
        string effect = $"{outcome.Code} {outcome.Output} {outcome.Error}";
        foreach (string name in Files.Where(name => name.StartsWith("out", StringComparison.Ordinal)))
        {
            effect += File.ReadAllText(PathOf(name));
            File.Delete(PathOf(name));
        }

        return effect;
    }

    /// <param name="Value">The flag's value, or null for a switch.</param>
    /// <param name="Context">Other flags that it needs. Each is passed to the commands that take it.</param>
    /// <param name="Input">The file to read, which <see cref="WriteInput"/> makes.</param>
    /// <param name="ChangesNothing">Whether the result must be the same without the flag.</param>
    private sealed record Case(
        string Value = null,
        string Context = "",
        string Input = "people.csv",
        bool ChangesNothing = false
    );
}
