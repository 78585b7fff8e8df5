using MLNet.KScc.Engine.Dependence;

namespace MLNet.KScc.Tests;

/// <summary>The measures of dependence, against their definitions written out.</summary>
public class DependenceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_leading_axis_is_the_largest_eigenvalue_of_the_explicit_matrix(int seed)
    {
        var columns = Sample(seed);
        var categories = columns.SelectMany(column => column.Counts.Select((count, v) => (column, v, count))).ToArray();
        double[][] centred = Array.ConvertAll(categories, c =>
            Array.ConvertAll(c.column.Codes, code =>
                code < 0
                    ? 0
                    : ((code == c.v ? 1 : 0) - (c.count / (double)c.column.Filled))
                        * Math.Sqrt(c.column.Filled / (c.count + 2.0))
            )
        );
        double Dot(double[] left, double[] right) => left.Zip(right, (x, y) => x * y).Sum();

        // Adding 2 to the diagonal makes the largest eigenvalue the one that repeated products find.
        double[][] matrix =
        [
            .. categories.Select(
                (a, i) =>
                    categories
                        .Select(
                            (b, j) =>
                                i == j ? 2
                                : a.column == b.column ? 0
                                : Dot(centred[i], centred[j]) / 80
                        )
                        .ToArray()
            ),
        ];
        double[] vector = [.. categories.Select((_, i) => Math.Sin(i + 1))];
        double length = 1;
        for (int step = 0; step < 3000; step++)
        {
            double[] product = Array.ConvertAll(matrix, row => Dot(row, vector));
            length = Math.Sqrt(Dot(product, product));
            vector = Array.ConvertAll(product, value => value / length);
        }

        Assert.Equal(length - 2, new LeadingAxis(columns).Strength(new SplitMix(seed, 0), default), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_information_of_pairs_is_that_of_their_tables(int seed)
    {
        var columns = Sample(seed);
        double Information(CodedColumn a, CodedColumn b)
        {
            var both = a.Codes.Zip(b.Codes).Where(pair => pair is ( >= 0, >= 0)).ToArray();
            return both.Sum(cell =>
                Math.Log(
                    both.Count(other => other == cell)
                        * (double)both.Length
                        / both.Count(other => other.First == cell.First)
                        / both.Count(other => other.Second == cell.Second)
                )
            );
        }

        double expected = columns.SelectMany((a, i) => columns.Take(i).Select(b => Information(a, b))).Sum();
        Assert.Equal(expected, PairInformation.Total(columns, [0, 1, 2, 3, 4]), 1e-8);
    }

    [Fact]
    public void A_shuffle_leaves_blanks_in_place()
    {
        var column = Sample(1)[0];
        var shuffled = new int[column.Codes.Length];
        column.Shuffle(new SplitMix(1, 1), shuffled);
        Assert.NotEqual(column.Codes, shuffled);
        Assert.Equal(column.Codes.Order(), shuffled.Order());
        Assert.Equal(column.Codes.Select(code => code < 0), shuffled.Select(code => code < 0));
    }

    private static CodedColumn[] Sample(int seed)
    {
        var random = new Random(seed);
        int Cell(int row, int categories) =>
            random.Next(8) == 0 ? CodedColumn.Blank
            : random.Next(12) < seed ? row % 2
            : random.Next(categories);
        return
        [
            .. Enumerable
                .Range(0, 5)
                .Select(j => CodedColumn.Of([j], [.. Enumerable.Range(0, 80).Select(row => Cell(row, 2 + j))])),
        ];
    }
}
