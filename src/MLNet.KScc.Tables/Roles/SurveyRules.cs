using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules on a survey's columns as a whole: which say who people are, and which are rated on one scale.
/// </summary>
internal static partial class SurveyRules
{
    /// <summary>With fewer other questions, the demographics may well be what the owner means to cluster by.</summary>
    private const int LeastQuestions = 6;

    private const int MostCategories = 30;

    /// <summary>The demographic columns, if most of the others are questions and those are enough.</summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    public static HashSet<string> ToDescribe((ColumnFacts Facts, Decision Decision)[] columns)
    {
        var isDemographic = columns.ToLookup(column => IsDemographic(column.Facts, columns));
        int questions = isDemographic[false].Count(column => IsQuestion(column.Facts, column.Decision));
        return questions >= LeastQuestions && 2 * questions > isDemographic[false].Count()
            ? [.. isDemographic[true].Select(column => column.Facts.Name)]
            : [];
    }

    /// <summary>The ratings that share their scale with enough others to be relative.</summary>
    /// <param name="columns">The columns that would be clustered, each with its decision.</param>
    /// <param name="orders">The orders that the user gave.</param>
    /// <exception cref="ArgumentException">There are none.</exception>
    public static HashSet<string> InBlocks(
        (ColumnFacts Facts, Decision Decision)[] columns,
        Dictionary<string, string[]> orders
    )
    {
        (string, double)[] Points((ColumnFacts Facts, Decision Decision) column)
        {
            var (survey, decision) = (column.Facts.Survey, column.Decision);
            if (
                survey.Distinct > MostCategories
                || IsDemographic(column.Facts, columns)
                || decision
                    is not (
                        { Role: ColumnRole.Ordered }
                        or { Role: ColumnRole.Categorical, IsAsked: false, Recodes: false, Question: null }
                    )
            )
                return [];
            var rows = survey.Values.ToLookup(code => survey.Folded[code], code => (double)survey.Raw.Rows(code));
            string[] texts = [.. rows.Select(same => same.Key)];
            var points = (orders.GetValueOrDefault(column.Facts.Name) ?? decision.Order)?.Select(text =>
                survey.Folding.Fold(text)
            )
                ?? RatingScale.Points(texts).Select(v => texts[v]);
            return [.. points.Select(text => (text, rows[text].Sum()))];
        }

        return RatingBlocks.Find(Array.ConvertAll(columns, Points)) is [_, ..] blocks
            ? [.. blocks.SelectMany(block => block.Columns).Select(j => columns[j].Facts.Name)]
            : throw new ArgumentException(
                $"Relative ratings need {RatingBlocks.LeastColumns} or more clustered columns on one rating scale, and there are none. If a scale in words was not recognised, list its points in order."
            ).WithRemedy("--order");
    }

    private static string[] Categories(ColumnFacts column) =>
        column.Survey.Distinct <= MostCategories ? column.Some : [];

    private static bool IsDemographic(ColumnFacts column, (ColumnFacts Facts, Decision Decision)[] all)
    {
        string[] categories = Categories(column);
        if (
            !Demographics.Is(column.Name, categories)
            && !(column.Heading.Code is { } code && Demographics.Is(code, categories))
        )
            return false;

        // Between two ratings on its own scale, "Country" or "Education" is one more thing that was rated.
        int place = Array.FindIndex(all, other => other.Facts == column);
        bool HasSameScale(int other) =>
            other >= 0 && other < all.Length && Categories(all[other].Facts).ToHashSet().SetEquals(categories);
        return RatingScale.Points(categories) is [] || !HasSameScale(place - 1) || !HasSameScale(place + 1);
    }

    private static bool IsQuestion(ColumnFacts column, Decision decision) =>
        column.InExport
        || decision is { Question: not null } or { Role: ColumnRole.Multi or ColumnRole.Ordered }
        || Asks().IsMatch(column.Name)
        || (column.Survey.Distinct == 2 && column.Some.All(text => YesOrNo().IsMatch(text)))
        || RatingScale.Points(Categories(column)) is [_, ..];

    [GeneratedRegex(@"[?？]|^[Qq][0-9]|^[0-9]+(?:、|[.)] )|^(?:\S+ ){5}")]
    private static partial Regex Asks();

    [GeneratedRegex(
        "^(?:yes|no|ja|nein|s[ií]|sim|não|oui|non|да|нет|是|否)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex YesOrNo();
}
