namespace Paper;

/// <summary>A hierarchical clustering: one row, or two trees joined at a height.</summary>
internal sealed record Tree(int[] Rows, double Height, Tree[] Branches)
{
    /// <summary>
    /// Joins, again and again, the two trees whose farthest rows are nearest. Cubic time is fine for 68 rows.
    /// </summary>
    public static Tree CompleteLinkage(double[][] points)
    {
        double[][] distances =
        [
            .. points.Select(x => points.Select(y => Math.Sqrt(x.Zip(y, (a, b) => (a - b) * (a - b)).Sum())).ToArray()),
        ];
        List<Tree> trees = [.. points.Select((_, row) => new Tree([row], 0, []))];
        while (trees.Count > 1)
        {
            var joined = trees
                .SelectMany(
                    (left, i) =>
                        trees
                            .Skip(i + 1)
                            .Select(right => new Tree(
                                [.. left.Rows, .. right.Rows],
                                left.Rows.Max(a => right.Rows.Max(b => distances[a][b])),
                                [left, right]
                            ))
                )
                .MinBy(tree => tree.Height)!;
            trees = [.. trees.Except(joined.Branches), joined];
        }

        return trees[0];
    }

    public IEnumerable<Tree> Cut(double height) =>
        Height <= height ? [this] : Branches.SelectMany(branch => branch.Cut(height));
}
