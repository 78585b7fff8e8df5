using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>A screening question: people who gave one answer to it were asked little or nothing more.</summary>
/// <param name="Column">The question's input column.</param>
/// <param name="Condition">The condition, as <c>--where</c> takes it, that leaves those people out.</param>
internal sealed record Screener(string Column, string Condition)
{
    /// <summary>
    /// A suspected row is one that is mostly blank, and so may have been screened out. At least this many of them must
    /// share an answer, since fewer could do so by chance.
    /// </summary>
    private const double MinRows = 5;

    /// <summary>At least this share of all the people who gave the screening answer must be suspected rows.</summary>
    private const double MinSuspectedShare = 0.9;

    public Remedy Remedy => FlagName.Where.With(Condition);

    /// <summary>
    /// Given some suspected rows, which are mostly blank, finds an answer that at least half of them gave and hardly
    /// anyone else did. Half is enough because the other suspected rows may be people who dropped out.
    /// </summary>
    /// <param name="columns">The columns.</param>
    /// <param name="counts">
    /// For a column's index, gives each category's count among the suspected rows and among the others.
    /// </param>
    /// <param name="rows">The number of suspected rows.</param>
    public static Screener? Find(
        NamedColumn[] columns,
        Func<int, (double[] Among, double[] Others)> counts,
        double rows
    )
    {
        // A condition can only name a value that occurs in the file. That rules out the category names that we
        // generate: those of numeric ranges, tick boxes, the answers of a multiple-answer column, blanks and "(other)".
        static bool IsTyped(string text) => text is not (KeySlot.Missing or KeySlot.Other or WriteIns.Pool);
        var found =
            from j in Enumerable.Range(0, columns.Length)
            where columns[j].Source == columns[j].Name
            where columns[j].Format is { IsChoice: false, IsGraded: false }
            let texts = columns[j].Categories
            let count = counts(j)
            from v in Enumerable.Range(0, texts.Length)
            where IsTyped(texts[v]) && count.Among[v] >= Math.Max(MinRows, rows / 2)
            where count.Among[v] >= MinSuspectedShare * (count.Among[v] + count.Others[v])
            let rest = texts.Where((_, other) => other != v && count.Others[other] > 0).ToArray()
            orderby count.Among[v] descending
            select new Screener(
                columns[j].Name,
                columns[j].Name + (rest is [var only] && IsTyped(only) ? $"={only}" : $"!={texts[v]}")
            );
        return found.FirstOrDefault();
    }
}
