using System.Globalization;
using System.IO.Compression;
using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class TextFileTests : Scratch
{
    private const string Plain = "name,kind,size\nRené,a,big\nZoë,a,small\nRené,b,big\nZoë,b,small\nRené,a,big\n";
    private const string Expected = "name|kind|size / René|a|big / Zoë|a|small / René|b|big / Zoë|b|small / René|a|big";

    public static TheoryData<string> SameTables =>
        [
            Plain,
            Plain.TrimEnd(),
            Plain.Replace("\n", "\r\n"),
            Plain.Replace('\n', '\r'),
            Plain.Replace("big\n", "big\r\n"),
            Plain.Replace("big\n", "big\r"),
            Plain.Replace(',', ';'),
            Plain.Replace(',', '\t'),
            Plain.Replace(',', '|'),
            Plain.Replace("\n", ",\n"),
            Plain.Replace("small\n", "small\n\n  \n,,\n"),
            Plain.Replace("René", "\"René\""),
            "sep=:\n" + Plain.Replace(',', ':'),
            "\n\nSurvey of 2024\n\n" + Plain,
            "Survey, second wave\n" + Plain,
            "Survey,,\n,,\n" + Plain,
            "Exported by,someone\nVersion,2\n\n" + Plain,
            "Person,,Body\n" + Plain,
        ];

    internal static string Show(IDataView data)
    {
        var columns = data
            .Schema.Select(column => data.GetColumn<string>(column.Name).Prepend(column.Name).ToArray())
            .ToArray();
        return string.Join(
            " / ",
            columns[0].Select((_, row) => string.Join('|', columns.Select(column => column[row])))
        );
    }

    [Theory]
    [MemberData(nameof(SameTables))]
    public void Layouts_of_one_table_read_the_same(string text) => Assert.Equal(Expected, Read(Write(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_are_detected(string name, bool mark) =>
        Assert.Equal(Expected, Read(Write(Encode(Plain, name, mark))));

    [Theory]
    [InlineData("windows-1251", "Москва и область", "Нижний Новгород")]
    [InlineData("shift_jis", "とても満足している", "あまり満足していない")]
    public void A_guessed_code_page_is_announced(string name, string one, string other)
    {
        using var file = TableFile.Open(
            Write(Encode("a,b\n" + string.Concat(Enumerable.Repeat($"{one},x\n{other},y\n", 10)), name))
        );
        Assert.StartsWith($"a|b / {one}|x / {other}|y", Show(file));
        Assert.Contains($"read as {name}", Assert.Single(file.Notes));
    }

    [Fact]
    public void A_code_page_is_found_even_if_its_first_letter_comes_late() =>
        Assert.EndsWith(
            "René|b",
            Read(
                Write(Encode("a,b\n" + string.Concat(Enumerable.Repeat("x,y\n", 50_000)) + "René,b\n", "windows-1252"))
            )
        );

    [Fact]
    public void A_stray_byte_in_UTF8_is_named_by_line() =>
        Assert.Contains(
            "line 7 has bytes in another encoding",
            Error([.. Encoding.UTF8.GetBytes(Plain), 0xE9, .. ",a,big\n"u8])
        );

    [Fact]
    public void Options_override_what_is_detected()
    {
        Assert.Equal("a / ł", Read(Write(Encode("a\nł\n", "windows-1250")), new() { Encoding = "cp1250" }));
        Assert.Equal("a,b|c / 1,2|3", Read(Write("a,b;c\n1,2;3\n"), new() { Separator = ';' }));
        Assert.Equal("c|d / 1|2", Read(Write("a,b\n\nc,d\n1,2\n"), new() { SkipRows = 2 }));
        Assert.Equal("column1|column2 / a|x / a|y", Read(Write("a,x\na,y\n"), new() { HasHeader = false }));
    }

    [Fact]
    public void Gzip_and_streams_are_read_and_a_cut_gzip_is_refused()
    {
        static byte[] Gzip(string text)
        {
            using var bytes = new MemoryStream();
            using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
                zip.Write(Encoding.UTF8.GetBytes(text));
            return bytes.ToArray();
        }

        using var streamed = TableFile.FromStream(new MemoryStream(Gzip(Plain)));
        Assert.Equal(Expected, Show(streamed));
        Assert.Equal(Expected, Read(Write([.. Gzip(Plain[..20]), .. Gzip(Plain[20..])])));
        Assert.Contains("gzip file is", Error(Gzip(File.ReadAllText(Customers))[..^500]));
    }

    [Theory]
    [InlineData("a,b\n\"Vermont, VA\",x\n\"a\",\"say \"\"hi\"\"\"\n", "a|b / Vermont, VA|x / a|say \"hi\"")]
    [InlineData("a,b\n5\" pipe,x\n6\" pipe,y\n", "a|b / 5\" pipe|x / 6\" pipe|y")]
    [InlineData("a,b\n#1,x\n\"two\nlines\",y\n", "a|b / #1|x / two\nlines|y")]
    [InlineData("a,b\n007,12345678901234567891\n7,1.0\n", "a|b / 007|12345678901234567891 / 7|1.0")]
    [InlineData(",a,a, b \n0,x,y,z\n1,x,y,z\n", "column1|a|a_2|b / 0|x|y|z / 1|x|y|z")]
    [InlineData("only\nx\ny\n", "only / x / y")]
    public void Cells_stay_as_typed(string text, string expected) => Assert.Equal(expected, Read(Write(text)));

    [Theory]
    [InlineData("", "The file is empty")]
    [InlineData(" \n\n", "The file is empty")]
    [InlineData("a,b\n", "a header, but no rows")]
    [InlineData("a,b\nx,y\n\"two\nlines\",y\n\nx\nx,y\n", "2 columns, but line 6 has 1 cell.")]
    [InlineData("a,b\r\nx,y\r\nx,y,z\r\nx,y\r\n", "line 3 has 3 cells")]
    [InlineData("a,b\nx,y,z\nx,y,z\nx,y,z\n", "line 2 has 3 cells")]
    [InlineData("a,b\nx,y\n\"open,y\nx,y\n", "Line 3 has an unclosed quote")]
    [InlineData("a,b\nx,y\nx,\"open\nx,y\n\"q\",y\n", "Line 3 has an unclosed quote")]
    [InlineData("a,b\nx,y\nx,\"open", "Line 3 has an unclosed quote")]
    [InlineData("\"a,b\nx,y\n", "Line 1 has an unclosed quote")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005\u0006", "not text")]
    public void Faults_are_named(string text, string message) =>
        Assert.Contains(message, Error(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void Limits_are_stated()
    {
        Assert.Contains("limit is 10000", Error(Encoding.UTF8.GetBytes(string.Join(',', Enumerable.Range(0, 10_001)))));
        Assert.Contains(
            "line 2 has 100001 characters",
            Error(Encoding.UTF8.GetBytes("a,b\nx," + new string('y', 100_001)))
        );
        Assert.Contains(
            "line 2 is longer than",
            Error(Encoding.UTF8.GetBytes("a,b\nx,\"" + new string('y', 17_000_000)))
        );
    }

    [Theory]
    [InlineData("a,x\na,y\nb,x\nb,y\n", "looks like a row of data")]
    [InlineData("a,b\nx,y\n\nx,z\n", "1 empty row(s), the first on line 3")]
    [InlineData("a,b\nx,1\nx,2\nTotal,3\n", "looks like a total")]
    [InlineData("Title\na,b\nx,y\nx,z\n", "skipped the title above it ('Title')")]
    public void Nothing_is_passed_over_or_guessed_in_silence(string text, string note)
    {
        using var file = TableFile.Open(Write(text));
        Assert.Contains(note, Assert.Single(file.Prepare().Notes));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing(string locale)
    {
        string path = Write(
            Csv(
                "ID,x,kind",
                Enumerable
                    .Range(0, 40)
                    .Select(i =>
                        new[]
                        {
                            $"{i}",
                            $"-{i}.5",
                            i % 2 == 0 ? "IRIS"
                            : i % 3 == 0 ? "iris"
                            : "rose",
                        }
                    )
            )
        );
        string Result()
        {
            using var file = TableFile.Open(path);
            var table = file.Prepare();
            var fitted = new Fitted(table, features: table.GetFeaturizerOptions());
            using var rows = new StringWriter();
            file.WriteClusters(rows, fitted.Chain.Transform(table));
            return string.Join(
                "\n",
                [
                    .. table.Notes,
                    .. fitted.Model.Notices,
                    .. fitted.Featurizer.Columns.SelectMany(c => c.Categories),
                    rows.ToString(),
                ]
            );
        }

        var before = CultureInfo.CurrentCulture;
        string expected = Result();
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(locale);
            Assert.Equal(expected, Result());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static byte[] Encode(string text, string name, bool mark = false)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        return [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
    }

    private static string Read(string path, TableOptions options = null)
    {
        using var file = TableFile.Open(path, options);
        return Show(file);
    }

    private string Error(byte[] bytes) =>
        Assert
            .Throws<InvalidDataException>(() =>
            {
                using var file = TableFile.Open(Write(bytes));
                file.Prepare();
            })
            .Message;
}
