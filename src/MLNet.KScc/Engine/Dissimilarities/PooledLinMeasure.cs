using System.Numerics;

namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>
/// Lin's dissimilarity for a column of many categories, in time linear in their number. The dissimilarity of two
/// categories depends only on their shares of the column's cells. So categories of equal share form a group, and their
/// masses (their probabilities in a cluster's centre) are pooled. A matrix of dissimilarities is then needed only
/// between the distinct shares, which are called nodes.
/// </summary>
/// <remarks>
/// Fractional row weights can give every category a different share, which would make too many nodes. The nodes for
/// rare categories are then a grid, evenly spaced in the logarithm of the share, and each group is spread over four
/// grid points by cubic interpolation. The error is under 1e-7, which is less than the rounding of distances to
/// integers.
/// </remarks>
internal sealed class PooledLinMeasure : Measure
{
    private const int MaxExactNodes = 1024;
    private const double LogShareStep = 1.0 / 24;
    private const double MaxShareOnGrid = 1.0 / 64;

    /// <summary>
    /// For each group, the nodes that it is spread over, and the part of its mass that each one gets.
    /// </summary>
    private readonly List<(int Node, double Part)>[] _nodesOf;
    private readonly MatrixMeasure _betweenNodes;
    private readonly int _nodes;

    public PooledLinMeasure(double[] shares)
    {
        double[] groups = [.. shares.Distinct().Order()];
        GroupOf = Array.ConvertAll(shares, share => Array.BinarySearch(groups, share));
        WithinGroup = Array.ConvertAll(groups, share => Lin.Between(share, share, 2 * share));

        List<double> nodes = [];
        Dictionary<double, int> nodeAt = [];
        int Node(double share)
        {
            if (nodeAt.TryAdd(share, nodes.Count))
                nodes.Add(share);
            return nodeAt[share];
        }

        _nodesOf = Array.ConvertAll(groups, share =>
            groups.Length <= MaxExactNodes || share > MaxShareOnGrid
                ? [(Node(share), 1.0)]
                : Interpolate(share).Select(point => (Node(point.Share), point.Part)).ToList()
        );
        _nodes = nodes.Count;
        _betweenNodes = new(_nodes, (a, b) => Lin.Between(nodes[a], nodes[b], nodes[a] + nodes[b]));
    }

    /// <summary>The group of each category.</summary>
    public int[] GroupOf { get; }

    /// <summary>For each group, the dissimilarity of two different categories in it.</summary>
    public double[] WithinGroup { get; }

    [MethodImpl(Hot.Loop)]
    public override void Apply(Span<double> masses, Span<double> result, int stride, double weight)
    {
        var pooled = new double[_nodesOf.Length * stride];
        for (int v = 0; v < GroupOf.Length; v++)
            Lanes.AddScaled(pooled.AsSpan(GroupOf[v] * stride, stride), masses.Slice(v * stride, stride), 1);

        var sums = Lanes.Of(SumOverGroups(pooled, stride).AsSpan());
        var from = Lanes.Of(masses);
        var to = Lanes.Of(result);
        int vectors = stride / Vector<double>.Count;
        for (int v = 0; v < GroupOf.Length; v++)
        {
            // The pooled sum treated the category's own mass as if it belonged to another category of its group. A
            // category's dissimilarity from itself is 0, so subtract that term.
            int group = GroupOf[v];
            for (int lane = 0; lane < vectors; lane++)
            {
                var sum = sums[(group * vectors) + lane] - (from[(v * vectors) + lane] * WithinGroup[group]);
                to[(v * vectors) + lane] = Vector.Max(sum, Vector<double>.Zero) * weight;
            }
        }
    }

    /// <summary>
    /// For each group and cluster, the dissimilarity from the cluster's centre (Eq. 14 of the k-SCC paper), given
    /// masses that are pooled by group. The caller must correct for a category's own mass, whose dissimilarity is 0
    /// rather than <see cref="WithinGroup"/>.
    /// </summary>
    public double[] SumOverGroups(double[] pooled, int stride)
    {
        var atNodes = new double[_nodes * stride];
        for (int group = 0; group < _nodesOf.Length; group++)
        {
            foreach (var (node, part) in _nodesOf[group])
                Lanes.AddScaled(atNodes.AsSpan(node * stride, stride), pooled.AsSpan(group * stride, stride), part);
        }

        var nodeSums = new double[atNodes.Length];
        _betweenNodes.Apply(atNodes, nodeSums, stride, 1);

        var sums = new double[pooled.Length];
        for (int group = 0; group < _nodesOf.Length; group++)
        {
            foreach (var (node, part) in _nodesOf[group])
                Lanes.AddScaled(sums.AsSpan(group * stride, stride), nodeSums.AsSpan(node * stride, stride), part);
        }

        return sums;
    }

    /// <summary>The four grid points around a share, with their weights in Lagrange's interpolation.</summary>
    private static IEnumerable<(double Share, double Part)> Interpolate(double share)
    {
        double position = Math.Log(share) / LogShareStep,
            cell = Math.Floor(position),
            t = position - cell;
        yield return (Math.Exp((cell - 1) * LogShareStep), -t * (t - 1) * (t - 2) / 6);
        yield return (Math.Exp(cell * LogShareStep), (t + 1) * (t - 1) * (t - 2) / 2);
        yield return (Math.Exp((cell + 1) * LogShareStep), -(t + 1) * t * (t - 2) / 2);
        yield return (Math.Exp((cell + 2) * LogShareStep), (t + 1) * t * (t - 1) / 6);
    }
}
