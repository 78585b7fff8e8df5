using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// Which pattern each person of a sample has in each variable. A pattern is one set of values of the variable's
/// features, and usually stands for one answer. Patterns are numbered through all variables in turn. Every sum over a
/// person's features is then one look-up for each variable, and a cell takes two bytes however many features it has.
/// </summary>
internal sealed unsafe class PatternTable
{
    /// <summary>
    /// The variables are taken in runs of about this many patterns, whose vectors fit the first-level cache.
    /// </summary>
    private const int PatternsInARun = 256;

    /// <summary>Each cell's pattern, person after person, counted from the first pattern of its run.</summary>
    private readonly ushort[] _cells;
    private readonly List<Run> _runs = [];

    public PatternTable(RowSet rows, (int Row, double Weight)[] people, Variable[] variables)
    {
        _cells = new ushort[people.Length * variables.Length];
        Values = new float[variables.Length][];
        for (int v = 0; v < variables.Length; v++)
        {
            if (_runs is [] || Count - _runs[^1].FirstPattern >= PatternsInARun)
                _runs.Add(new(Count, v, v));
            _runs[^1] = _runs[^1] with { End = v + 1 };
            Values[v] = Fill(rows, people, v, variables[v].Features);
            Count += Values[v].Length / variables[v].Features.Length;
        }
    }

    /// <summary>How many patterns there are in all.</summary>
    public int Count { get; }

    /// <summary>For each variable, the values of its features, pattern after pattern.</summary>
    public float[][] Values { get; }

    /// <summary>Adds to each person's total the vectors of all patterns that the person has.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumByPerson(ReadOnlySpan<Vector512<float>> ofPatterns, int[] people, Span<Vector512<float>> totals)
    {
        fixed (ushort* cells = _cells)
        fixed (Vector512<float>* all = ofPatterns)
        {
            foreach (var (firstPattern, first, end) in _runs)
            {
                var vectors = all + firstPattern;
                for (int i = 0; i < people.Length; i++)
                {
                    ushort* row = cells + ((nint)people[i] * Values.Length);
                    var total = totals[i];
                    for (nint v = first; v < end; v++)
                        total += vectors[row[v]];
                    totals[i] = total;
                }
            }
        }
    }

    /// <summary>Adds to each pattern's total the vectors of all people who have the pattern.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumByPattern(ReadOnlySpan<Vector512<float>> ofPeople, int[] people, Span<Vector512<float>> totals)
    {
        fixed (ushort* cells = _cells)
        fixed (Vector512<float>* all = totals)
        {
            foreach (var (firstPattern, first, end) in _runs)
            {
                var sums = all + firstPattern;
                for (int i = 0; i < people.Length; i++)
                {
                    ushort* row = cells + ((nint)people[i] * Values.Length);
                    var vector = ofPeople[i];
                    for (nint v = first; v < end; v++)
                        sums[row[v]] += vector;
                }
            }
        }
    }

    /// <summary>For each pattern, the summed shares of the people who have it.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] Shares(float[] ofPeople, int[] people)
    {
        var shares = new double[Count];
        foreach (var (firstPattern, first, end) in _runs)
        {
            for (int i = 0; i < people.Length; i++)
            {
                foreach (int pattern in _cells.AsSpan((people[i] * Values.Length) + first, end - first))
                    shares[firstPattern + pattern] += ofPeople[i];
            }
        }

        return shares;
    }

    /// <summary>Writes one variable's cells, and returns the values of its patterns.</summary>
    private float[] Fill(RowSet rows, (int Row, double Weight)[] people, int variable, Feature[] features)
    {
        List<float> values = [];
        var own = new float[features.Length];
        int PatternOf(int row)
        {
            for (int f = 0; f < own.Length; f++)
                own[f] = (float)features[f].Values[rows.Code(row, features[f].Column)];
            var known = CollectionsMarshal.AsSpan(values);
            int start = 0;
            while (start < known.Length && !known.Slice(start, own.Length).SequenceEqual(own))
                start += own.Length;
            if (start == known.Length)
                values.AddRange(own);
            return start / own.Length;
        }

        // In a variable of one column, which is nearly every one, the pattern follows from the code.
        int column = features[0].Column;
        bool hasOneColumn = Array.TrueForAll(features, feature => feature.Column == column);
        var ofCode = new int?[features[0].Values.Length];
        int offset = Count - _runs[^1].FirstPattern;
        for (int i = 0; i < people.Length; i++)
        {
            int row = people[i].Row;
            int pattern = hasOneColumn ? ofCode[rows.Code(row, column)] ??= PatternOf(row) : PatternOf(row);
            _cells[(i * Values.Length) + variable] = checked((ushort)(offset + pattern));
        }

        return [.. values];
    }

    /// <summary>The variables from <c>First</c> up to, but not including, <c>End</c>.</summary>
    private sealed record Run(int FirstPattern, int First, int End);
}
