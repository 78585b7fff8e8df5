using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>Files that could pass for something else.</summary>
public class FormatTests : Scratch
{
    private const string First = """{"a": "x, y", "n": 3.0, "deep": {"b": 1}, "ok": true}""";
    private const string Second = """{"n": 1.5, "a": null, "late": ["p;q", "r"]}""";

    [Theory]
    [InlineData($"{First}\r\n\n{Second}\n", "utf-8")]
    [InlineData($" [\n{First},\n{Second}\n]", "utf-8")]
    [InlineData($"[{First},{Second}]", "utf-16")]
    [InlineData($"{First}\n{Second}", "gzip")]
    public void Json_objects_are_rows_and_all_their_keys_columns(string json, string form)
    {
        using var bytes = new MemoryStream();
        using (
            var writer =
                form == "gzip"
                    ? new StreamWriter(new GZipStream(bytes, CompressionMode.Compress))
                    : new StreamWriter(bytes, Encoding.GetEncoding(form))
        )
            writer.Write(json);
        using var file = TableFile.Open(Write(bytes.ToArray()));
        Assert.Equal("a~n~ok~late / x, y~3~true~ / ~1.5~~p;q|r", Cells(file));
        Assert.Contains("Did not read what holds objects or nested lists: 'deep'.", file.Notes);
    }

    [Theory]
    [InlineData("{\"a\": 1}\n{\"a\": 2\n", "Line 2 is not a whole JSON object")]
    [InlineData("{\"a\": 1}\n[2]\n", "line 2 is not")]
    [InlineData("[{\"a\": 1}, 2]", "object 2 is not")]
    [InlineData("[{\"a\": 1}, {\"a\": 2}", "cannot be read as JSON")]
    [InlineData("{\"a\": 1, \"a\": 2}", "'a' occurs twice in line 1")]
    [InlineData("{\"rows\": [{\"a\": 1}]}", "no key with plain values")]
    [InlineData("{\"a\": \"\\ud800\"}\n{\"a\": 1}", "cannot be read as JSON")]
    [InlineData("[{\"a\": 1}] [", "goes on after its array")]
    [InlineData("[{\"a\": 1},]", "in object 2")]
    [InlineData("<stata_dta><header><release>120</release><byteorder>LSF", "a Stata data file of release 120")]
    [InlineData("n\u0002\u0001\0\u0002\0", "release 110, which cannot be read")]
    [InlineData("HEADER RECORD*******LIBRARY HEADER RECORD", "a SAS transport file")]
    public void What_cannot_be_read_is_named(string content, string message) =>
        Kscc("fit", Write(content)).AssertFails(1, message);

    [Theory]
    [InlineData("", "\n", "")]
    [InlineData("[", ",", "]")]
    public void Pythons_words_for_numbers_are_read_outside_strings(string start, string between, string end)
    {
        string[] rows = ["""{"NaN": NaN, "b": "\"NaN\\"}""", """{"NaN": -Infinity, "b": "Infinity], {"}"""];
        using var file = TableFile.Open(Write(start + string.Join(between, rows) + end));
        Assert.Equal("NaN~b / ~\"NaN\\ / -Infinity~Infinity], {", Cells(file));
    }

    [Theory]
    [InlineData("{\"a\": 1}\n{\"a\": 2", "}", "Line 2")]
    [InlineData("[{\"a\": 1}, {\"a\": 2", "}]", "Object 2")]
    [InlineData("@relation r\n@attribute a real\n@data\n1", "\n", "Line 4")]
    public void The_limit_on_a_line_holds_in_every_format_of_text(string start, string end, string place) =>
        Kscc("fit", Write(start + new string(' ', 1 << 24) + end))
            .AssertFails(1, $"{place} is longer than 16777216 characters");

    [Theory]
    [InlineData("{a},[b]\nx,y\n", "{a}~[b] / x~y")]
    [InlineData("$FL2,b\nx,y\n", "$FL2~b / x~y")]
    [InlineData("@relation,b\nx,y\n", "@relation~b / x~y")]
    [InlineData("a\tb\n\"Up\" again\tx\n\nDown\t\"y\"\n", "a~b / \"Up\" again~x / Down~\"y\"")]
    [InlineData("a\tb\n\"open\tx\nshut\"\ty\n", "a~b / \"open~x / shut\"~y")]
    [InlineData("a\tb\n\"p\"\t\"say \"\"q\"\"\"\n", "a~b / p~say \"q\"")]
    [InlineData("a\tb\n\"p\tq\"\t\"r\ns\"\n", "a~b / p\tq~r\ns")]
    public void Delimited_text_has_quoted_cells_only_where_that_reads_well(string text, string cells)
    {
        using var file = TableFile.Open(Write(text));
        Assert.Equal(cells, Cells(file));
    }

    [Fact]
    public void A_json_list_is_several_answers_and_models_score_either_form_alike()
    {
        string[][] rows = Table.Clear(120, clusters: 2);
        string[] Kit(string[] row) => row[0] == "v0" ? ["map", "rope"] : ["tent"];
        string csv = Write("a,b,c,kit", rows.Length, i => [.. rows[i][1..4], string.Join(';', Kit(rows[i]))]);
        string json = Write(
            string.Join(
                '\n',
                rows.Select(row =>
                    System.Text.Json.JsonSerializer.Serialize(
                        new
                        {
                            a = row[1],
                            b = row[2],
                            c = row[3],
                            kit = Kit(row),
                        }
                    )
                )
            ),
            "data.jsonl"
        );
        Assert.Equal("kit: multi", Roles(json)[3]);
        Assert.Equal(
            Kscc("fit", csv, "--multi", "kit", "--json").Json["clusters"].ToString(),
            Kscc("fit", json, "--json", "--model", PathOf("m.zip")).Json["clusters"].ToString()
        );
        Assert.Equal(Kscc("predict", PathOf("m.zip"), csv).Text, Kscc("predict", PathOf("m.zip"), json).Text);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(280)]
    public void A_formatted_cover_and_a_note_beside_the_table_do_not_hide_it(int noteRow)
    {
        using var workbook = new XLWorkbook();
        var cover = workbook.AddWorksheet("Cover");
        cover.Cell(1, 1).Value = "About";
        cover.Range(1, 1, 900, 20).Style.Fill.BackgroundColor = XLColor.White;
        var sheet = workbook.AddWorksheet("Data");
        sheet
            .Cell(1, 1)
            .InsertData(Enumerable.Range(0, 300).Select(i => new[] { $"x{i % 2}", $"y{i % 3}" }).Prepend(["a", "b"]));
        sheet.Cell(noteRow, 4).Value = "check this";
        workbook.SaveAs(PathOf("book.xlsx"));
        using var file = TableFile.Open(PathOf("book.xlsx"));
        Assert.Equal(["a", "b", "column3", "column4"], file.Schema.Select(column => column.Name));
        Assert.Equal("check this", file.GetColumn<string>("column4").ElementAt(noteRow - 2));
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--model")]
    [InlineData("--report")]
    public void An_option_is_not_taken_for_the_name_of_a_file(string flag) =>
        Kscc("fit", Customers, flag, "--json")
            .AssertFails(2, $"{flag} needs the name of a file, but '--json' follows it.");

    [Fact]
    public void A_runtime_that_cannot_normalise_unicode_is_named_as_the_cause()
    {
        string path = Write("a,b", 30, i => [i % 2 == 0 ? "cr\u00e8me" : "cre\u0300me", i % 3]);
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "kscc.dll"), "inspect", path, "--json"];
        using var process = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" },
            }
        );
        Assert.Contains("invariant globalization", process.StandardOutput.ReadToEnd());
    }

    internal static string Cells(TableFile file)
    {
        string[][] columns = [.. file.Schema.Select(c => file.GetColumn<string>(c.Name).Prepend(c.Name).ToArray())];
        return string.Join(" / ", columns[0].Select((_, i) => string.Join('~', columns.Select(cells => cells[i]))));
    }
}
