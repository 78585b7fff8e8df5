using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Acts on the codes and words that mean "no answer", and tells the user of them.</summary>
internal static class NonAnswerNotes
{
    /// <summary>
    /// A message names at most this many values or columns, and suggests at most this many command-line flags.
    /// </summary>
    private const int MaxListed = 4;

    /// <summary>Finds the <see cref="NonAnswers"/> and, if the user wishes it, makes them missing values.</summary>
    public static Dictionary<string, string[]> FindAndApply(LoadedColumns loaded, ColumnWishes wishes)
    {
        // When non-answers become missing values, all columns that were read count as evidence, even those that the
        // user left out. Otherwise the choice of columns would change how the chosen ones are read.
        var found = NonAnswers.In([
            .. loaded
                .Facts(name =>
                    wishes.DetectsMissingValues ? !wishes.IsLabelOrWeight(name) : wishes.Exclusion(name) is null
                )
                .Where(column => column.Heading is { IsBookkeeping: false, IsAmount: false })
                .Where(column => !loaded.LeftOut.ContainsKey(column.Name) && !wishes.Orders.ContainsKey(column.Name)),
        ]);
        found = (
            from column in found
            from text in column.Value
            where !wishes.IsRealValue(column.Key, text)
            group text by column.Key
        ).ToDictionary(column => column.Key, column => column.ToArray());
        foreach (var (name, texts) in wishes.DetectsMissingValues ? found : [])
        {
            wishes.AddMissing(name, texts);
            loaded[name] = loaded[name].Without(texts);
        }

        return found;
    }

    /// <summary>Makes a single notice that covers the non-answers of all the given columns.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="found">Each column's non-answers.</param>
    /// <param name="areMissing">Whether they were taken as missing.</param>
    /// <param name="names">Shortens the columns' names.</param>
    /// <param name="remedy">The flags that would make them missing, if they are not.</param>
    public static KSccNotice Notice(
        string[] columns,
        Dictionary<string, string[]> found,
        bool areMissing,
        NameList names,
        Remedy remedy
    )
    {
        string[] texts = [.. columns.SelectMany(name => found[name]).Distinct()];
        string values =
            string.Join(", ", texts.Take(MaxListed).Select(text => CellText.Quote(text)))
            + (texts.Length > MaxListed ? $" and {texts.Length - MaxListed} more" : "");
        string places = $"{columns.Length} column(s): {names.Of(columns)}";
        return new(
            NoticeKind.NonAnswers,
            areMissing
                ? $"Took {values} as missing, not as answers, in {places}. If they are answers, list the missing values yourself."
                : $"Read {values} as answers in {places}. If that means no answer, set it as a missing value.",
            columns,
            areMissing ? FlagName.MissingValues.With(string.Join(',', new ColumnOptions().MissingValues)) : remedy
        );
    }

    public static void Add(ColumnPlan[] plans, Dictionary<string, string[]> found, ColumnWishes wishes, NoteList notes)
    {
        var used = Array.FindAll(plans, plan => plan.IsUsed);
        string[] columns = [.. used.Select(plan => plan.Name).Where(found.ContainsKey)];
        Remedy Flags(IEnumerable<(string Column, IEnumerable<string> Texts)> lists) =>
            Remedy.All(
                from list in lists.Take(MaxListed)
                select FlagName.MissingValues.With($"{notes.InFlag(list.Column)}={string.Join(',', list.Texts)}")
            );
        if (columns.Length > 0)
        {
            var remedy =
                columns.Length <= MaxListed
                    ? Flags(columns.Select(name => (name, found[name].AsEnumerable())))
                    : FlagName.Auto;
            notes.Add(Notice(columns, found, wishes.DetectsMissingValues, notes.Names, remedy));
        }

        // A suspicious value that no other column confirms may be a real answer, so it gets a notice and is never taken
        // as missing automatically.
        (string Column, IEnumerable<string> Texts)[] single =
        [
            .. from plan in used
            let texts = plan
                .Column.LikelyMissingValues.Union(
                    plan.Decision!.Role == ColumnRole.Numeric ? [] : NonAnswers.DoubtfulWords(plan.Facts!)
                )
                .Except(found.GetValueOrDefault(plan.Name, []))
                .Where(text => !wishes.IsRealValue(plan.Name, text))
                .ToArray()
            where texts.Length > 0
            select (plan.Name, texts.AsEnumerable()),
        ];
        if (single is [])
            return;
        var some = single
            .Take(MaxListed)
            .Select(one => $"{notes.Names.Of(one.Column)} has {string.Join(" and ", one.Texts)}");
        notes.Add(
            NoticeKind.MissingCodes,
            $"Unlike its other values, column {string.Join(", ", some)}"
                + (single.Length > MaxListed ? $", and {single.Length - MaxListed} more columns have such codes" : "")
                + ". If that means no answer, set it as a missing value.",
            single.Select(one => one.Column),
            Flags(single)
        );
    }
}
