namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for multiple-choice questions that have one column, a tick box, for each option. The stem is the part of a
/// box's name that names the question.
/// </summary>
internal static class TickBoxRules
{
    /// <summary>
    /// What survey platforms put between the question and the option in a column's name, the most reliable first.
    /// </summary>
    private static readonly string[] Separators = [" (choice=", " - ", "___", "/", ": ", "_", "."];

    public static Decision? TickBox(ColumnFacts column) =>
        column.Table.Questions.TryGetValue(column.Name, out string? question)
            ? new(ColumnRole.Categorical, "a tick box")
            {
                Question = question,
                Answers = column.Survey.Distinct > 1 || WriteInRules.IsNamedAsWriteIns(column) ? [] : null,
            }
            : null;

    /// <summary>
    /// Leaves out the column in which the survey platform KoboToolbox lists all ticked options, since the yes/no
    /// columns after it hold the same information.
    /// </summary>
    public static Decision? SummaryOfBoxes(ColumnFacts column)
    {
        if (!column.InExport)
            return null;
        var boxes = column
            .Table.Columns.SkipWhile(other => other.Name != column.Name)
            .Skip(1)
            .TakeWhile(other =>
                other.Name.StartsWith(column.Name, StringComparison.Ordinal)
                && other.Name.AsSpan(column.Name.Length) is ['/' or '.', ..]
            )
            .ToArray();
        return
            boxes.Length > 1
            && boxes.All(box =>
                box.Some.All(text => AnswerWords.MeaningOf(text) is AnswerMeaning.Marked or AnswerMeaning.Unmarked)
            )
            ? new(null, "repeats the columns after it", Omission.Summary)
            : null;
    }

    /// <summary>
    /// Maps the name of each tick box to its question. Tick boxes are neighbouring columns that each hold one value or
    /// a blank, and whose names contain the same question. A text field for "Other" after them counts as one more box.
    /// </summary>
    public static Dictionary<string, string> Questions(List<ColumnFacts> table)
    {
        var columns = table.FindAll(column =>
            column.Survey.Filled > 0 && column.Heading is { IsBookkeeping: false, Declared.Set: null, FoldedFrom: null }
        );

        // A box may have a text field of its own, such as Q5_2_TEXT after Q5_2, which does not end the question.
        columns = [.. columns.Where((column, j) => j == 0 || !IsTextFieldOf(column, columns[j - 1]))];
        Dictionary<string, string> questions = [];
        for (int start = 0, end; start < columns.Count; start = end)
        {
            end = start + 1;
            if (Stem(columns[start]) is not { } stem)
                continue;
            while (end < columns.Count && Stem(columns[end]) == stem)
                end++;
            if (end < columns.Count && IsOnlyOther(columns[end], columns[end - 1], stem))
                end++;
            var boxes = columns[start..end];
            if (boxes.Count < 2 || boxes.All(box => box.Survey.Filled == box.Table.Rows))
                continue;
            int shared = boxes.Min(box => box.Name.AsSpan().CommonPrefixLength(boxes[0].Name));
            string wording = boxes[0].Heading.Code is null ? stem : boxes[0].Name[..shared].TrimEnd(' ', '-');
            string question = CellText.FreeName(wording == "" ? boxes[0].Name : wording, questions.ContainsValue);
            boxes.ForEach(box => questions[box.Name] = question);
        }

        return questions;
    }

    /// <summary>
    /// Whether a column, taken alone, looks like a tick box. Only its neighbours can confirm that it is one.
    /// </summary>
    public static bool MayBeBox(ColumnFacts column) =>
        column.Survey.Filled < column.Table.Rows
        && (column.Heading.Declared.Set is { AreTickBoxes: true } || Stem(column) is not null);

    private static bool IsTextFieldOf(ColumnFacts column, ColumnFacts box) =>
        Label(column).StartsWith(Label(box), StringComparison.Ordinal) && WriteInRules.IsNamedAsWriteIns(column);

    /// <summary>
    /// Whether a column is the free-text field for "Other" in a question that has no "Other" tick box.
    /// </summary>
    private static bool IsOnlyOther(ColumnFacts column, ColumnFacts lastBox, string stem) =>
        Label(column).StartsWith(stem, StringComparison.Ordinal)
        && WriteInRules.IsNamedAsWriteIns(column)
        && !WriteIns.IsMarked(lastBox.Some[0]);

    /// <summary>
    /// The text in which to look for a column's question: its code, such as Q5_1, if it has one, since that is more
    /// reliable than its wording.
    /// </summary>
    private static string Label(ColumnFacts column) => column.Heading.Code ?? column.Heading.Typed.Trim();

    /// <summary>The question's part of a column's name, or null if the column cannot be a tick box.</summary>
    private static string? Stem(ColumnFacts column)
    {
        if (column.Survey.Distinct != 1)
            return null;
        string name = Label(column),
            tick = column.Some[0];

        // A yes/no column in which everybody said no also has a single value, but is no tick box.
        if (
            AnswerWords.MeaningOf(tick).IsNegative()
            && !column.Name.TrimEnd(']').EndsWith(tick, StringComparison.Ordinal)
        )
            return null;
        if (column.Heading.Question is { } question)
            return question;

        // Find where the option starts. The cases are "Fruit [pears]", a name that ends in the cells' text (Typeform
        // uses that text alone), "Q5a", and "Q5_1" or "Fruit - pears".
        int option = name switch
        {
            [.., ']'] => name.IndexOf('[', StringComparison.Ordinal),
            _ when name == tick || (tick.Length > 2 && name.EndsWith(tick, StringComparison.Ordinal)) =>
                name.Length - tick.Length,
            [.., >= '0' and <= '9', >= 'a' and <= 'z'] => name.Length - 1,
            _ => Separators
                .Select(separator => name.LastIndexOf(separator, StringComparison.Ordinal))
                .FirstOrDefault(at => at > 0, -1),
        };
        return option < 0 ? null : name[..option].TrimEnd(' ', '-', '_', '/', ':', '.');
    }
}
