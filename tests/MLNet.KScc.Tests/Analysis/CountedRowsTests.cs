using MLNet.KScc.Engine.Rows;
using MLNet.KScc.Reports;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>Whatever reads a model's rows again must count the rows that the fit counted.</summary>
public class CountedRowsTests : Scratch
{
    private const int Rows = 240;

    /// <summary>
    /// Of each twelve rows, number 3 fails the condition, 5 has the weight 0, 7 has one answer, and 11 has none.
    /// </summary>
    [Theory]
    [InlineData("kscc", false, null, 0.0, 12)]
    [InlineData("kscc", true, null, 0.0, 11)]
    [InlineData("kscc", false, "count", 0.0, 11)]
    [InlineData("kscc", false, null, 0.5, 10)]
    [InlineData("kscc", true, "count", 0.5, 8)]
    [InlineData("icl", true, "share", 0.5, 8)]
    [InlineData("bic", false, null, 0.0, 11)]
    [InlineData("bic", true, "count", 0.5, 8)]
    [InlineData("auto", true, "share", 0.5, 8)]
    public void The_report_the_descriptions_and_a_short_model_count_the_rows_of_the_sizes(
        string fit,
        bool hasCondition,
        string weight,
        double minAnswers,
        int countedOfTwelve
    )
    {
        using var file = TableFile.Open(Survey());
        var options = Options(fit);
        options.Search.MinAnswers = minAnswers;
        options.Columns.Where = hasCondition ? ["asked=yes"] : [];
        options.Columns.Weight = weight;
        var result = Segmentation.Fit(file, options);
        result.Save(PathOf("model.zip"));

        int counted = Rows / 12 * countedOfTwelve;
        var ml = new MLContext();
        foreach (var pipeline in (KSccPipeline[])[result.Pipeline, KSccPipeline.Load(ml, PathOf("model.zip"))])
        {
            var findings = new Findings(pipeline.Transformer, result.Table, new() { RunChecks = false });
            Assert.True(findings.Levels.Length > 1);
            foreach (var level in findings.Levels)
            {
                double total = level.Flows.Values.Sum();
                Seeded.Close(
                    level.Model.Clusters.Select(cluster => cluster.Size / findings.Bases.Total),
                    level.Model.Clusters.Select(cluster => (float)(level.Weight(cluster.Id - 1) / total)),
                    1e-5
                );
            }

            var region = ml.Clustering.Describe(pipeline.Transformer, result.Table, "region").Single();
            Seeded.Close(
                pipeline.Model.Clusters.Select(cluster => cluster.Size),
                region.Cells.Select(cells => (float)cells.Sum(cell => cell.Weight)),
                1e-3
            );
            var keyed = pipeline.Featurizer.Transform(result.Table);
            Seeded.Close(findings.Bases.Total, LabelAgreement.Measure(pipeline.Model.State, keyed, "region").Counts.Values.Sum(), 1e-3);
            Assert.Equal(counted, ml.Clustering.Shorten(pipeline, result.Table, new() { Questions = 1 }).RowCount);
            Assert.Equal(
                weight switch
                {
                    null => WeightKind.None,
                    "count" => WeightKind.Counts,
                    _ => WeightKind.Survey,
                },
                pipeline.Model.State.Intake.Weights
            );
        }
    }

    [Fact]
    public void Half_an_answer_to_joined_columns_is_no_answer_in_any_figure()
    {
        using var file = TableFile.Open(Survey());
        var options = Options("bic");
        options.Search.MinAnswers = 0.1;
        options.Joins = ["q1,q2"];
        var result = Segmentation.Fit(file, options);
        Assert.Equal(Rows / 12 * 10, result.Model.Clusters.Sum(cluster => cluster.Size));
        Assert.Equal(Rows / 12 * 10, result.Descriptions.Single().Bases.Sum());
    }

    private static SegmentationOptions Options(string fit)
    {
        var options = new SegmentationOptions(auto: fit == "auto")
        {
            Columns = { Include = ["q*"], Describe = ["region"] },
            Search = { MaxClusters = 3, Restarts = 2, MissingCells = MissingCells.Ignore },
            RunChecks = false,
        };
        if (Enum.TryParse(fit, ignoreCase: true, out Criterion criterion))
        {
            options.Search.Method = Method.LatentClass;
            options.Search.Criterion = criterion;
        }

        return options;
    }

    private string Survey() =>
        Write(
            new Pitfalls(1, 3, Rows)
                .Answers(6, 0.85)
                .Blank((i, name) => i % 12 == 11 || (i % 12 == 7 && name != "q1"))
                .With("asked", i => i % 12 == 3 ? "no" : "yes")
                .With("count", i => i % 12 == 5 ? "0" : $"{1 + (i % 5)}")
                .With("share", i => i % 12 == 5 ? "0" : $"{i % 5}.25")
                .With("region", i => i % 7 < 3 ? "north" : "south")
                .Csv
        );
}
