using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MLNet.KScc.Cli;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>A test class with a folder of its own, and the tool to run on files in it.</summary>
public abstract class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("kscc-tests-");

    protected static string Customers { get; } = Path.Combine(Datasets.Root, "examples", "customers.csv");

    protected static string LibrarySurvey { get; } = Path.Combine(Datasets.Root, "examples", "library-survey.csv");

    protected static string LibraryWaves { get; } = Path.Combine(Datasets.Root, "examples", "library-waves.csv");

    protected static string HolidaySurvey { get; } = Path.Combine(Datasets.Root, "examples", "holiday-survey.csv");

    protected IEnumerable<string> Files => _folder.GetFiles().Select(file => file.Name).Order();

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Csv(string header, IEnumerable<IEnumerable<string>> rows) =>
        header + "\n" + string.Concat(rows.Select(row => string.Join(',', row) + "\n"));

    /// <summary>The CSV of <c>fit --out</c> without the column <c>counted</c>, which <c>predict</c> lacks.</summary>
    protected static string WithoutCounted(string csv) =>
        csv.Split('\n')[0].EndsWith(",counted", StringComparison.Ordinal)
            ? Regex.Replace(csv, ",(counted|yes|no|)$", "", RegexOptions.Multiline)
            : csv;

    protected static Outcome Kscc(params string[] args) => Kscc(null, false, args);

    protected static Outcome Kscc(byte[] input, bool onScreen, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new();
        var terminal = new Terminal(() => new MemoryStream(input), output, error, default)
        {
            OutputIsScreen = onScreen,
            StyledOutput = onScreen,
            Width = onScreen ? 80 : null,
            ShowsProgress = onScreen,
        };
        return new Outcome(App.Run(args, terminal), output.ToString(), error.ToString());
    }

    /// <summary>A file's columns as the tool would read them: each name with its role, or why it has none.</summary>
    protected static string[] Roles(string path, params string[] flags) =>
        [
            .. Kscc(["inspect", path, "--json", .. flags])
                .Json["columns"]
                .AsArray()
                .Select(column => $"{column["name"]}: {column["reason"] ?? column["role"]}"),
        ];

    /// <summary>Writes some rows as they are given, and then one for each number, with every cell in quotes.</summary>
    protected string Write(string top, int rows, Func<int, object[]> row, string name = "data.csv") =>
        Write(
            Csv(
                top,
                Enumerable.Range(0, rows).Select(i => row(i).Select(cell => FormattableString.Invariant($"\"{cell}\"")))
            ),
            name
        );

    /// <summary>Reads the files with a few bytes changed. Each reading must end cleanly, and allocate little.</summary>
    /// <returns>How many were refused.</returns>
    protected int ReadMutated(byte[][] files, int times, int keptStart, int mostBytes)
    {
        var random = new Random(1);
        int refused = 0;
        for (int i = 0; i < times; i++)
        {
            byte[] bytes = [.. files[i % files.Length]];
            for (int changes = random.Next(1, 5); changes > 0; changes--)
                bytes[random.Next(keptStart, bytes.Length)] = (byte)(random.Next(3) == 0 ? 255 : random.Next(256));
            string path = Write(bytes);
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() =>
            {
                using var file = TableFile.Open(path);
                file.Inspect();
            });
            Assert.True(error is null or InvalidDataException, $"Mutation {i}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostBytes);
            refused += error is null ? 0 : 1;
        }

        return refused;
    }

    protected string PathOf(string name) => Path.Combine(_folder.FullName, name);

    protected string Write(string text, string name = "data.csv") => Write(Encoding.UTF8.GetBytes(text), name);

    protected string Write(byte[] bytes, string name = "data.csv")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected sealed record Outcome(int Code, string Output, string Error)
    {
        public string Text => Code == 0 ? Output : throw new InvalidOperationException($"Exit code {Code}: {Error}");

        /// <summary>The lines of standard error that are warnings.</summary>
        public string Warnings =>
            string.Concat(
                Error
                    .Split('\n')
                    .Where(line => line.StartsWith("warning: ", StringComparison.Ordinal))
                    .Select(line => line + "\n")
            );

        public JsonNode Json => JsonNode.Parse(Text);

        public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        public void AssertFails(int code, string message)
        {
            Assert.Contains(message, Error);
            Assert.Equal((code, ""), (Code, Output));
            Assert.DoesNotContain("   at ", Error);
        }
    }
}
