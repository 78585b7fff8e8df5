using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace MLNet.KScc.Tests;

public class ExampleTests : Scratch
{
    [Fact]
    public void The_bundled_file_is_what_its_generator_prints() =>
        Assert.Equal(File.ReadAllText(Customers), Run("SyntheticCustomers"));

    [Fact]
    public void The_bundled_survey_is_what_its_generator_prints() =>
        Assert.Equal(File.ReadAllText(LibrarySurvey), Run("SyntheticSurvey"));

    [Fact]
    public void The_bundled_waves_are_what_their_generator_prints() =>
        Assert.Equal(File.ReadAllText(LibraryWaves), Run("SyntheticSurvey", "waves"));

    [Fact]
    public void The_bundled_survey_without_groups_is_what_its_generator_prints() =>
        Assert.Equal(File.ReadAllText(HolidaySurvey), Run("SyntheticHolidays"));

    [Fact]
    public void QuickStart_finds_the_four_groups() =>
        Assert.StartsWith("The rows fall into 4 groups.", Run("QuickStart"));

    [Fact]
    public void FSharpRecords_finds_the_four_groups_and_places_a_customer_without_an_age()
    {
        string text = Run("FSharpRecords");
        Assert.StartsWith("The rows fall into 4 groups.", text);
        Assert.Matches("The new customer is in 2: .*(Comedy|Late night|18-24|Student)", text);
    }

    [Fact]
    public void DataFrames_shows_the_new_columns() => Assert.Matches("cluster +silhouette", Run("DataFrames"));

    [Fact]
    public void SaveAndLoad_places_a_student_with_the_students() =>
        Assert.Matches("is in 2: .*(Comedy|Late night|18-24|Student)", Run("SaveAndLoad", PathOf("m.zip")));

    [Fact]
    public void ClusterAsFeature_beats_chance() =>
        Assert.InRange(double.Parse(Run("ClusterAsFeature").Split(':')[1], CultureInfo.InvariantCulture), 0.7, 1);

    [Fact]
    public async Task WebService_answers_as_a_batch_would_and_follows_its_model()
    {
        Run("SaveAndLoad", PathOf("m.zip"));
        var customers = DataFrame.LoadCsv(Customers).Head(200);
        var saved = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        var expected = new Scored(saved.Transformer.Transform(customers));
        var explained = saved.Model.Explain(saved.Featurizer.Transform(customers));
        string[] names = [.. explained.GetColumn<string>("ClusterName")],
            reasons = [.. explained.GetColumn<string>("Reasons")];
        using var service = Start(
            "WebService",
            "--model",
            PathOf("m.zip"),
            "--urls",
            "http://127.0.0.1:0",
            "--Logging:LogLevel:Microsoft.AspNetCore=Error"
        );
        try
        {
            string line;
            while ((line = await service.StandardOutput.ReadLineAsync()) is not null && !line.Contains("listening on"))
                continue;
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false })
            {
                BaseAddress = new Uri(line[line.IndexOf("http://127.0.0.1", StringComparison.Ordinal)..]),
            };
            await Parallel.ForAsync(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (row, token) =>
            {
                var response = await client.PostAsJsonAsync(
                    "/segment",
                    customers.Columns.ToDictionary(column => column.Name, column => column[row]),
                    token
                );
                var segment = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>(token);
                Assert.Equal(
                    (expected.Labels[row] + 1, expected.Silhouettes[row]),
                    ((int)segment["cluster"], (float)segment["silhouette"])
                );
                Assert.Equal((names[row], reasons[row]), ((string)segment["name"], (string)segment["reasons"]));
            });

            async Task<(HttpStatusCode Status, JsonNode Body)> Post(object row)
            {
                var response = await client.PostAsJsonAsync("/segment", row);
                return (response.StatusCode, await response.Content.ReadFromJsonAsync<JsonNode>());
            }

            var empty = await Post(new { });
            Assert.Equal(HttpStatusCode.OK, empty.Status);
            Assert.Equal((null, 0), (empty.Body["cluster"], (int)empty.Body["knownShare"]));
            Assert.Equal(HttpStatusCode.BadRequest, (await Post(new { Plan = new { Name = "Family" } })).Status);

            // The replacement has a condition, which a student's row fails.
            Assert.Equal(0, Kscc("fit", Customers, "--where", "Plan!=Student", "--model", PathOf("m.zip")).Code);
            var student = new { Plan = "Student", Device = "Phone" };
            for (int tries = 0; tries < 600 && (await Post(student)).Body["cluster"] is not null; tries++)
                await Task.Delay(100);
            var excluded = await Post(student);
            Assert.Equal(HttpStatusCode.OK, excluded.Status);
            Assert.Equal((null, null), (excluded.Body["cluster"], excluded.Body["knownShare"]));
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    [Fact]
    public void Paper_without_data_runs_what_it_can_generate()
    {
        string text = Run("Paper", "--out", PathOf(""));
        Assert.Matches(@"SD5K \(stand-in\).*KScc  4 ", text);
        Assert.Contains("UCI Machine Learning Repository", text);
        Assert.Equal(1 + (4 * 4 * 9), File.ReadLines(PathOf("fig2.csv")).Count());
    }

    [DatasetFact]
    public void Paper_reruns_section_5()
    {
        string text = Run("Paper", Datasets.Folder, "--out", PathOf(""));
        Assert.All((string[])["at 8: 27/21/14/6", "at 9: 27/21/20", "at 10: 48/20"], cut => Assert.Contains(cut, text));
        Assert.Matches(@"\n 2 +0\.1461 +\S+ +0\.2014 +0\.2501", text);
        Assert.Equal(["fig2.csv", "fig2.html", "fig3.html", "fig4.html", "table4.csv"], Files);
        Assert.Equal(1 + (9 * 4 * 9), File.ReadLines(PathOf("fig2.csv")).Count());
    }

    private static Process Start(string example, params string[] args) =>
        Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [
                    Path.Combine(
                        Datasets.Root,
                        "examples",
                        example,
                        "bin",
                        Datasets.BuildSetting("Configuration"),
                        "net10.0",
                        example + ".dll"
                    ),
                    .. args,
                ]
            )
            {
                WorkingDirectory = Datasets.Root,
                RedirectStandardOutput = true,
            }
        );

    private static string Run(string example, params string[] args)
    {
        using var process = Start(example, args);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }
}
