using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for answers that respondents typed themselves.</summary>
internal static class WriteInRules
{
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

    /// <summary>The text field beside an "Other" option. Few people fill it in, so it often has few values.</summary>
    public static Decision? ColumnOfWriteIns(ColumnFacts column) =>
        2 * column.Survey.Filled < column.Table.Rows
        && (2 * column.Survey.Distinct > column.Survey.Filled || HasLongTail(column))
        && IsNamedAsWriteIns(column)
            ? new(ColumnRole.Categorical, "what was typed under Other", Omission.FreeText)
            : null;

    /// <summary>Answers such as <c>Other (please specify): kites</c> among those on offer.</summary>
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
    /// Google Forms and others put a write-in into the cell without a mark. It shows as a few common answers, and
    /// many that occur once.
    /// </summary>
    public static Decision? UnmarkedWriteIns(ColumnFacts column)
    {
        var survey = column.Survey;
        if (!column.InExport || !HasLongTail(column))
            return null;
        var common = survey.Categories().TakeWhile(value => value.Rows >= Math.Max(3, 0.01 * survey.Filled)).ToArray();

        // Under "Any comments?" the common answers are ways to say no.
        long covered = common
            .Where(value => !Nothings.Contains(value.Text.TrimEnd('.', '!'), StringComparer.OrdinalIgnoreCase))
            .Sum(value => value.Rows);
        return common.Length > 1 && covered >= 0.55 * survey.Filled
            ? new(ColumnRole.Categorical, "common answers, with the rare ones pooled")
            {
                Answers = [.. common.Select(value => value.Text).InNaturalOrder(text => text)],
            }
            : null;
    }

    /// <summary>In an export, words that hardly recur were typed, even if few people answered.</summary>
    public static Decision? OpenQuestion(ColumnFacts column) =>
        column.InExport
        && column.Table.Rows >= FairSize
        && (
            column.Survey.Distinct >= (column.Heading.IsOpenEnded ? 0.5 : 0.7) * column.Survey.Filled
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
            >= Math.Max(MostCodes, 0.6 * column.Survey.Values.Length)
        && 2 * column.Some.Count(text => text.Any(char.IsLetter)) > column.Some.Length;
}
