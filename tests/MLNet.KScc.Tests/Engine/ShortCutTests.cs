using MLNet.KScc.Engine;

namespace MLNet.KScc.Tests;

/// <summary>The portable kernel takes none of the short cuts: bits, near rows, larger fields or sparse columns.</summary>
public class ShortCutTests
{
    [Theory]
    [InlineData(Method.KScc, false)]
    [InlineData(Method.KScc, true)]
    [InlineData(Method.KModes, false)]
    [InlineData(Method.Modified3, false)]
    [InlineData(Method.LatentClass, false)]
    public void Long_runs_on_many_rows_end_where_the_portable_kernel_does(Method method, bool weighted)
    {
        var rows = Table.Planted(20_000, [3, 4, 5, 6, 7, 8, 3, 4, 20, 2, 2, 40], 3, 0.25, seed: (int)method).Rows;
        var frame = Table
            .Frame(rows)
            .With(
                "w",
                rows.Select(
                    (_, i) =>
                        weighted ? 0.5 + (i % 7)
                        : i % 20 == 0 ? 3
                        : 1
                )
            );
        AssertSame(frame, () => new()
        {
            Method = method,
            MaxClusters = 7,
            Restarts = 2,
            ExampleWeightColumnName = "w",
        });
    }

    [Theory]
    [InlineData(1500, Method.KScc, MissingCells.AsCategory, false)]
    [InlineData(1500, Method.KSccPlus, MissingCells.Ignore, true)]
    [InlineData(6000, Method.KScc, MissingCells.Ignore, false)]
    [InlineData(1500, Method.LatentClass, MissingCells.Ignore, false)]
    [InlineData(110_000, Method.KScc, MissingCells.AsCategory, false)]
    public void Sparse_wide_columns_give_the_figures_of_dense_ones(
        int count,
        Method method,
        MissingCells missing,
        bool weighted
    )
    {
        // One wide column says nothing. The other has common categories that follow the clusters, and blanks.
        var (planted, truth) = Table.Planted(count, [3, 4, 5, 6, 20], 3, 0.5, seed: count);
        var random = new Random(1);
        string Skewed(int cluster) =>
            random.Next(5) == 0 ? "" : $"s{((int)Math.Pow(count, random.NextDouble()) * 3) + cluster}";
        var frame = Table
            .Frame([.. planted.Select(string[] (row, i) => [$"u{random.Next(count / 2)}", .. row, Skewed(truth[i])])])
            .With("w", truth.Select(_ => weighted ? 0.1 + random.NextDouble() : 1));
        AssertSame(frame, () => new()
        {
            Method = method,
            MissingCells = missing,
            MaxClusters = count > 10_000 ? 3 : 9,
            Restarts = 2,
            ExampleWeightColumnName = "w",
        });
    }

    [Fact]
    public void A_table_of_one_wide_column_and_few_rows_gives_the_figures_of_a_dense_one() =>
        AssertSame(Table.Frame([.. Enumerable.Range(0, 700).Select(i => new[] { $"u{i * i % 601}" })]), () =>
            new() { Restarts = 20 }
        );

    [Fact]
    public void The_checks_are_the_same_from_the_fits_sample_as_from_a_second_reading()
    {
        var fitted = new Fitted(Table.Frame(Table.Clear(60_000)), new() { MaxClusters = 2 });
        var keyed = fitted.Keyed;
        var model = fitted.Ml.Clustering.Trainers.KScc(maxClusters: 4).Fit(keyed);
        string Checked(IDataView data) =>
            System.Text.Json.JsonSerializer.Serialize(fitted.Ml.Clustering.Diagnose(model, data));
        Assert.Equal(Checked(fitted.Keyed), Checked(keyed));
    }

    private static void AssertSame(DataFrame frame, Func<KSccTrainer.Options> options)
    {
        var (slow, fast) = (new Fitted(frame, options(), kernel: Kernel.Portable), new Fitted(frame, options()));
        Assert.Equal(slow.Figures, fast.Figures);
        fast.Training.AssertSameAs(slow.Training);
    }
}
