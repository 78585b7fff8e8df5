namespace MLNet.KScc.Tests;

/// <summary>Lists, tick boxes and pools in <c>CategoricalToKey</c> itself.</summary>
public class SurveyCellTests
{
    [Fact]
    public void A_list_clusters_as_its_yes_no_columns_do()
    {
        string[] options = ["elm", "fir, tall", "oak", "yew"];
        var random = new Random(2);
        string[][] picks =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(i => options.Where((_, j) => random.Next(10) < (j % 2 == i % 2 ? 7 : 1)).ToArray()),
        ];
        var lists = new Fitted(
            Table.Frame([.. picks.Select(pick => new[] { string.Join(';', pick) })], ["trees"]),
            features: new() { Roles = { ["trees"] = ColumnRole.Multi } }
        );
        var columns = new Fitted(
            Table.Frame(
                [
                    .. picks.Select(pick =>
                        options
                            .Select(option =>
                                pick.Length == 0 ? ""
                                : pick.Contains(option) ? "yes"
                                : "no"
                            )
                            .ToArray()
                    ),
                ],
                [.. options.Select(option => $"trees [{option}]")]
            )
        );
        Assert.Equal(options, lists.Featurizer.Columns[0].Categories);
        Assert.Equal(columns.Figures, lists.Figures);
        new Scored(lists.Reloaded().Transform(lists.Data)).AssertSameAs(columns.Training);
    }

    [Fact]
    public void The_options_of_a_loaded_featurizer_make_the_same_one()
    {
        var frame = Table.Frame("a;b,x,,Other: p,u,9 / a,,hi,cook,v,1 / b;c,x,ho,Other: q,w,2 / c,,,cook,u,1");
        var fitted = new Fitted(
            frame,
            features: new()
            {
                Roles = { ["c1"] = ColumnRole.Multi },
                TickBoxes = { ["q"] = ["c2", "c3"] },
                Answers =
                {
                    ["c1"] = ["a", "b"],
                    ["c3"] = [],
                    ["c5"] = ["u"],
                },
                WriteInColumnNames = ["c4"],
                ColumnMissingValues = { ["c6"] = ["9"] },
            }
        );
        Assert.Equal(
            ["2 2 1 1 2 2 1 0", "2 1 1 2 1 1 2 1", "1 2 2 1 1 2 2 2", "1 1 2 0 0 1 1 1"],
            fitted.Keyed.GetColumn<uint[]>("Features").Select(keys => string.Join(' ', keys))
        );
        var loaded = (CategoricalToKeyTransformer)((IEnumerable<ITransformer>)fitted.Reloaded()).First();
        Assert.Equal(
            fitted.Featurizer.ToPayload(),
            new Fitted(frame, features: loaded.GetOptions()).Featurizer.ToPayload()
        );
    }

    [Fact]
    public void Options_that_contradict_are_named()
    {
        static string Error(CategoricalToKeyEstimator.Options options) =>
            Assert
                .Throws<ArgumentException>(() => new Fitted(Table.Frame("0,1 / 1,1 / 1,0"), features: options))
                .Message;
        Assert.Contains(
            "'c1' is a tick box, but has both '0' and '1'",
            Error(new() { TickBoxes = { ["q"] = ["c1", "c2"] } })
        );
        Assert.Contains("'c1' twice", Error(new() { TickBoxes = { ["q"] = ["c1"], ["r"] = ["c1"] } }));
        Assert.Contains("no column 'c9'", Error(new() { WriteInColumnNames = ["c9"] }));
        Assert.Contains(
            "'c1' is numeric or ordered",
            Error(new() { Roles = { ["c1"] = ColumnRole.Numeric }, Answers = { ["c1"] = ["1"] } })
        );
    }
}
