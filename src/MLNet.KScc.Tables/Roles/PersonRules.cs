using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for a table with several rows for each person, such as purchases, visits or single answers.</summary>
internal static class PersonRules
{
    /// <summary>How sure it is that a column's values are ids that recur, from the least to the most.</summary>
    private enum Evidence
    {
        None,
        Possible,
        ByValues,
        NamedAsId,
        NamedAsPerson,
    }

    public static Decision? RecurringIds(ColumnFacts column) =>
        Judge(column) > Evidence.Possible ? new(ColumnRole.Categorical, "ids that recur", Omission.Ids) : null;

    /// <summary>
    /// The column that most likely names the person, and whether that is sure. Null if there is none.
    /// </summary>
    public static (ColumnFacts Column, bool IsSure)? FindPerson(TableFacts table) =>
        table.Aligned.Where(column => Judge(column) > Evidence.None).ToArray() is [_, ..] found
        && found.MaxBy(column => (Judge(column), column.Survey.Distinct)) is { } best
            ? (best, Judge(best) > Evidence.Possible)
            : null;

    /// <summary>
    /// The columns of questions and of answers, if the table has one row for each answer: each person has each question
    /// once, and only one other thing differs between a person's rows, or one is named as the answer.
    /// </summary>
    public static (string Question, string Answer)? FindPivot(ColumnFacts person)
    {
        double rowsEach = person.Survey.Filled / (double)person.Survey.Distinct;
        ColumnFacts[] varying =
        [
            .. person.Table.Aligned.Where(other => !other.NearlyUnique && !Determines(person, other)),
        ];
        var question = varying.FirstOrDefault(other =>
            other.Survey.Distinct > 2
            && other.Survey.Distinct <= 2 * rowsEach
            && person.Head.Zip(other.Head).Distinct().Count() >= 0.9 * person.Head.Length
        );
        var rest = question is null ? [] : Array.FindAll(varying, other => !Determines(question, other));
        var answer = rest is [var only] ? only : rest.FirstOrDefault(other => ColumnWords.NamesAnswers(other.Words));
        return answer is null ? null : (question!.Name, answer.Name);
    }

    private static Evidence Judge(ColumnFacts column)
    {
        var survey = column.Survey;
        if (
            survey.Distinct <= MostCodes
            || survey.Distinct >= 0.8 * survey.Filled
            || 2 * survey.Filled < column.Table.Rows
            || column.TopShare > 0.2
            || column.Heading.IsAmount
            || column.Heading.Declared.ValueLabels.Count > MostCodes
            || (column.HoldsNumbers && !column.HoldsManyWholeNumbers)
            || ValueRules.Dates(column) is not null
        )
            return Evidence.None;
        bool fitsName =
            !column.HoldsNumbers ? AreCodes(column) || IsGrouped(column)
            : !ColumnWords.NamesPersonAlone(column.Words)
                || (
                    IdRules.MayBeNumbering(column)
                    && (IsGrouped(column) || (survey.Distinct >= 30 && AreNumbered(column)))
                );
        if (ColumnWords.NamesPersonId(column.Words) && fitsName)
            return Evidence.NamedAsPerson;

        // The ids of a few shops or products are categories.
        if (ColumnWords.NamesId(column.Words) && survey.Distinct >= Math.Max(30, 0.1 * survey.Filled))
            return Evidence.NamedAsId;
        if (survey.Distinct < 30 || !(column.HoldsNumbers ? AreNumbered(column) : AreCodes(column)))
            return Evidence.None;
        if (ColumnWords.NamesAmount(column.Words) || ColumnWords.NamesPartOfDate(column.Words))
            return Evidence.None;

        bool isEven = survey.Values.GroupBy(survey.Raw.Rows).Max(same => same.Count()) >= 0.9 * survey.Values.Length;
        bool hasOwnFacts = column.Table.Aligned.Any(other =>
            other != column && other.Survey.Distinct > 1 && other.TopShare < 0.9 && Determines(column, other)
        );

        // Percentiles and the days of a year have even counts too, so small numbers alone are never sure.
        bool isGrouped = IsGrouped(column),
            isLong = column.HoldsNumbers && survey.Distinct >= 60;
        return (isGrouped && hasOwnFacts) || (isLong && isEven && column.Numbers.Max() > 366) ? Evidence.ByValues
            : isGrouped || (isLong && (isEven || hasOwnFacts || column.Numbers.Min() >= 1000)) ? Evidence.Possible
            : Evidence.None;
    }

    /// <summary>Whether the values are single words with digits in them, such as <c>C-0412</c>.</summary>
    private static bool AreCodes(ColumnFacts column) =>
        column.Some.Count(text => text.Any(char.IsAsciiDigit) && !text.Contains(' ')) >= 0.9 * column.Some.Length;

    /// <summary>
    /// Whether whole numbers fill their range as a numbering does, with as many rows at its ends as in its middle.
    /// </summary>
    private static bool AreNumbered(ColumnFacts column)
    {
        var (least, most) = (column.Numbers.Min(), column.Numbers.Max());
        if (column.Numbers.Length < 0.8 * (most - least) || !IdRules.MayBeNumbering(column))
            return false;
        var fifths = column.Survey.Values.GroupBy(
            code => Math.Floor(5 * (column.Reading.Numbers[code] - least) / (most - least + 1)),
            column.Survey.Raw.Rows
        );
        double[] rows = [.. fifths.Where(fifth => !double.IsNaN(fifth.Key)).Select(fifth => (double)fifth.Sum())];
        return rows.Max() <= 1.6 * rows.Min();
    }

    /// <summary>Whether the rows that have one value stand together.</summary>
    private static bool IsGrouped(ColumnFacts column)
    {
        int[] head = column.Head;
        int runs = 1 + head.Zip(head.Skip(1)).Count(pair => pair.First != pair.Second);
        return runs <= 1.1 * head.Distinct().Count() && runs <= 0.8 * head.Length;
    }

    /// <summary>Whether rows that agree in one column nearly always agree in another.</summary>
    private static bool Determines(ColumnFacts one, ColumnFacts other)
    {
        Dictionary<int, int> first = [];
        var (repeats, differences) = (0, 0);
        foreach (var (key, value) in one.Head.Zip(other.Head))
        {
            if (!first.TryAdd(key, value))
                (repeats, differences) = (repeats + 1, differences + (first[key] == value ? 0 : 1));
        }

        return repeats >= MostCodes && differences <= 0.02 * repeats;
    }
}
