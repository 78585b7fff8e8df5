using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>Files that are read in parts, and columns that are only sketched.</summary>
public class LargeFileTests : Scratch
{
    private const int Rows = 70_000;

    [Theory]
    [InlineData("", "\n")]
    [InlineData("5\" pipe", "\r\n")]
    [InlineData("ragged,cell", "\n")]
    [InlineData("\"unclosed", "\n")]
    public void Parts_give_the_rows_notes_and_errors_of_one_reading(string oddity, string lineEnd)
    {
        var random = new Random(1);
        string Cell(int i) => random.Next(8) switch { 0 => $"\"two{lineEnd}lines, \"\"{i % 3}\"\"\"", 1 => $"é{i / 300}", 2 => "\ufeffmarked", 3 => "", _ => $"v{random.Next(300)}" };
        string Line(int i) => i % 5000 == 4999 ? "" : $"{Cell(i)},{(i == 61_000 ? "text" : random.Next(900))},{(i % 9001 == 9000 && oddity != "" ? oddity : Cell(i))},{new string('x', 100)}";
        string path = Write("A title\na,n,b,pad" + lineEnd + string.Join(lineEnd, Enumerable.Range(0, Rows).Select(Line)) + lineEnd + lineEnd);

        // A compressed file is read in one piece.
        using (var zip = new System.IO.Compression.GZipStream(File.Create(PathOf("whole.gz")), System.IO.Compression.CompressionLevel.Fastest))
            zip.Write(File.ReadAllBytes(path));
        string whole = Read(PathOf("whole.gz"), 1);
        Assert.Contains(oddity.Contains(',') || oddity.StartsWith('"') ? "ine " : "empty row(s), the first on line", whole);
        Assert.All([1, 2], threads => Assert.Equal(whole, Read(path, threads)));
    }

    [Theory]
    [InlineData("mail", "ids")]
    [InlineData("counter", "ids")]
    [InlineData("comment", "free text")]
    [InlineData("moment", "dates")]
    [InlineData("amount", "numeric")]
    [InlineData("cents", "numeric")]
    [InlineData("twice", "categorical")]
    [InlineData("sorted", "categorical")]
    [InlineData("list", "multi")]
    public void A_column_of_many_values_has_the_role_that_a_full_reading_gives_it(string kind, string role)
    {
        var random = new Random(1);
        object Cell(int i) =>
            kind switch
            {
                "mail" => i % 4 == 0 ? "" : $"user{i}@example.org",
                "counter" => 1000 + i,
                "comment" => i % 3 == 0 ? "none" : $"it was {random.Next()} times as good",
                "moment" => new DateTime(2020, 1, 1).AddMinutes(i).ToString("s"),
                "amount" => random.NextDouble(),
                "cents" => random.Next(10_000_000),
                "twice" => $"p{i % (Rows / 2)}",
                "sorted" => i < Rows * 0.6 ? $"a{i}" : $"b{i % 3}",
                _ => string.Join(';', Enumerable.Range(0, 20).Where(_ => random.Next(2) == 0).Select(option => $"o{option}")),
            };
        using var file = TableFile.Open(Write("x,kind,pad", Rows, i => [Cell(i), i % 3, new string('x', 60)]));
        var (table, full) = (file.Prepare(), file.Inspect());
        Assert.Equal(role, table.Columns[0].Reason ?? table.Columns[0].Role.ToString().ToLowerInvariant());
        Assert.Equal(full.Notes, table.Notes);
        if (table.Schema.GetColumnOrNull("x") is { Type: KeyDataViewType } kept)
            Assert.Equal(file.GetColumn<string>("x"), new MLContext().Transforms.Conversion.MapKeyToValue("x").Fit(table).Transform(table).GetColumn<string>("x"));
    }

    [Fact]
    public void The_counts_that_a_table_states_are_not_believed_of_some_of_its_rows()
    {
        using var file = TableFile.Open(Write("a,n", 100, i => [i < 50 ? "early" : "late", i * 0.5]));
        var (ml, table) = (new MLContext(), file.Prepare());
        var featurizer = ml.Transforms.Categorical.CategoricalToKey("Features", "a");
        Assert.Equal(["early", "late"], featurizer.Fit(table).Columns[0].Categories);
        Assert.Equal(["early"], featurizer.Fit(ml.Data.TakeRows(table, 50)).Columns[0].Categories);
        Assert.Equal(["late"], featurizer.Fit(ml.Data.FilterRowsByColumn(table, "n", 25)).Columns[0].Categories);
    }

    private static string Read(string path, int threads)
    {
        try
        {
            using var file = TableFile.Open(path, new() { NumberOfThreads = threads });
            var table = file.Prepare();
            var text = new StringBuilder(string.Join('\n', table.Notes)).AppendJoin(',', table.GetColumn<double>("n")).AppendJoin(',', table.GetColumn<uint>("a"));
            VBuffer<ReadOnlyMemory<char>> values = default;
            table.Schema["b"].GetKeyValues(ref values);
            return text.AppendJoin(',', values.DenseValues()).AppendJoin(',', table.GetColumn<uint>("b")).ToString();
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }
    }
}
