using System.IO.Compression;
using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class SpssTests : Scratch
{
    private static readonly string Story = string.Concat(Enumerable.Repeat("très long ", 30)).Trim();

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    public void A_file_reads_in_its_own_words(int compression, bool bigEndian)
    {
        using var file = TableFile.Open(Write(new Sav(compression, bigEndian).Bytes));
        Assert.Equal(
            $"Café or tea?~WarmthOfFeeling~DAY~STORY / Café~0~2024-03-01~{Story} / Thé~37.5~~Brief / ~~~ / 3~100~~other",
            FormatTests.Cells(file)
        );
        Assert.Equal("Café or tea?", file.FindColumn("drink"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_file_that_is_cut_short_is_refused(int compression) =>
        Kscc("fit", Write(new Sav(compression, false).Bytes[..^60])).AssertFails(1, "cut short");

    [Fact]
    public void Mutated_files_give_clean_errors_and_no_great_allocation()
    {
        byte[][] files = [.. Enumerable.Range(0, 3).Select(compression => new Sav(compression, false).Bytes)];
        int refused = ReadMutated(files, times: 3000, keptStart: 68, mostBytes: 8 << 20);
        Assert.InRange(refused, 100, 2900);
    }

    /// <summary>A system file of four cases, with labels, missing values, a date and a text of 300 bytes.</summary>
    internal sealed class Sav
    {
        private const double None = double.MinValue;

        private readonly List<byte> _bytes = [];
        private readonly bool _bigEndian;

        public Sav(int compression, bool bigEndian)
        {
            _bigEndian = bigEndian;
            Add(Text(compression == 2 ? "$FL3" : "$FL2", 64), 2, 41, compression, 0, 4, 100.0, Text("", 84));
            Add(2, 0, 1, 1, 0x050800, 0, Text("DRINK", 8), 12, Text("Café or tea?", 12), 9.0);
            Add(2, 0, 0, -2, 0x050800, 0, Text("WARMTH", 8), 900.0, 999.0);
            Add(2, 0, 0, 0, 0x140B00, 0, Text("DAY", 8));
            foreach (var (name, width) in ((string, int)[])[("STORY", 255), ("STORY1", 48)])
            {
                for (int at = 0; at < width; at += 8)
                    Add(2, at == 0 ? width : -1, 0, 0, 0, 0, Text(name, 8));
            }

            Add(3, 3, 1.0, Label("Café"), 2.0, Label("Thé"), 9.0, Label("Refused"), 4, 1, 1);
            Add(3, 2, 0.0, Label("Cold"), 100.0, Label("Warm"), 4, 1, 2);
            Add(7, 11, 4, 10, 1, 0, 3, 0, 3, 0, 1, 0, 1, 0);
            Add(7, 13, 1, 22, Text("WARMTH=WarmthOfFeeling"), 7, 14, 1, 13, Text("STORY=00300\0\t"));
            Add(7, 21, 1, 31, 5, Text("STORY"), 300, 1, 1, Text("b"), 5, Text("Brief"));
            Add(7, 22, 1, 22, 5, Text("STORY"), new byte[] { 1 }, 8, Text("none", 8));
            Add(7, 20, 1, 10, Text("ISO-8859-1"), 999, 0);

            double day = (new DateTime(2024, 3, 1) - new DateTime(1582, 10, 14)).TotalSeconds;
            object[] units =
            [
                .. Case(1, 0, day, Story),
                .. Case(2, 37.5, None, "b"),
                .. Case(9, 998, None, "none"),
                .. Case(3, 100, None, "other"),
            ];
            int start = _bytes.Count;
            if (compression == 0)
                Add(units);
            foreach (object[] eight in compression == 0 ? [] : units.Chunk(8))
                Add([
                    eight.Select(Code).Concat(new byte[8]).Take(8).ToArray(),
                    .. eight.Where(unit => Code(unit) == 253),
                ]);
            if (compression == 2)
                Deflate(start);
        }

        public byte[] Bytes => [.. _bytes];

        private static byte[] Text(string text, int width = 0) => Encoding.Latin1.GetBytes(text.PadRight(width));

        private static byte[] Label(string text) => [(byte)text.Length, .. Text(text, 7)];

        private static object[] Case(double drink, double warmth, double day, string story) =>
            [drink, warmth, day, .. Text(story.PadRight(303).Insert(255, " ")).Chunk(8)];

        private static byte Code(object unit) =>
            unit switch
            {
                None => 255,
                double number when double.IsInteger(number) && number <= 151 => (byte)(number + 100),
                byte[] text when text.All(c => c == ' ') => 254,
                _ => 253,
            };

        /// <summary>Packs the data into two blocks, whose border lies inside a unit.</summary>
        private void Deflate(int start)
        {
            byte[] data = Bytes[start..];
            _bytes.RemoveRange(start, data.Length);
            byte[][] blocks = Array.ConvertAll([data[..101], data[101..]], block =>
            {
                using var packed = new MemoryStream();
                using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
                    zlib.Write(block);
                return packed.ToArray();
            });
            long first = start + 24;
            Add((long)start, first + blocks.Sum(block => block.Length), 72L, blocks[0], blocks[1], -100L, 0L, 101, 2);
            Add(0L, first, 0L, 0L, first + blocks[0].Length, 0L);
        }

        private void Add(params object[] values)
        {
            foreach (object value in values)
            {
                byte[] bytes =
                    value as byte[]
                    ?? (
                        value is int i ? BitConverter.GetBytes(i)
                        : value is long l ? BitConverter.GetBytes(l)
                        : BitConverter.GetBytes((double)value)
                    );
                _bytes.AddRange(_bigEndian && value is not byte[]? Enumerable.Reverse(bytes) : bytes);
            }
        }
    }
}
