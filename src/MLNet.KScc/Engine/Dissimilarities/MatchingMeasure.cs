using System.Numerics;

namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>
/// Simple matching (Eq. 2 of the k-SCC paper): the dissimilarity of two different categories is 1, and that of equal
/// ones is 0. So a category's dissimilarity from a distribution is the total probability of all the other categories.
/// </summary>
internal sealed class MatchingMeasure : Measure
{
    public static readonly MatchingMeasure Instance = new();

    [MethodImpl(Hot.Loop)]
    public override void Apply(Span<double> masses, Span<double> result, int stride, double weight)
    {
        var from = Lanes.Of(masses);
        var to = Lanes.Of(result);
        int vectors = stride / Vector<double>.Count;
        for (int lane = 0; lane < vectors; lane++)
        {
            var total = Vector<double>.Zero;
            for (int i = lane; i < from.Length; i += vectors)
                total += from[i];
            for (int i = lane; i < from.Length; i += vectors)
                to[i] = (total - from[i]) * weight;
        }
    }
}
