using System.IO.Compression;
using System.Text;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class ArffTests : Scratch
{
    private const string Header = """
        % A comment, with a comma
        @RELATION 'two words'

        @attribute 'leaf shape' { round, "long, thin",'50%'} % and another
        @Attribute	height REAL [0, 9]
        @attribute note string
        @attribute seen date "dd.MM.yyyy"
        @data

        """;

    private const string Rows = """
        round,1.50,'it\'s\ta \\',01.03.2024
        % between rows
        'long, thin' , 9007199254740993 , "?x" , ? % after a row
        ?	2.0	o'clock	?
        {0 '50%', 2 "a}b"}
        {1 3e1}
        """;

    [Theory]
    [InlineData("\n", false)]
    [InlineData("\r\n", false)]
    [InlineData("\r", true)]
    public void Dense_and_sparse_rows_are_read(string lineEnd, bool gzipped)
    {
        using var bytes = new MemoryStream();
        using (Stream stream = gzipped ? new GZipStream(bytes, CompressionMode.Compress) : bytes)
            stream.Write(Encoding.UTF8.GetBytes((Header + Rows).ReplaceLineEndings(lineEnd)));
        string path = Write(bytes.ToArray());
        using var file = TableFile.Open(path);
        Assert.Equal(
            "leaf shape~height~note~seen / round~1.5~it's\ta \\~2024-03-01 / long, thin~9007199254740993~?x~"
                + " / ~2~o'clock~ / 50%~0~a}b~ / round~30~~",
            FormatTests.Cells(file)
        );
        Assert.Equal(["Nominal", "Unstated", "Unstated", "Unstated"], Declared.In(path).Select(column => column.Level));
    }

    [Theory]
    [InlineData("round,1,a", "has 3 value(s) for the 4 attributes")]
    [InlineData("round,1,a,?,b", "has more values than the 4 attributes")]
    [InlineData("oval,1,a,?", "has 'oval' for 'leaf shape', which is not one of its declared values")]
    [InlineData("round,tall,a,?", "has 'tall' for 'height', which is not a number")]
    [InlineData("round,1,'a,?", "has an unclosed quote")]
    [InlineData("{4 x}", "has '4' where a column's number from 0 to 3 belongs")]
    [InlineData("{1 2", "lacks the } after its values")]
    [InlineData("round,1,a,?,{2}", "gives its row a weight")]
    public void A_faulty_row_is_named_by_its_line(string row, string fault) =>
        Kscc("fit", Write(Header + row)).AssertFails(1, $"Line 9 of the ARFF file {fault}");

    [Theory]
    [InlineData("@attribute bag relational\n@attribute x real\n@end bag", "Line 2 of the ARFF file makes 'bag' relat")]
    [InlineData("@attribute a text", "Line 2 of the ARFF file gives 'a' the unknown type 'text'")]
    [InlineData("@attribute a {x,y\n@data", "Line 2 of the ARFF file lacks the }")]
    [InlineData("@attribute a real\n1", "Line 3 of the ARFF file starts with '1'")]
    [InlineData("@attribute a real", "has no @data line")]
    public void A_faulty_header_is_named_by_its_line(string header, string fault) =>
        Kscc("fit", Write("@relation r\n" + header)).AssertFails(1, fault);

    [Fact]
    public void Mutated_files_give_clean_errors_and_no_great_allocation() =>
        Assert.InRange(
            ReadMutated([Encoding.UTF8.GetBytes(Header + Rows)], times: 500, keptStart: 0, mostBytes: 16 << 20),
            50,
            499
        );
}
