using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for write-ins, the answers that respondents typed themselves rather than chose from a list.</summary>
internal static class WriteInRules
{
    /// <summary>An answer counts as one that the form offered only if at least this many rows have it.</summary>
    private const int MinOfferedRows = 3;

    /// <summary>An offered answer must also have at least this share of the filled rows.</summary>
    private const double MinOfferedShare = 0.01;

    /// <summary>
    /// The offered answers must cover this share of the filled rows, or else the column is free text.
    /// </summary>
    private const double MinOfferedCoverage = 0.55;

    /// <summary>A column is free text if it has at least this many distinct texts per filled row.</summary>
    private const double MinDistinctShare = 0.7;

    /// <summary>
    /// Replaces <see cref="MinDistinctShare"/> if the header already marks the question as open-ended.
    /// </summary>
    private const double MinDistinctShareIfOpen = 0.5;

    /// <summary>A column has a long tail if at least this share of its distinct texts occur only once.</summary>
    private const double MinSingletonShare = 0.6;

    /// <summary>The endings that survey platforms give to the name of a text field beside a question.</summary>
    private static readonly string[] Endings =
    [
        "_other",
        "_text",
        " - text",
        "-text",
        "comment]",
        "commentaire]",
        "kommentar]",
        "comentario]",
    ];

    private static readonly string[] Nothings = ["no", "none", "nothing", "nope", "not really", "no comment", "-", ""];

    /// <summary>Whether a column is named as the text field of an "Other" option.</summary>
    public static bool IsNamedAsWriteIns(ColumnFacts column) =>
        column.Name.Contains("specify", StringComparison.OrdinalIgnoreCase)
        || Endings.Any(ending => column.Heading.Typed.TrimEnd().EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        || (
            column.InExport
            && (
                WriteIns.IsMarked(column.Name.Split('_')[0])
                || column.Name is [.., >= '0' and <= '9' or '_', 'o', 't', 'h']
            )
        )
        || (
            column.Name is [.., ']'] && WriteIns.IsMarked(column.Name.AsSpan()[(column.Name.LastIndexOf('[') + 1)..^1])
        );

    /// <summary>
    /// Leaves out the text field beside an "Other" option. Few people fill it in, so it may have too few distinct
    /// values for the general rule on free text to catch it.
    /// </summary>
    public static Decision? ColumnOfWriteIns(ColumnFacts column) =>
        2 * column.Survey.Filled < column.Table.Rows
        && (2 * column.Survey.Distinct > column.Survey.Filled || HasLongTail(column))
        && IsNamedAsWriteIns(column)
            ? new(ColumnRole.Categorical, "what was typed under Other", Omission.FreeText)
            : null;

    /// <summary>
    /// Pools answers such as <c>Other (please specify): kites</c> in a column that otherwise has fixed answers.
    /// </summary>
    public static Decision? MarkedWriteIns(ColumnFacts column)
    {
        if (
            !column.Some.Any(text => WriteIns.IsMarked(text))
            || (column.HoldsNumbers && column.Numbers.Length > MostCodes)
        )
            return null;
        var values = column.Survey.Categories().ToLookup(value => WriteIns.IsMarked(value.Text));

        // Answers such as "Other: Asian" and "Other: White" that recur were choices on the form, not typed in.
        bool typed =
            values[true].Count() > 1
            && (
                values[true].Count(value => value.Rows == 1) >= Math.Max(2, values[true].Count() / 2.0)
                || values[true].Any(value => value.Text.Contains("specify):", StringComparison.OrdinalIgnoreCase))
            );
        return typed && values[false].Any() && 2 * values[false].Count() <= values[false].Sum(value => value.Rows)
            ? new(ColumnRole.Categorical, "answers under Other are pooled") { PoolsMarked = true }
            : null;
    }

    /// <summary>
    /// Pools the write-ins of platforms, such as Google Forms, that put them into the cell without marking them. Such a
    /// column has a few common answers, and many that occur once.
    /// </summary>
    public static Decision? UnmarkedWriteIns(ColumnFacts column)
    {
        var survey = column.Survey;
        if (!column.InExport || !HasLongTail(column))
            return null;
        var common = survey
            .Categories()
            .TakeWhile(value => value.Rows >= Math.Max(MinOfferedRows, MinOfferedShare * survey.Filled))
            .ToArray();

        // The common answers to a question such as "Any comments?" are ways to say no. They are not counted as offered
        // answers, or else that free-text question would be mistaken for a multiple-choice one.
        long covered = common
            .Where(value => !Nothings.Contains(value.Text.TrimEnd('.', '!'), StringComparer.OrdinalIgnoreCase))
            .Sum(value => value.Rows);
        return common.Length > 1 && covered >= MinOfferedCoverage * survey.Filled
            ? new(ColumnRole.Categorical, "common answers, with the rare ones pooled")
            {
                Answers = [.. common.Select(value => value.Text).InNaturalOrder(text => text)],
            }
            : null;
    }

    /// <summary>
    /// In a survey platform's export, leaves out a column whose texts hardly recur, even if few people answered it.
    /// </summary>
    public static Decision? OpenQuestion(ColumnFacts column) =>
        column.InExport
        && column.Table.Rows >= FairSize
        && (
            column.Survey.Distinct
                >= (column.Heading.IsOpenEnded ? MinDistinctShareIfOpen : MinDistinctShare) * column.Survey.Filled
            || HasLongTail(column)
        )
        && (column.Survey.Filled > 3 || column.Heading.IsOpenEnded || column.Some.Any(text => text.Length > 30))
        && !column.HoldsNumbers
        && ValueRules.Dates(column) is null
        && column.Some.Any(text => text.Contains(' '))
            ? new(ColumnRole.Categorical, "typed answers that mostly occur once", Omission.FreeText)
            : null;

    /// <summary>Whether the column holds many different texts with letters, most of which occur once.</summary>
    private static bool HasLongTail(ColumnFacts column) =>
        column.Survey.Values.Count(code => column.Survey.Raw.Rows(code) == 1)
            >= Math.Max(MostCodes, MinSingletonShare * column.Survey.Values.Length)
        && 2 * column.Some.Count(text => text.Any(char.IsLetter)) > column.Some.Length;
}
