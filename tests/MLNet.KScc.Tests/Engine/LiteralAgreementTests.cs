using CsCheck;
using MLNet.KScc.Engine.Counts;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Runs;
using MLNet.KScc.Engine.Wide;

namespace MLNet.KScc.Tests;

/// <summary>The engine against <see cref="Literal"/>, on generated tables.</summary>
public class LiteralAgreementTests
{
    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Fact]
    public void Any_labelling_has_the_literal_bandwidths_cost_and_silhouettes() =>
        (
            from rows in Seeded.Tables()
            from labels in Gen.Frequency((8, Gen.Int[0, 2]), (1, Gen.Int[3, 12])).Array[rows.Length]
            where labels.Distinct().Count() > 1
            select (rows, labels)
        ).Check(60, drawn => AssertLabelling(drawn.rows, drawn.labels));

    [Fact]
    public void A_labelling_with_more_than_256_categories_and_clusters_agrees() =>
        Gen.Int.Check(2, seed =>
            AssertLabelling(WideRows(seed), [.. Enumerable.Range(0, 420).Select(i => i * 7 % 300)])
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fit_ends_in_a_state_that_the_literal_method_confirms(Method method) =>
        AssertFits(
            method,
            Gen.Select(Seeded.Tables(), Gen.Int).Select(drawn => (drawn.Item1, new Literal(drawn.Item1), drawn.Item2))
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void Ordered_columns_missing_cells_and_column_weights_agree(Method method) =>
        AssertFits(
            method,
            from rows in Seeded.Tables(blanks: true)
            from ignore in Gen.Bool
            from ordered in Gen.Bool.Array[rows[0].Length]
            from weights in Gen.Int[0, 3]
                .Select(i =>
                    i == 0 ? 0.3
                    : i == 1 ? 2.5
                    : 1
                )
                .Array[rows[0].Length]
            from seed in Gen.Int
            let orders = Enumerable
                .Range(0, ordered.Length)
                .Where(j => ordered[j])
                .ToDictionary(j => j, _ => Enumerable.Range(0, 60).Select(v => $"v{v:00}").ToArray())
            select (
                rows,
                new Literal(rows)
                {
                    IgnoreMissing = ignore,
                    Orders = orders,
                    ColumnWeights = weights,
                },
                seed
            )
        );

    [Theory]
    [InlineData(3)]
    [InlineData(270)]
    public void A_fit_with_more_than_256_categories_agrees(int k)
    {
        string[][] rows = WideRows(k);
        var fitted = new Fitted(
            Table.Frame(rows),
            new()
            {
                MinClusters = k,
                MaxClusters = k,
                Restarts = 2,
            }
        );
        Assert.Equal(k, fitted.Model.NumberOfClusters);
        Assert.True(AssertFit(fitted, rows, new Literal(rows)));
    }

    [Fact]
    public void A_column_whose_categories_all_have_different_shares_is_measured_to_1e_7()
    {
        var random = new Random(1);
        var column = new Column(
            Engine.Arrays.Shares([.. Enumerable.Range(1, 3000).Select(rank => (1 + random.NextDouble()) / rank)]),
            0,
            false,
            1
        );
        double[] masses = [.. column.Shares.SelectMany(share => Enumerable.Repeat(share * random.NextDouble(), 16))],
            result = new double[masses.Length];
        column.MeasureFor(Dissimilarity.Lin).Apply(masses, result, 16, 1);
        foreach (int v in (int[])[0, 1, 7, 8, 20, 500, 2999])
        {
            double f = column.Shares[v];
            double exact = column
                .Shares.Select((g, o) => o == v ? 0 : masses[o * 16] * (1 - (2 * Math.Log(f + g) / Math.Log(f * g))))
                .Sum();
            Assert.Equal(exact, result[v * 16], 1e-7);
        }
    }

    private static string[][] WideRows(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, 420)
                .Select(i =>
                    new[]
                    {
                        $"v{(i < 300 ? i : random.Next(40)):000}",
                        $"v{random.Next(3)}",
                        $"v{random.Next(5)}",
                        "same",
                    }
                ),
        ];
    }

    private static void AssertLabelling(string[][] rows, int[] labels)
    {
        var literal = new Literal(rows);
        var labelled = Table.Labelled(rows, labels);
        List<int> ids = [.. labels.Distinct().Order()];
        Seeded.Close(
            ids.Select(id => literal.Bandwidth(literal.Cluster(labels, id))),
            KernelCentres.Bandwidths(labelled.Members).Take(ids.Count).Select(value => (float)value),
            1e-6
        );

        var distances = literal.Distances(Method.KScc, labels);
        double cost = rows.Select((row, i) => distances[ids.IndexOf(labels[i])](row)).Sum();
        Seeded.Close(cost, new KSccMethod().Describe(labelled.Members).Distances.Cost(labelled.Members), 1e-9);

        foreach (var kind in Enum.GetValues<Dissimilarity>())
        {
            double[] expected = literal.Silhouettes(kind, labels);
            var found = new MLContext().Clustering.Silhouette(
                labelled.Keyed,
                new SilhouetteOptions { LabelColumnName = "label", Dissimilarity = kind }
            );
            Seeded.Close(expected, found.Rows.GetColumn<float>("Silhouette"), 1e-5);
            Assert.Equal(expected.Average(), found.Silhouette, 1e-6);
        }
    }

    private static void AssertFits(Method method, Gen<(string[][] Rows, Literal Literal, int Seed)> cases)
    {
        int converged = 0;
        cases.Check(40, drawn =>
        {
            var (rows, literal, seed) = drawn;
            string[] names = Table.Names(rows);
            var options = new KSccTrainer.Options
            {
                Method = method,
                Seed = seed,
                Restarts = 2,
                MaxClusters = 2 + (seed & 7),
                StartRule = (StartRule)((seed >> 3) & 1),
                MissingCells = literal.IgnoreMissing ? MissingCells.Ignore : MissingCells.AsCategory,
                ColumnWeights = names.Zip(literal.ColumnWeights).ToDictionary(),
            };
            var features = new CategoricalToKeyEstimator.Options
            {
                Orders = literal.Orders.ToDictionary(o => names[o.Key], o => o.Value),
            };
            converged += AssertFit(new Fitted(Table.Frame(rows), options, features), rows, literal) ? 1 : 0;
        });

        // Modified-3 cycles often: a column that a partition separates perfectly loses all its weight.
        Assert.InRange(converged, method == Method.Modified3 ? 15 : 30, 40);
    }

    /// <returns>Whether the run converged, so that the centres too could be checked against the labels.</returns>
    private static bool AssertFit(Fitted fitted, string[][] rows, Literal literal)
    {
        var (model, scored, search) = (fitted.Model, fitted.Training, fitted.Model.State.Plan.Search);
        int[] labels = scored.Labels;
        var chosen = model.Candidates.Single(candidate => candidate.NumberOfClusters == model.NumberOfClusters);
        Assert.Equal(
            model.Clusters.Select(cluster => cluster.Size),
            model.Clusters.Select(c => (double)labels.Count(l => l == c.Id - 1))
        );

        double[] silhouettes = literal.Silhouettes(
            search.Method is Method.KModes or Method.KSccPlus ? Dissimilarity.SimpleMatching : Dissimilarity.Lin,
            labels
        );
        Seeded.Close(silhouettes, scored.Silhouettes, 1e-5);
        Assert.Equal(silhouettes.Average(), model.Silhouette, 1e-6);
        if (search.Method == Method.LatentClass)
            Seeded.Close(literal.Icl(labels), chosen.Icl.Value, 1e-9);
        if (!model.State.Fitted.Basis.SameAs(model.State.Fitted.Members))
            return false;

        var distances = literal.Distances(search.Method, labels);
        double[][] expected = [.. rows.Select(row => distances.Select(distance => distance(row)).ToArray())];
        double scale = Math.Max(1, expected.Max(row => row.Max()));
        for (int i = 0; i < rows.Length; i++)
        {
            Seeded.Close(expected[i], scored.Scores[i], 1e-5 * scale);
            Assert.Equal(expected[i].Min(), expected[i][labels[i]], 1e-5 * scale);
        }

        Seeded.Close(expected.Select((row, i) => row[labels[i]]).Sum(), chosen.Cost, 1e-9);
        if (search.Method == Method.Modified3)
            Seeded.Close(
                literal.Modified3Weights(labels),
                Table.Names(rows).Select(n => (float)model.Columns.Single(c => c.Name == n).Weight),
                1e-6
            );
        if (search.Method == Method.KScc)
        {
            var first = literal.Cluster(labels, 0);
            Assert.Equal(literal.Bandwidth(first), model.Clusters[0].Bandwidth, 1e-9);
            foreach (var (category, share) in literal.Centre(first)[0])
                Assert.Equal(share, model.Clusters[0].Centre["c1"][category == "" ? "(missing)" : category], 1e-9);
        }

        return true;
    }
}
