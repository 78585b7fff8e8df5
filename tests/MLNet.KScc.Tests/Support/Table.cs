using MLNet.KScc.Analysis;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Tests;

/// <summary>Small tables of text, with columns named c1, c2 and so on.</summary>
internal static class Table
{
    public const string Base = "a,x / a,y / b,z / b,w";

    public static string[][] Parse(string rows) => [.. rows.Split('/').Select(row => row.Trim().Split(','))];

    public static string[] Names(string[][] rows) => [.. rows[0].Select((_, j) => $"c{j + 1}")];

    public static DataFrame Frame(string rows) => Frame(Parse(rows));

    public static DataFrame Frame(string[][] rows, string[] names = null) =>
        new((names ?? Names(rows)).Select((name, j) => new StringDataFrameColumn(name, rows.Select(row => row[j]))));

    public static DataFrame With<T>(this DataFrame frame, string name, IEnumerable<T> values)
        where T : unmanaged => new([.. frame.Columns, new PrimitiveDataFrameColumn<T>(name, values)]);

    public static string[][] Repeat(string[][] rows, int times) =>
        [.. Enumerable.Repeat(rows, times).SelectMany(row => row)];

    public static T[] Shuffled<T>(T[] rows, int seed)
    {
        T[] copy = [.. rows];
        new Random(seed).Shuffle(copy);
        return copy;
    }

    /// <summary>
    /// Each cluster has a favourite category in each column, which a cell takes with probability
    /// <paramref name="keep"/>.
    /// </summary>
    public static (string[][] Rows, int[] Truth) Planted(
        int rows,
        int[] categories,
        int clusters,
        double keep,
        int seed
    )
    {
        var random = new Random(seed);
        int[][] favourites =
        [
            .. categories.Select(count => Enumerable.Range(0, clusters).Select(_ => random.Next(count)).ToArray()),
        ];
        int[] truth = [.. Enumerable.Range(0, rows).Select(_ => random.Next(clusters))];
        return (
            [
                .. truth.Select(l =>
                    categories
                        .Select(
                            (count, j) => $"v{(random.NextDouble() < keep ? favourites[j][l] : random.Next(count))}"
                        )
                        .ToArray()
                ),
            ],
            truth
        );
    }

    public static string[][] Clear(int rows = 600, int clusters = 4, int seed = 1) =>
        Planted(rows, [3, 4, 5, 6, 7, 8, 3, 4, 5, 6, 2, 2], clusters, 0.75, seed).Rows;

    /// <summary>The engine's view of labelled rows.</summary>
    public static LabelledRows Labelled(string[][] rows, int[] labels)
    {
        var ml = new MLContext();
        var frame = Frame(rows).With("label", labels);
        var keyed = ml.Transforms.Categorical.CategoricalToKey("Features", Names(rows)).Fit(frame).Transform(frame);
        return new LabelledRows(ml, keyed, new SilhouetteOptions { LabelColumnName = "label" }, new Workers(1));
    }
}
