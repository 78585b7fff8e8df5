using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>How much any row's lead can have shrunk since the distances were last marked.</summary>
internal sealed class LeadDrift(SumKernel exact, RowLayout layout)
{
    private readonly Vector<int>[] _marked = new Vector<int>[exact.BySlot.Length];
    private readonly Vector<int>[] _changes = new Vector<int>[exact.BySlot.Length];
    private double _scale;

    public void Mark()
    {
        exact.BySlot.CopyTo(_marked, 0);
        _scale = exact.Scale;
    }

    /// <summary>For the worst pair of clusters, the sum over fields of the worst code's change between them.</summary>
    [MethodImpl(Hot.Loop)]
    public long SinceMark()
    {
        if (exact.Scale != _scale)
            return int.MaxValue;
        var (now, changes, offsets, slots) = (exact.BySlot, _changes, layout.SlotOffsets, layout.Slots);
        for (int i = 0; i < changes.Length; i++)
            changes[i] = now[i] - _marked[i];

        var single = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<int>, int>(changes.AsSpan());
        int width = Vector<int>.Count, worst = 0;
        for (int own = 0; own < exact.Clusters; own++)
        {
            var owns = single[((own / width * slots * width) + (own % width))..];
            for (int first = 0; first < exact.Clusters; first += width)
            {
                var others = changes.AsSpan(first / width * slots, slots);
                var sum = Vector<int>.Zero;
                for (int field = 0, slot = 0; field < offsets.Length - 1; field++)
                {
                    var most = new Vector<int>(int.MinValue);
                    for (int end = offsets[field + 1]; slot < end; slot++)
                        most = Vector.Max(most, new Vector<int>(owns[slot * width]) - others[slot]);
                    sum += most;
                }

                for (int l = first; l < Math.Min(first + width, exact.Clusters); l++)
                    worst = Math.Max(worst, sum[l - first]);
            }
        }

        return worst;
    }
}
