using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>Eq. 2, simple matching: a category is at 1 from all the mass but its own.</summary>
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
