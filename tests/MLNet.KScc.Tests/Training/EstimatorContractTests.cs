using MLNet.KScc.Engine;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Runs;

namespace MLNet.KScc.Tests;

/// <summary>What holds for every method.</summary>
public class EstimatorContractTests
{
    private static readonly string[][] Noisy = Table.Planted(900, [3, 4, 5, 2, 2, 20, 3, 1], 4, 0.45, 5).Rows;

    // Every combination once, so that many rows are equally near two centres.
    private static readonly string[][] Ties =
    [
        .. from a in "abcd"
        from b in "abcd"
        from c in "abc"
        from d in "abc"
        select new[] { $"{a}", $"{b}", $"{c}", $"{d}" },
    ];

    public static TheoryData<Method, bool> Cases
    {
        get
        {
            TheoryData<Method, bool> cases = [];
            foreach (var method in Enum.GetValues<Method>())
            {
                cases.Add(method, false);
                cases.Add(method, true);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void One_seed_gives_one_result_for_any_threads_kernel_and_row_order(Method method, bool ties)
    {
        string[][] rows = ties ? Ties : Noisy;
        var first = Fit(method, rows, threads: 1, Kernel.Portable);
        Fitted[] others =
        [
            .. Kernels.Supported.Select(kernel => Fit(method, rows, threads: 2, kernel)),
            Fit(method, Table.Shuffled(rows, 1)),
        ];
        foreach (var other in others)
        {
            Assert.Equal(first.Figures, other.Figures);
            other.Score(first.Data).AssertSameAs(first.Training);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_second_fit_gives_the_same_model_even_without_a_seed(Method method, bool ties)
    {
        var keyed = Fit(method, ties ? Ties : Noisy).Keyed;
        var trainer = new MLContext().Clustering.Trainers.KScc(
            new KSccTrainer.Options { Method = method, Restarts = 1 }
        );
        var first = trainer.Fit(keyed);
        new Scored(trainer.Fit(keyed).Transform(keyed)).AssertSameAs(new(first.Transform(keyed)));
        new Scored(
            new MLContext().Clustering.Trainers.KScc(first.GetOptions()).Fit(keyed).Transform(keyed)
        ).AssertSameAs(new(first.Transform(keyed)));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Transform_gives_the_training_clusters_and_silhouette(Method method, bool ties)
    {
        var fitted = Fit(method, ties ? Ties : Noisy);
        var (model, scored) = (fitted.Model, fitted.Training);
        Assert.Equal(model.Silhouette, scored.Silhouettes.Average(s => (double)s), 1e-6);
        Assert.Equal(
            model.Clusters.Select(c => c.Size).OrderDescending(),
            scored.Labels.CountBy(l => l).OrderBy(c => c.Key).Select(c => (double)c.Value)
        );
        foreach (var (label, score) in scored.Labels.Zip(scored.Scores))
            Assert.Equal([label], Enumerable.Range(0, score.Length).Where(l => score[l] == score.Min()));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_row_scores_the_same_alone_as_in_a_batch(Method method, bool ties)
    {
        string[][] rows = ties ? Ties : Noisy;
        var fitted = Fit(method, rows);
        var batch = fitted.Training;
        foreach (int i in (int[])[0, 17, rows.Length - 1])
        {
            var alone = fitted.Score(Table.Frame([rows[i]]));
            Assert.Equal((batch.Labels[i], batch.Silhouettes[i]), (alone.Labels[0], alone.Silhouettes[0]));
            Assert.Equal(batch.Scores[i], alone.Scores[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_loaded_model_scores_and_describes_itself_the_same(Method method, bool ties)
    {
        var fitted = Fit(method, ties ? Ties : Noisy);
        var loaded = (TransformerChain<ITransformer>)fitted.Reloaded();
        new Scored(loaded.Transform(fitted.Data)).AssertSameAs(fitted.Training);

        static string Json(KSccModel model) =>
            System.Text.Json.JsonSerializer.Serialize(
                new
                {
                    model,
                    model.GetOptions().Seed,
                    model.GetOptions().Method,
                    model.GetOptions().Restarts,
                }
            );
        Assert.Equal(Json(fitted.Model), Json(Assert.IsType<KSccModel>(loaded.LastTransformer)));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_promised_schemas_are_those_of_the_output(Method method, bool ties)
    {
        var fitted = Fit(method, ties ? Ties : Noisy);
        var actual = fitted.Chain.Transform(fitted.Data).Schema;
        static string Describe(DataViewSchema schema) =>
            string.Join("; ", schema.Select(c => $"{c.Name} {c.Type} {c.Annotations}"));
        Assert.Equal(Describe(actual), Describe(fitted.Chain.GetOutputSchema(fitted.Data.Schema)));

        static SchemaShape Shape(DataViewSchema schema) =>
            new(schema.Select(column => Interop.Internals.Shape(new(column))));
        static string Show(SchemaShape shape) =>
            string.Join("; ", shape.Select(c => $"{c.Name} {c.Kind} {c.ItemType} {c.IsKey} [{Show(c.Annotations)}]"));
        var pipeline = fitted
            .Ml.Transforms.Categorical.CategoricalToKey("Features")
            .Append(fitted.Ml.Clustering.Trainers.KScc());
        Assert.Equal(Show(Shape(actual)), Show(pipeline.GetOutputSchema(Shape(fitted.Data.Schema))));
    }

    private static Fitted Fit(Method method, string[][] rows, int? threads = null, Kernel? kernel = null) =>
        new(
            Table.Frame(rows),
            new()
            {
                Method = method,
                Restarts = 3,
                NumberOfThreads = threads,
            },
            kernel: kernel
        );
}
