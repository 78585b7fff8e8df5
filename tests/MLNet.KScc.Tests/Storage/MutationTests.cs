using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using MLNet.KScc.ModelData;
using MLNet.KScc.Storage;
using MLNet.KScc.Tables;
using MLNet.KScc.Training;

namespace MLNet.KScc.Tests;

/// <summary>Damaged models and files give a clean error or a sound result, and never a huge allocation.</summary>
public class MutationTests : Scratch
{
    private const long MemoryCap = 8 << 20;

    private static readonly MLContext Ml = new();

    [Theory]
    [InlineData("", 10_000)]
    [InlineData("v4/dimensions", 2_000)]
    public void Mutated_payloads_give_clean_errors_or_valid_models(string folder, int count)
    {
        var chains = Directory
            .GetFiles(Path.Combine(FixtureTests.Folder, folder), "*.zip", SearchOption.AllDirectories)
            .Order()
            .Select(FixtureTests.Load)
            .ToArray();
        var random = new Random(1);
        int valid = 0;
        for (int i = 0; i < count; i++)
        {
            var (chain, model) = chains[i % chains.Length];
            bool featurizer = i % 3 == 0;

            // The checksum is made right again, so that the checks behind it are what is tried.
            byte[] payload = Sealed(
                Mutate(
                    (
                        featurizer
                            ? ((CategoricalToKeyTransformer)chain.First()).ToPayload()
                            : ModelFormat.Write(model.State)
                    )[..^8],
                    random
                )
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            ITransformer loaded = null;
            var error = Record.Exception(() =>
                loaded = featurizer ? CategoricalToKeyTransformer.Load(Ml, payload) : KSccModel.Load(Ml, payload)
            );
            Assert.True(error is null or InvalidDataException, $"Mutation {i}: {error}");
            if (loaded is KSccModel sound)
                AssertSound(sound);
            else if (loaded is CategoricalToKeyTransformer keys)
                AssertSound(keys);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MemoryCap);
            valid += loaded is null ? 0 : 1;
        }

        Assert.InRange(valid, count / 100, count / 2);
    }

    [Theory]
    [InlineData(0, "format version 5, but this MLNet.KScc reads only up to version 4")]
    [InlineData(200, "its checksum does not match")]
    public void A_newer_or_corrupt_payload_in_a_zip_is_named(int offset, string message)
    {
        string path = Write(File.ReadAllBytes(Path.Combine(FixtureTests.Folder, "v1", "kscc.zip")), "model.zip");
        using (var zip = ZipFile.Open(path, ZipArchiveMode.Update))
        using (
            var entry = zip.Entries.Single(e => e.FullName.Contains("Transform_001", StringComparison.Ordinal)).Open()
        )
        {
            // ML.NET's own header takes 256 bytes.
            entry.Position = 256 + offset;
            entry.WriteByte(5);
        }

        Assert.Contains(
            message,
            Assert.ThrowsAny<Exception>(() => Ml.Model.Load(path, out _)).GetBaseException().Message
        );
        Kscc("predict", path, Customers).AssertFails(1, message);
    }

    [Fact]
    public void A_mutated_zip_gives_the_tool_the_same_scores_or_a_clean_error()
    {
        string original = Path.Combine(FixtureTests.Folder, "v1", "kscc.zip"),
            rows = Path.Combine(FixtureTests.Folder, "v1", "rows.csv");
        string expected = Kscc("predict", original, rows).Text;
        var random = new Random(1);
        for (int i = 0; i < 500; i++)
        {
            string path = Write(Mutate(File.ReadAllBytes(original), random), "model.zip");
            long before = GC.GetAllocatedBytesForCurrentThread();
            var run = Kscc("predict", path, rows);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 * MemoryCap);
            if (run.Code == 0)
                Assert.Equal(expected, run.Output);
            else
                run.AssertFails(1, path);
        }
    }

    [Fact]
    public async Task Mutated_files_give_a_table_or_a_clean_error()
    {
        string text =
            "Title\n\nname;\"a;b\";size\r\n"
            + string.Concat(Enumerable.Range(0, 25).Select(i => $"René {i % 3};\"x\"\"{i % 2}\";{i},5\r\n"));
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Fastest))
            zip.Write(Encoding.UTF8.GetBytes(text));
        byte[][] originals =
        [
            Encoding.UTF8.GetBytes(text),
            Encoding.UTF8.GetBytes("sep=;\n" + text),
            Encoding.Latin1.GetBytes(text),
            Encoding.Unicode.GetBytes(text),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)],
            zipped.ToArray(),
            BinaryFileTests.Workbook(),
            await BinaryFileTests.Parquet(),
        ];
        var random = new Random(1);
        int read = 0;
        for (int i = 0; i < 3000; i++)
        {
            string path = Write(Mutate(originals[i % originals.Length], random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() =>
            {
                using var file = TableFile.Open(path);
                read += file.Prepare().RowCount > 0 ? 1 : 0;
            });
            Assert.True(error is null or InvalidDataException, $"Mutation {i}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 * MemoryCap);
        }

        Assert.InRange(read, 500, 2900);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int changes = 1 + random.Next(2); changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(bytes.Count),
                length = Math.Min(1 + random.Next(16), bytes.Count - at);
            int[] integers = [0, 1, 2, -1, 1000, 10_000, 1 << 24, int.MaxValue, int.MinValue];
            double[] numbers = [0, 1, -1, 1e-300, 1e-9, 1e15, 1e300, double.NaN, double.PositiveInfinity];
            byte[] replacement = random.Next(7) switch
            {
                0 or 1 => [(byte)(bytes[at] ^ (1 << random.Next(8)))],
                2 => BitConverter.GetBytes(integers[random.Next(integers.Length)]),
                3 => BitConverter.GetBytes(numbers[random.Next(numbers.Length)]),
                4 => [.. bytes.GetRange(random.Next(bytes.Count - length + 1), length)],
                _ => null,
            };
            if (replacement is null)
            {
                bytes.RemoveRange(at, random.Next(2) == 0 ? length : bytes.Count - at);
                continue;
            }

            at -= replacement.Length > 1 ? at % 2 : 0;
            bytes.RemoveRange(at, Math.Min(replacement.Length, bytes.Count - at));
            bytes.InsertRange(at, replacement);
        }

        return [.. bytes];
    }

    private static byte[] Sealed(byte[] body)
    {
        byte[] payload = [.. body, .. new byte[8]];
        BinaryPrimitives.WriteUInt64LittleEndian(payload.AsSpan(body.Length), PayloadWriter.Checksum(body));
        return payload;
    }

    private static void AssertSound(KSccModel model)
    {
        var scorer = new Engine.Scoring.RowScorer(model.State.Fitted);
        var scores = new float[model.NumberOfClusters];
        model.State.Fitted.Domain.Offsets.AsSpan(..^1).CopyTo(scorer.Entries);
        scorer.Assign();
        scorer.WriteScores(scores);
        Assert.All(scores, score => Assert.InRange(score, scores[scorer.Cluster], float.MaxValue));
        Assert.InRange(scorer.Silhouette(), -1, 1);
        Assert.All(model.Dimensions, one =>
            Assert.True(double.IsFinite(model.State.Dimensions.Place(one.Id - 1, scorer.Entries)))
        );
        Assert.Equal(model.GetOptions().Split.Count, model.State.PartsOf(scorer.Cluster).Length);

        // Serialising reads every property, and refuses NaN and infinity.
        Assert.NotEmpty(System.Text.Json.JsonSerializer.Serialize(model));
        Assert.NotNull(Ml.Clustering.Trainers.KScc(model.GetOptions()));
    }

    private static void AssertSound(CategoricalToKeyTransformer featurizer)
    {
        var row = Table.Frame(
            [
                [.. featurizer.Columns.Select(_ => "1")],
            ],
            [.. featurizer.Columns.Select(column => column.Name)]
        );
        var keyed = featurizer.Transform(row);
        uint[] keys = keyed.GetColumn<uint[]>(keyed.Schema[^1].Name).Single();
        Assert.All(keys.Zip(featurizer.Columns.SelectMany(column => column.SlotNames.Select(_ => column))), key =>
            Assert.InRange(key.First, 0u, (uint)key.Second.Categories.Count + 1)
        );
    }
}
