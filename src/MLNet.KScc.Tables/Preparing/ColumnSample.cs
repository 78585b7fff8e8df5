using MLNet.KScc.Engine.Dependence;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// A sample of a file's rows for the search for derived columns. It has the numbers as they are in the file, since a
/// sum or a band can no longer be recognised once they are cut into grades.
/// </summary>
internal static class ColumnSample
{
    private const int MaxRows = 2_000;

    /// <summary>The sample is chosen by content among this many rows. Up to here, their order does not matter.</summary>
    private const int MaxCandidates = 20_000;

    public static CodedColumn[] Of(ColumnPlan[] plans, LoadedColumns loaded)
    {
        long[] rows = loaded.EvenlySpacedRows(MaxCandidates);
        int[][] codes = Array.ConvertAll(plans, plan => CodesAt(plan.Facts!.Survey.Raw, rows));
        var hashes = new ulong[rows.Length];
        for (int j = 0; j < plans.Length; j++)
        {
            ulong[] ofCodes = Array.ConvertAll(plans[j].Facts!.Survey.Normalised, text => TextHash.Of(text));
            for (int i = 0; i < hashes.Length; i++)
                hashes[i] = SplitMix.Mix(hashes[i] + ofCodes[codes[j][i]]);
        }

        int[] order = [.. Enumerable.Range(0, rows.Length)];
        Array.Sort(hashes, order);
        order = order[..Math.Min(order.Length, MaxRows)];
        return loaded.Workers.Map(plans.Length, j => Coded(plans[j], j, InOrder(codes[j], order)));
    }

    private static int[] InOrder(int[] codes, int[] order)
    {
        var ordered = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
            ordered[i] = codes[order[i]];
        return ordered;
    }

    private static int[] CodesAt(RawColumn column, long[] rows)
    {
        var codes = new int[rows.Length];
        long first = 0;
        int i = 0;
        foreach (var chunk in column.Codes.Chunks)
        {
            for (; i < rows.Length && rows[i] < first + chunk.Length; i++)
                codes[i] = chunk[(int)(rows[i] - first)];
            first += chunk.Length;
        }

        return codes;
    }

    private static CodedColumn Coded(ColumnPlan plan, int index, int[] codes)
    {
        // Spellings of one value get one number. In a tick box, a blank is the answer "no".
        string[] texts = plan.Facts!.Survey.Normalised;
        Dictionary<string, int> values = plan.AsBox is null ? new() { [""] = CodedColumn.Blank } : [];
        var valueOfCode = new int?[texts.Length];
        var cells = new int[codes.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            int code = codes[i];
            cells[i] = valueOfCode[code] ??= values.TryAdd(texts[code], code) ? code : values[texts[code]];
        }

        var column = CodedColumn.Of([index], cells);
        return (
            NumbersOf(plan, plan.Facts) is { } numbers
                ? column.WithNumbers(row => numbers[codes[row]])
                : column.AsFlag()
        ) with
        {
            IsAmount = plan.Decision!.Role == ColumnRole.Numeric,
        };
    }

    /// <summary>The number for each code: its own, that of its label, or its place on a scale. Null if there is no order.</summary>
    private static double[]? NumbersOf(ColumnPlan plan, ColumnFacts facts)
    {
        var survey = facts.Survey;
        if (plan.AsBox is not null && survey.Distinct == 1)
            return Array.ConvertAll(survey.Normalised, text => text == "" ? 0.0 : 1);
        if (facts.HoldsNumbers)
            return facts.Reading.Numbers;
        if (facts.Heading.Declared.ValueLabels is [_, ..] labels)
            return survey.WithNumbersOf(labels).Read(decimalComma: false).Numbers;
        string[] points = Array.ConvertAll(plan.Decision!.FormatOf(facts).Points, point =>
            survey.Rules.Normalising.Normalise(point)
        );
        return points.Length < 2
            ? null
            : Array.ConvertAll(survey.Normalised, text =>
                Array.IndexOf(points, text) is >= 0 and var place ? place : double.NaN
            );
    }
}
