using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Rows;
using MLNet.KScc.Engine.Runs;
using MLNet.KScc.Engine.Search;
using MLNet.KScc.Engine.Wide;

namespace MLNet.KScc.Tests;

/// <summary>
/// The portable kernel takes none of the shortcuts: the screen, counting by bits, larger fields, and wide columns kept
/// apart. Each test shows that a shortcut was taken, and that the result is that kernel's all the same.
/// </summary>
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
        var (searched, _) = AssertSame(frame, () => new()
        {
            Method = method,
            MaxClusters = 7,
            Restarts = 2,
            ExampleWeightColumnName = "w",
        });

        // Columns are fused beyond 16 codes only where AVX-512 can look up 32.
        var layout = searched.Layout;
        int largestFused = layout.FieldOf.CountBy(f => f).Where(f => f.Value > 1).Max(f => layout.CodesOf(f.Key));
        Assert.Equal(Kernels.Fastest == Kernel.Shuffle512, largestFused > RowLayout.FusedCodes);
        Assert.Equal(!weighted, searched.SuitsBits);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Passes_screen_every_tile_and_count_by_bits_while_many_rows_move(int threads)
    {
        var (texts, truth) = Table.Planted(20_000, [3, 4, 5, 6, 7, 8, 3, 4, 9, 2, 2, 12], 3, 0.4, seed: 1);
        var rows = Table.Labelled(texts, truth).Rows;
        const int Passes = 20;
        (string Counts, ushort[][] Labels, long Tiles, long Blocks) Iterate(Kernel kernel)
        {
            var (assigner, counts) = (new Assigner(rows, 3, kernel, new Workers(threads)), rows.Singletons([0, 1, 2]));
            List<double> history = [];
            for (int pass = 0; pass < Passes; pass++)
            {
                assigner.Assign(new KSccMethod().Describe(counts).Distances, counts);
                history.AddRange(counts.Values);
            }

            var (tiles, blocks) = assigner.Shortcuts;
            return (string.Join(' ', history), assigner.Labels, tiles, blocks);
        }

        var portable = Iterate(Kernel.Portable);
        Assert.Equal((0, 0), (portable.Tiles, portable.Blocks));
        Assert.All(Kernels.Supported.Skip(1).Select(Iterate), fast =>
        {
            Assert.Equal(portable.Counts, fast.Counts);
            Assert.Equal(portable.Labels, fast.Labels);

            // Centres of one row each leave many ties, so the first pass may need the exact kernel for whole tiles.
            int tiles = rows.Blocks.Sum(block => block.Tiles);
            Assert.InRange(fast.Tiles, (Passes - 1) * tiles, Passes * tiles);

            // The first two passes count by bits, and the last ones recount only the rows that moved.
            Assert.InRange(fast.Blocks, 2 * rows.Blocks.Length, Passes / 2 * rows.Blocks.Length);
        });
    }

    [Fact]
    public void EM_takes_rows_in_fewer_and_larger_fields_with_the_same_codes()
    {
        var (texts, truth) = Table.Planted(2000, [3, 4, 5, 6, 7, 8, 3, 4], 3, 0.4, seed: 1);
        var rows = Table.Labelled(texts, truth).Rows;
        var larger = rows.InLargerFields(fusedCodes: 64, mostSlots: 2048, new Workers(1));
        Assert.True(larger.Layout.Fields < rows.Layout.Fields);
        static IEnumerable<double> Content(RowSet set) =>
            Enumerable
                .Range(0, set.Count)
                .SelectMany(row => set.Layout.Codes.Select((_, j) => (double)set.Code(row, j)).Append(set.Weight(row)));
        Assert.Equal(Content(rows), Content(larger));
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
        AssertSameWithWideColumnsApart(frame, () => new()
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
        AssertSameWithWideColumnsApart(
            Table.Frame([.. Enumerable.Range(0, 700).Select(i => new[] { $"u{i * i % 601}" })]),
            () => new() { Restarts = 20 }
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

    private static void AssertSameWithWideColumnsApart(DataFrame frame, Func<KSccTrainer.Options> options)
    {
        var (rows, settings) = AssertSame(frame, options);
        var workers = new Workers(2);
        bool applies = Kernels.Fastest != Kernel.Portable;

        // A latent class search sets the columns apart only for its k-SCC starts, so its candidates do not show it.
        Assert.Equal(applies, WideRows.SetApart(rows, new KSccMethod(), settings, workers).Rows is WideRows);
        bool EndsApart(Kernel kernel) =>
            ClusterSearch.Search(rows, settings with { Kernel = kernel, MaxClusters = 2 }, workers)[0].Partition.Members
                is WideTable;
        Assert.Equal(applies && settings.Method != Method.LatentClass, EndsApart(Kernels.Fastest));
        Assert.False(EndsApart(Kernel.Portable));
    }

    /// <returns>The rows and the settings of the search with the fastest kernel.</returns>
    private static (RowSet Rows, SearchSettings Settings) AssertSame(DataFrame frame, Func<KSccTrainer.Options> options)
    {
        var (slow, fast) = (new Fitted(frame, options(), kernel: Kernel.Portable), new Fitted(frame, options()));
        Assert.Equal(slow.Figures, fast.Figures);
        fast.Training.AssertSameAs(slow.Training);

        var (state, table) = new KSccTrainer(fast.Ml, options()).Start(fast.Keyed, 1);
        return (table.Rows, state.Plan.Search);
    }
}
