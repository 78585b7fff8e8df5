using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>A screening question: people who gave one answer to it were asked little or nothing more.</summary>
/// <param name="Column">The question's input column.</param>
/// <param name="Condition">The condition, as <c>--where</c> takes it, that leaves those people out.</param>
internal sealed record Screener(string Column, string Condition)
{
    private const double LeastRows = 5;

    /// <summary>Of all who gave the answer, at least this share must be among the suspected rows.</summary>
    private const double NearlyAll = 0.9;

    public Remedy Remedy => FlagName.Where.With(Condition);

    /// <summary>
    /// Finds the answer that at least half of some rows share, and hardly any others. The rest of them may be people
    /// who dropped out.
    /// </summary>
    /// <param name="columns">The columns.</param>
    /// <param name="counts">Gives a column's count of each category among those rows, and among all others.</param>
    /// <param name="rows">How many those rows are.</param>
    public static Screener? Find(
        NamedColumn[] columns,
        Func<int, (double[] Among, double[] Others)> counts,
        double rows
    )
    {
        // A condition can name only a text that cells have. Grades, options, ticks and pools are our own words.
        static bool IsTyped(string text) => text is not (KeySlot.Missing or KeySlot.Other or WriteIns.Pool);
        var found =
            from j in Enumerable.Range(0, columns.Length)
            where columns[j].Source == columns[j].Name && columns[j].Format is { IsChoice: false, Kind: not AnswerKind.Grades }
            let texts = columns[j].Categories
            let count = counts(j)
            from v in Enumerable.Range(0, texts.Length)
            where IsTyped(texts[v]) && count.Among[v] >= Math.Max(LeastRows, rows / 2)
            where count.Among[v] >= NearlyAll * (count.Among[v] + count.Others[v])
            let rest = texts.Where((_, other) => other != v && count.Others[other] > 0).ToArray()
            orderby count.Among[v] descending
            select new Screener(
                columns[j].Name,
                columns[j].Name + (rest is [var only] && IsTyped(only) ? $"={only}" : $"!={texts[v]}")
            );
        return found.FirstOrDefault();
    }
}
