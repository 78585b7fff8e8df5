using System.IO.Compression;
using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>A file of some megabytes is read in parts. Compressed, it cannot be cut, and the parser reads all of it.</summary>
public class ReadingInPartsTests : Scratch
{
    private const int Rows = 60_000;
    private const string Header = "size,word,many,note,amount";

    private static readonly string[] Words =
    [
        "",
        " ",
        "a",
        "a\0",
        "A ",
        "café",
        "fifteen letters",
        "sixteen  letters",
        "sixteen  letters and more",
        "sixteen  letters and less",
    ];

    [Theory]
    [InlineData("\n", null)]
    [InlineData("\r\n", null)]
    [InlineData("\n", "")]
    [InlineData("\n", ",,,,")]
    [InlineData("\r\n", "s1,\"two\r\nlines, \"\"quoted\"\"\",m1,same,1")]
    [InlineData("\n", "s1,5\" nail,m1,same,1")]
    [InlineData("\n", "s1,a,m1,same,1\rs2,a,m1,same,2")]
    [InlineData("\n", "s1,a,m1,same,lots")]
    public void Every_cell_and_note_is_that_of_one_piece(string end, string odd)
    {
        var lines = Enumerable.Range(0, Rows).Select(i => i % 17_001 == 17_000 ? odd ?? Line(i) : Line(i));
        var (plain, packed) = Twins(Header + end + string.Join(end, lines));
        string[] whole = Contents(packed, 1);
        Assert.InRange(whole.Length, 5 * (Rows - 3), int.MaxValue);
        Assert.Equal(whole, Contents(plain, 1));
        Assert.Equal(whole, Contents(plain, 2));
    }

    [Theory]
    [InlineData("s1,a")]
    [InlineData("s1,a,m1,same,1,beyond")]
    [InlineData("s1,\"open,m1,same,1")]
    public void A_late_fault_has_its_line_in_the_whole_file(string faulty)
    {
        var lines = Enumerable.Range(0, Rows).Select(i => i == 50_000 ? faulty : Line(i));
        var (plain, packed) = Twins(Header + "\n" + string.Join('\n', lines) + "\n");
        string message = Assert.Throws<InvalidDataException>(() => Contents(plain, 2)).Message;
        Assert.Contains("50002", message);
        Assert.Equal(Assert.Throws<InvalidDataException>(() => Contents(packed, 1)).Message, message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Ids_are_left_out_but_not_a_column_that_only_starts_like_them(int threads)
    {
        // The first 40,000 towns all differ, as they would in a file sorted by how often each occurs.
        var lines = Enumerable
            .Range(0, 160_000)
            .Select(i => $"s{i % 3},p{i}@example.org,town {(i < 40_000 ? i : i % 50)}\n");
        using var file = TableFile.Open(
            Write("size,contact,town\n" + string.Concat(lines)),
            new() { NumberOfThreads = threads }
        );
        var table = file.Prepare();
        var exact = file.Inspect().Columns.Select(column => (column.Column.Role, column.Column.Reason));
        Assert.Equal(exact, table.Columns.Select(column => (column.Role, column.Reason)));
        Assert.Equal([true, false, true], table.Columns.Select(column => column.Role is not null));
        Assert.Equal(file.GetColumn<string>("town"), Texts(table, "town"));
    }

    private static string Line(int i) =>
        $"s{i % 3},{Words[i * 7 % Words.Length]},m{i * 31 % (1 + (i / 100))},the same long note in every row of the file,{i % 97}";

    private static IEnumerable<string> Texts(IDataView table, string name) =>
        new MLContext().Transforms.Conversion.MapKeyToValue(name).Fit(table).Transform(table).GetColumn<string>(name);

    private static string[] Contents(string path, int threads)
    {
        using var file = TableFile.Open(path, new() { NumberOfThreads = threads });
        var table = file.Prepare(new() { Roles = { ["note"] = ColumnRole.Categorical } });
        return
        [
            .. table.Notes,
            .. Header.Split(',')[..4].SelectMany(name => Texts(table, name)),
            .. table.GetColumn<double>("amount").Select(amount => FormattableString.Invariant($"{amount}")),
        ];
    }

    private (string Plain, string Packed) Twins(string text)
    {
        using (var packed = new GZipStream(File.Create(PathOf("data.csv.gz")), CompressionLevel.Fastest))
            packed.Write(Encoding.UTF8.GetBytes(text));
        return (Write(text), PathOf("data.csv.gz"));
    }
}
