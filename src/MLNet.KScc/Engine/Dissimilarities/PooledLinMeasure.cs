using System.Numerics;

namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>
/// Lin's dissimilarity for a column of many categories, in time linear in their number. The dissimilarity of two
/// categories depends only on their shares. So the categories of equal share form a group and pool their mass, and a
/// matrix is needed only between the different shares, which are called nodes.
/// </summary>
/// <remarks>
/// Fractional row weights can give every category a share of its own, and so too many nodes. The nodes for rare
/// categories are then a grid, evenly spaced in the logarithm of the share, and each group is spread over four of them
/// by cubic interpolation. The error, under 1e-7, is below the resolution of the kernels.
/// </remarks>
internal sealed class PooledLinMeasure : Measure
{
    private const int MostExactNodes = 1024;
    private const double GridStep = 1.0 / 24;
    private const double GreatestShareOnGrid = 1.0 / 64;

    private readonly int[] _groupOf;

    /// <summary>
    /// For each group, the nodes that it is spread over, and the part of its mass that each one gets.
    /// </summary>
    private readonly List<(int Node, double Part)>[] _nodesOf;
    private readonly double[] _withinGroup;
    private readonly MatrixMeasure _betweenNodes;
    private readonly int _nodes;

    public PooledLinMeasure(double[] shares)
    {
        double[] groups = [.. shares.Distinct().Order()];
        _groupOf = Array.ConvertAll(shares, share => Array.BinarySearch(groups, share));
        _withinGroup = Array.ConvertAll(groups, share => Lin.Between(share, share, 2 * share));

        List<double> nodes = [];
        Dictionary<double, int> nodeAt = [];
        int Node(double share)
        {
            if (nodeAt.TryAdd(share, nodes.Count))
                nodes.Add(share);
            return nodeAt[share];
        }

        _nodesOf = Array.ConvertAll(groups, share =>
            groups.Length <= MostExactNodes || share > GreatestShareOnGrid
                ? [(Node(share), 1.0)]
                : Interpolate(share).Select(point => (Node(point.Share), point.Part)).ToList()
        );
        _nodes = nodes.Count;
        _betweenNodes = new(_nodes, (a, b) => Lin.Between(nodes[a], nodes[b], nodes[a] + nodes[b]));
    }

    /// <summary>The group of each category.</summary>
    public int[] GroupOf => _groupOf;

    /// <summary>For each group, the dissimilarity of two different categories in it.</summary>
    public double[] WithinGroup => _withinGroup;

    [MethodImpl(Hot.Loop)]
    public override void Apply(Span<double> masses, Span<double> result, int stride, double weight)
    {
        var pooled = new double[_nodesOf.Length * stride];
        for (int v = 0; v < _groupOf.Length; v++)
            Lanes.AddScaled(pooled.AsSpan(_groupOf[v] * stride, stride), masses.Slice(v * stride, stride), 1);

        var sums = Lanes.Of(SumOverGroups(pooled, stride).AsSpan());
        var from = Lanes.Of(masses);
        var to = Lanes.Of(result);
        int vectors = stride / Vector<double>.Count;
        for (int v = 0; v < _groupOf.Length; v++)
        {
            // The pooled sum counted the category's own mass as that of another category of its group. Take that out.
            int group = _groupOf[v];
            for (int lane = 0; lane < vectors; lane++)
            {
                var sum = sums[(group * vectors) + lane] - (from[(v * vectors) + lane] * _withinGroup[group]);
                to[(v * vectors) + lane] = Vector.Max(sum, Vector<double>.Zero) * weight;
            }
        }
    }

    /// <summary>
    /// Eq. 14 for groups: each group's dissimilarity from masses that are pooled by group. The caller must correct for
    /// a category's own mass, whose dissimilarity is 0 and not <see cref="WithinGroup"/>.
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
        double position = Math.Log(share) / GridStep,
            cell = Math.Floor(position),
            t = position - cell;
        yield return (Math.Exp((cell - 1) * GridStep), -t * (t - 1) * (t - 2) / 6);
        yield return (Math.Exp(cell * GridStep), (t + 1) * (t - 1) * (t - 2) / 2);
        yield return (Math.Exp((cell + 1) * GridStep), -(t + 1) * t * (t - 2) / 2);
        yield return (Math.Exp((cell + 2) * GridStep), (t + 1) * t * (t - 1) / 6);
    }
}
