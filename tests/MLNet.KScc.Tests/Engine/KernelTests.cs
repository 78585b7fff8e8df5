using CsCheck;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Counts;
using MLNet.KScc.Engine.Criteria;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Rows;
using MLNet.KScc.Engine.Scoring;

namespace MLNet.KScc.Tests;

public class KernelTests
{
    [Fact]
    public void Every_kernel_labels_rows_as_the_plain_sums_do() =>
        Gen.Select(
                Gen.Frequency((8, Gen.Int[1, 8]), (2, Gen.Int[9, 70])).Array[1, 40],
                Gen.Int[2, 40],
                Gen.Int[70, 700],
                Gen.Int
            )
            .Check(40, drawn =>
            {
                var (categories, k, count, seed) = drawn;
                var (texts, truth) = Table.Planted(count, categories, k, 0.1, seed);
                var labelled = Table.Labelled(texts, truth);
                var rows = labelled.Rows;
                var distances = new KSccMethod().Describe(labelled.Members).Distances;

                var table = new CellTable(distances, SumKernel.DistanceBits, distances.Clusters);
                int[] expected =
                [
                    .. Enumerable
                        .Range(0, rows.Count)
                        .Select(row =>
                            Enumerable
                                .Range(0, distances.Clusters)
                                .MinBy(l =>
                                    Enumerable
                                        .Range(0, categories.Length)
                                        .Sum(j => table[rows.Domain.Offsets[j] + rows.Code(row, j), l])
                                )
                        ),
                ];
                foreach (var kernel in Kernels.Supported)
                {
                    var assigner = new Assigner(rows, distances.Clusters, kernel, new Workers(1));
                    assigner.Assign(distances, null);
                    Assert.Equal(expected, assigner.Labels[0].Take(rows.Count).Select(label => (int)label));
                }
            });

    [Fact]
    public void The_screen_decides_nearly_all_rows_of_an_ordinary_table()
    {
        var (texts, truth) = Table.Planted(640, [3, 4, 5, 6, 7, 8, 20], 5, 0.5, 1);
        var labelled = Table.Labelled(texts, truth);
        var exact = new SumKernel(labelled.Rows, 5);
        exact.Load(new KSccMethod().Describe(labelled.Members).Distances, SumKernel.DistanceBits);
        Assert.Null(Screen.For(labelled.Rows.Layout, 5, Kernel.Portable));
        foreach (var kernel in Kernels.Supported.Skip(1))
        {
            var screen = Screen.For(labelled.Rows.Layout, 5, kernel);
            screen.Load(exact);
            var nearest = new byte[RowBlock.TileRows];
            screen.Decide(labelled.Rows.Blocks[0], 0, screen.Lead(0).Value, new byte[screen.ScratchBytes], nearest);
            Assert.InRange(nearest.Count(label => label == Screen.Undecided), 0, 2);
        }
    }

    [Theory]
    [InlineData(2, 16)]
    [InlineData(4, 16)]
    [InlineData(5, 16)]
    [InlineData(8, 32)]
    [InlineData(9, 33)]
    [InlineData(11, 300)]
    [InlineData(21, 2)]
    public void A_tiles_sums_are_those_of_its_rows(int clusters, int widest)
    {
        var (texts, truth) = Table.Planted(6000, [3, 4, 5, 6, 7, 8, 2, 2, 9, 13, widest], clusters, 0.3, clusters);
        var labelled = Table.Labelled(texts, truth);
        var (block, kernel) = (labelled.Rows.Blocks[0], new SumKernel(labelled.Rows, clusters));
        kernel.Load(new KSccMethod().Describe(labelled.Members).Distances, Silhouettes.Bits);
        int[] ofTile = new int[RowBlock.TileRows * kernel.Stride], ofRow = new int[kernel.Stride];
        for (int row = 0; row < block.Count; row++)
        {
            if (row % RowBlock.TileRows == 0)
                kernel.SumTile(block, row / RowBlock.TileRows, ofTile);
            kernel.SumRow(block, row, ofRow);
            Assert.Equal(ofRow.AsSpan(0, clusters), ofTile.AsSpan(row % RowBlock.TileRows * kernel.Stride, clusters));
        }
    }

    [Fact]
    public void Rows_take_at_most_a_byte_a_cell_unless_a_column_is_wide()
    {
        int[] codes = [2, 2, 4, 3, 5, 16, 17, 256, 257, 1];
        var layout = new RowLayout(codes, Domain.Starts(codes), []);
        Assert.Equal((5, 1), (layout.ByteFields, layout.IntFields));
    }

    [Fact]
    public void Columns_with_few_combinations_share_a_field_and_give_the_same_result()
    {
        // The three are copies of each other, but for one row in the last chunk.
        string[][] rows = [.. Table.Clear(9000).Select(row => new[] { row[2], row[2], row[2], row[3], row[4] })];
        rows[^1][1] = rows[^1][0] == "v0" ? "v1" : "v0";
        int[] labels = [.. rows.Select((_, i) => i % 16)];
        Assert.Equal(4, Table.Labelled(rows, labels).Rows.Layout.Fields);

        var frame = Table.Frame(rows);
        var apart = new DataFrame(((int[])[0, 3, 1, 4, 2]).Select(j => frame.Columns[j]));
        new Fitted(frame).Training.AssertSameAs(new Fitted(apart).Training);
    }
}
