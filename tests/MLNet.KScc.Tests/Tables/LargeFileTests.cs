using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class LargeFileTests : Scratch
{
    [Fact]
    public void A_sample_repeats_and_is_even_over_the_file()
    {
        using var file = TableFile.Open(Write("n,m", 10_000, i => [i, i % 7]));
        int[] Drawn(int rows, int seed) =>
            [.. file.Sample(rows, seed).GetColumn<string>("n").Select(text => int.Parse(text, null))];
        Assert.Equal(Drawn(1000, 1).Distinct().Order(), Drawn(1000, 1));
        Assert.NotEqual(Drawn(1000, 1), Drawn(1000, 2));
        Assert.All(Enumerable.Range(0, 10).SelectMany(seed => Drawn(1000, seed)).CountBy(n => n / 1000), tenth =>
            Assert.InRange(tenth.Value, 880, 1120)
        );
        Assert.Equal(Enumerable.Range(0, 10_000), Drawn(10_000, 1));
        Assert.Equal((10_000, null), (file.Sample(9999).SampledFrom, file.Sample(10_000).SampledFrom));
    }

    [Fact]
    public void A_sample_keeps_cells_of_any_length()
    {
        int[] lengths = [0, 1, 65_534, 65_535, 65_536, 100_000];
        using var file = TableFile.Open(Write("first,second", 6, i => [new string('\uff21', lengths[i]), $"x{i}"]));
        Assert.Equal(lengths, file.Sample(10).GetColumn<string>("first").Select(text => text.Length));
        Assert.Equal(file.GetColumn<string>("second"), file.Sample(10).GetColumn<string>("second"));
    }

    [Fact]
    public void A_fit_on_a_sample_writes_every_row()
    {
        string[] flags =
        [
            "fit",
            Customers,
            "--sample",
            "300",
            "--json",
            "--details",
            "--model",
            PathOf("m.zip"),
            "--out",
            PathOf("rows.csv"),
        ];
        var fit = Kscc(flags);
        Assert.Equal((300, 600, 4), ((int)fit.Json["rows"], (int)fit.Json["sampledFrom"], (int)fit.Json["k"]));
        Assert.Contains("Drew a sample of 300 of the file's 600 rows", fit.Error);
        Assert.Equal(
            Kscc("predict", PathOf("m.zip"), Customers, "--details").Text,
            File.ReadAllText(PathOf("rows.csv"))
        );
        Assert.Equal(fit.Text, Kscc(flags).Text);
        Assert.Equal(Kscc("fit", Customers, "--quick"), Kscc("fit", Customers, "--quick", "--sample", "600"));
    }

    [Fact]
    public void A_streamed_file_is_scored_as_one_in_memory_with_exact_counts()
    {
        string[][] rows = Table.Clear(120_000);
        object[] Row(int i) =>
            [
                i is 5 or 110_000 ? "odd" : rows[i][0],
                rows[i][1],
                rows[i][2],
                i % 50_000 == 7 ? "lots"
                : i % 9 == 0 ? "NA"
                : $"{i * 37 % 30_011},5 kg",
                1 + (i % 2),
            ];
        _ = Kscc(
            "fit",
            Write("a,b,c,mass,w", 2000, i => Row(i + 10), "small.csv"),
            "--quick",
            "--weight",
            "w",
            "--model",
            PathOf("m.zip")
        ).Text;
        var pipeline = KSccPipeline.Load(new MLContext(), PathOf("m.zip"));
        using var file = TableFile.Open(Write("a,b,c,mass,w", rows.Length, Row));

        var streamed = file.Score(pipeline);
        new Scored(streamed.Rows).AssertSameAs(
            new Scored(pipeline.Transformer.Transform(file.PrepareFor(pipeline.Featurizer)))
        );
        Assert.Null(streamed.Rows.GetRowCount());
        Assert.Equal(rows.Length, streamed.RowCount);
        Assert.Collection(
            streamed.Notes,
            note => Assert.EndsWith("but line 9 has 'lots'. Took 3 such cell(s) as missing.", note),
            note => Assert.Contains("has 2 unseen values", note)
        );
    }
}
