using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>
/// Lin's dissimilarity for a column of many categories, in time linear in their number. It depends only on two
/// shares, so categories of equal share pool their mass in one node, and only the nodes need a matrix.
/// </summary>
/// <remarks>
/// Fractional row weights can give every category a share of its own. Rare categories are then spread over four
/// nodes of a grid in log share by cubic interpolation, whose error (under 1e-7) is below the kernels' resolution.
/// </remarks>
internal sealed class WideLinMeasure : Measure
{
    private const int MostExactNodes = 1024;
    private const double GridStep = 1.0 / 24;
    private const double GreatestShareOnGrid = 1.0 / 64;

    private readonly int[] _groupOf;
    private readonly List<(int Node, double Part)>[] _nodesOf;
    private readonly double[] _withinGroup;
    private readonly MatrixMeasure _betweenNodes;
    private readonly int _nodes;

    public WideLinMeasure(double[] shares)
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

    /// <summary>By category, its group of those with the same share.</summary>
    public int[] GroupOf => _groupOf;

    /// <summary>By group, the dissimilarity of two of its categories.</summary>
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
            // The pooled sum took the category to differ from itself.
            int group = _groupOf[v];
            for (int lane = 0; lane < vectors; lane++)
            {
                var sum = sums[(group * vectors) + lane] - (from[(v * vectors) + lane] * _withinGroup[group]);
                to[(v * vectors) + lane] = Vector.Max(sum, Vector<double>.Zero) * weight;
            }
        }
    }

    /// <summary>Each group's dissimilarity from the masses that are pooled by group, as if no category were itself.</summary>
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

    /// <summary>Lagrange's weights for the four grid points around a share.</summary>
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
