namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Each row's answers to some items, whatever their order. A summary of the items, such as their median, their greatest
/// or their spread, is the same in rows with the same set.
/// </summary>
internal sealed class AnswerSets
{
    private readonly CodedColumn _sets;

    /// <summary>A hash of each row's answers in their order.</summary>
    private readonly ulong[] _sequences;

    public AnswerSets(CodedColumn[] items)
    {
        var sets = new int[items[0].Codes.Length];
        _sequences = new ulong[sets.Length];
        for (int row = 0; row < sets.Length; row++)
        {
            // A sum of hashes does not depend on the order.
            ulong sum = 0;
            bool isComplete = true;
            foreach (var item in items)
            {
                ulong hash = SplitMix.Mix(BitConverter.DoubleToUInt64Bits(item.Numbers![row]) + SplitMix.Step);
                sum += hash;
                _sequences[row] = SplitMix.Mix(_sequences[row] + hash);
                isComplete &= !double.IsNaN(item.Numbers[row]);
            }

            sets[row] = isComplete ? (int)(sum >> 33) : CodedColumn.Blank;
        }

        _sets = CodedColumn.Of([], sets);
    }

    /// <summary>
    /// Whether a column is a summary of the items. The evidence is the rows that have an earlier row's answers in
    /// another order, and that lie outside the column's commonest category. Equal rows would agree on anything.
    /// </summary>
    public bool Give(CodedColumn column)
    {
        var firstRows = new int[_sets.Counts.Length];
        firstRows.AsSpan().Fill(-1);
        int commonest = Array.IndexOf(column.Counts, column.Counts.Max()),
            evidence = 0;
        for (int row = 0; row < _sequences.Length; row++)
        {
            if (_sets.Codes[row] == CodedColumn.Blank || column.Codes[row] == CodedColumn.Blank)
                continue;
            ref int first = ref firstRows[_sets.Codes[row]];
            first = first < 0 ? row : first;
            if (column.Codes[row] != column.Codes[first])
                return false;
            evidence += _sequences[row] != _sequences[first] && column.Codes[row] != commonest ? 1 : 0;
        }

        return evidence >= Copies.MinEvidence;
    }
}
