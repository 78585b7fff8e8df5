using System.Text.Json;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Scoring;

namespace MLNet.KScc.Tests;

public class ReferenceValueTests
{
    // The paper's Table 1, with the first value of x1 corrected from a to c.
    private static readonly string[][] Table1 = Table.Parse(
        "c,d,b,e,a,c / d,a,a,b,c,a / d,d,d,c,c,a / b,e,c,e,a,c / a,d,a,a,a,e / a,a,c,e,a,c / b,e,e,e,a,c / d,c,d,e,a,c / d,c,d,e,a,c / d,d,b,b,c,a"
    );

    // The paper's Table 2, above the diagonal.
    private static readonly double[][] Table2 =
    [
        [4.3518, 3.7898, 1.4107, 2.308, 1.4107, 1.3645, 1.7617, 1.7617, 3.3256],
        [1.4872, 4.2182, 3.1476, 3.7875, 4.172, 3.6046, 3.6046, 1.0262],
        [4.4165, 2.9759, 4.4165, 4.3866, 3.2191, 3.2191, 0.8917],
        [2.9497, 0.8614, 0.3845, 1.6281, 1.6281, 4.383],
        [2.5191, 2.9035, 3.2858, 3.2858, 2.9827],
        [1.2458, 1.6281, 1.6281, 4.383],
        [1.5983, 1.5983, 4.3368],
        [0, 3.7694],
        [3.7694],
    ];

    [Fact]
    public void Table_2_comes_out_to_four_decimals()
    {
        // A cluster of one row has that row as its centre.
        var singles = Table.Labelled(Table1, [.. Enumerable.Range(0, 10)]).Members;
        var distances = new KSccMethod().Describe(singles).Distances;
        double[][] literal = new Literal(Table1).Matrix(Dissimilarity.Lin);
        for (int i = 0; i < 9; i++)
        {
            for (int other = i + 1; other < 10; other++)
            {
                double distance = Enumerable
                    .Range(0, singles.Domain.Entries)
                    .Sum(e => singles[e, i] * distances[e, other]);
                Assert.Equal(Table2[i][other - i - 1], Math.Round(distance, 4));
                Assert.Equal(Table2[i][other - i - 1], Math.Round(literal[i][other], 4));
            }
        }
    }

    [Fact]
    public void Table_1_as_printed_does_not_give_table_2()
    {
        string[][] printed =
        [
            ["a", .. Table1[0][1..]],
            .. Table1[1..],
        ];
        Assert.NotEqual(Table2[0][0], new Literal(printed).Matrix(Dissimilarity.Lin)[0][1], 0.01);
    }

    [DatasetTheory]
    [InlineData("paper Table 1")]
    [InlineData("soybean-small")]
    [InlineData("zoo")]
    [InlineData("votes")]
    [InlineData("spect")]
    [InlineData("tic-tac-toe")]
    [InlineData("car")]
    public void The_values_of_an_independent_implementation_come_out(string name)
    {
        using var json = JsonDocument.Parse(File.ReadAllText(Path.Combine(Datasets.Folder, "..", "expected.json")));
        var expected = json
            .RootElement.EnumerateObject()
            .Single(entry => entry.Name.StartsWith(name, StringComparison.Ordinal))
            .Value;
        double[] Numbers(string field) => expected.GetProperty(field).Deserialize<double[]>();
        var (_, rows, labels) =
            name == "paper Table 1" ? (null, Table1, [0, 1, 1, 0, 2, 0, 0, 0, 0, 1]) : Datasets.Read(name);

        var labelled = Table.Labelled(rows, labels);
        foreach (
            var (kind, field) in new[]
            {
                (Dissimilarity.Lin, "linSilhouette"),
                (Dissimilarity.SimpleMatching, "matchingSilhouette"),
            }
        )
        {
            var found = new MLContext().Clustering.Silhouette(
                labelled.Keyed,
                new SilhouetteOptions { LabelColumnName = "label", Dissimilarity = kind }
            );
            Assert.Equal(expected.GetProperty(field).GetDouble(), found.Silhouette, 1e-5);
            Seeded.Close(Numbers(field + "OfFirstRows"), found.Rows.GetColumn<float>("Silhouette").Take(10), 1e-5);
        }

        int k = labelled.Members.Clusters;
        Seeded.Close(
            Numbers("bandwidths"),
            KernelCentres.Bandwidths(labelled.Members).Take(k).Select(value => (float)value),
            1e-5
        );
        var distances = new KSccMethod().Describe(labelled.Members).Distances;
        Seeded.Close(expected.GetProperty("cost").GetDouble(), distances.Cost(labelled.Members), 1e-4);

        var table = new CellTable(distances, SumKernel.DistanceBits, k);
        var sums = new int[table.Stride];
        table.Sum(
            [
                .. rows[0]
                    .Select(
                        (text, j) => distances.Domain.Offsets[j] + Array.IndexOf(labelled.Columns[j].Categories, text)
                    ),
            ],
            sums
        );
        Seeded.Close(Numbers("firstRowDistances"), sums.Take(k).Select(sum => (float)(sum / table.Scale)), 1e-4);
    }
}
