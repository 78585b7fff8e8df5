using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class PreparationTests : Scratch
{
    [Theory]
    [InlineData("row", "{0}", "ids")]
    [InlineData("n", "{0}", "ids")]
    [InlineData("customerId", "{1}", "ids")]
    [InlineData("email", "p{0}@example.com", "ids")]
    [InlineData("account", "00{1}", "ids")]
    [InlineData("comment", "I would like {0} more of these", "free text")]
    [InlineData("joined", "2024-03-{2}", "dates")]
    [InlineData("joined", "{2}.03.2024", "dates")]
    [InlineData("nothing", "NA", "empty")]
    [InlineData("salary", "{1}", "Numeric")]
    [InlineData("age", "{2}", "Numeric")]
    [InlineData("zip code", "120{2}", "Categorical")]
    [InlineData("branch", "0{2}", "Categorical")]
    [InlineData("rating", "{3}", "Categorical")]
    [InlineData("town", "town {2}", "Categorical")]
    public void Columns_get_sensible_roles(string name, string pattern, string expected)
    {
        var table = Prepare(name, i => string.Format(null, pattern, i, 20_000 + (i * i), 10 + (i % 18), i % 5));
        Assert.Equal(expected, table.Columns[0].Reason ?? table.Columns[0].Role.ToString());
        Assert.Equal(
            table.Columns[0].Role is null ? 1 : 0,
            table.Notes.Count(note => note.Contains($"Left out column '{name}'"))
        );
    }

    [Fact]
    public void A_column_of_ids_is_kept_when_asked_for()
    {
        Assert.Equal(ColumnRole.Categorical, Prepare("id", i => $"{i}", new() { Include = ["ID"] }).Columns[0].Role);
        Assert.Equal(
            ColumnRole.Numeric,
            Prepare("id", i => $"{i}", new() { Roles = { ["id"] = ColumnRole.Numeric } }).Columns[0].Role
        );
    }

    [Theory]
    [InlineData("{0}.5", 17.5)]
    [InlineData("{0},5", 17.5)]
    [InlineData("{0},234.5", 17234.5)]
    [InlineData("{0}.234,5", 17234.5)]
    [InlineData("{0}\u00a0234,5", 17234.5)]
    [InlineData("\u2212{0}.5", -17.5)]
    [InlineData("({0}.5)", -17.5)]
    [InlineData("{0}.5-", -17.5)]
    [InlineData("-${0}.50", -17.5)]
    [InlineData("{0},5 kg", 17.5)]
    [InlineData("{0}.5%", 17.5)]
    [InlineData("{0}.5e2", 1750)]
    public void Numbers_are_read_as_people_write_them(string pattern, double first)
    {
        var table = Prepare("x", i => string.Format(null, pattern, 17 + i));
        Assert.Equal(first, table.GetColumn<double>("x").First());
        Assert.Empty(table.Notes);
    }

    [Fact]
    public void A_number_that_reads_both_ways_is_announced_and_can_be_settled()
    {
        Assert.Contains(
            "'1,100', which was read as 1100",
            Assert.Single(Prepare("x", i => $"1,{100 + (i * 3)}").Notes)
        );
        var settled = Prepare("x", i => $"1,{100 + (i * 3)}", table: new() { DecimalComma = true });
        Assert.Equal((1.1, 0), (settled.GetColumn<double>("x").First(), settled.Notes.Count));
    }

    [Fact]
    public void A_number_that_reads_both_ways_follows_the_other_columns()
    {
        using var file = TableFile.Open(
            Write(Csv("mass\tlength", Enumerable.Range(0, 20).Select(i => new[] { $"3.{100 + (i * 7)}\t{i},5" })))
        );
        Assert.Equal(3100, file.Prepare().GetColumn<double>("mass").First());
    }

    [Fact]
    public void A_stray_text_among_numbers_is_an_error_if_the_column_was_given_as_numeric_and_else_a_note()
    {
        static string Cell(int i) => i == 55 ? "?0.2" : $"{i}.25";
        Assert.Equal(
            "Column 'x' must hold numbers, but line 57 has '?0.2'.",
            Assert
                .Throws<InvalidDataException>(() =>
                    Prepare("x", Cell, new() { Roles = { ["x"] = ColumnRole.Numeric } })
                )
                .Message
        );
        Assert.Contains("line 57 has '?0.2'. Took 1 such cell(s) as missing", Assert.Single(Prepare("x", Cell).Notes));
    }

    [Fact]
    public void Spellings_are_merged_and_lookalikes_pointed_out()
    {
        string[] cells = ["Yes", "Yes", "yes", " Yes", "No", "No.", "?", "n/a", "NULL", "NaN", "NA", "", "a"];
        var table = Prepare("x", i => cells[i % cells.Length]);
        Assert.Equal(
            ["a", "No", "No.", "Yes"],
            new Fitted(table, features: table.GetFeaturizerOptions()).Featurizer.Columns[0].Categories
        );
        Assert.Collection(
            table.Notes,
            note => Assert.Contains("merged 2 spelling(s)", note),
            note => Assert.Contains("'No' and 'No.' look alike", note)
        );
    }

    [Fact]
    public void A_bad_weight_is_named_by_line() =>
        Assert.Contains(
            "line 5 has '-1'",
            Assert.Throws<InvalidDataException>(() => Prepare("w", i => $"{2 - i}", new() { Weight = "w" })).Message
        );

    [Fact]
    public void More_than_256_categories_come_back_as_typed()
    {
        string[] cells = [.. Enumerable.Range(0, 20_000).Select(i => $"c{i / 30}")];
        using var file = TableFile.Open(Write(Csv("x", cells.Select(cell => new[] { cell }))));
        var table = file.Prepare();
        Assert.Equal(
            cells,
            new MLContext().Transforms.Conversion.MapKeyToValue("x").Fit(table).Transform(table).GetColumn<string>("x")
        );
    }

    private PreparedTable Prepare(
        string name,
        Func<int, string> cell,
        ColumnOptions options = null,
        TableOptions table = null
    )
    {
        using var file = TableFile.Open(
            Write(Csv($"{name},kind", Enumerable.Range(0, 60).Select(i => new[] { $"\"{cell(i)}\"", $"k{i % 3}" }))),
            table
        );
        return file.Prepare(options);
    }
}
