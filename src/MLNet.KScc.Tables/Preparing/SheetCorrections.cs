using MLNet.KScc.Tables.Reading;
using static MLNet.KScc.Tables.Preparing.SheetWords;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Compares a column sheet with the plans for a file's columns, and turns each cell that differs into the option that
/// would ask for the same. A cell that agrees adds no option, and so changes neither the result nor the notices.
/// </summary>
internal sealed class SheetCorrections
{
    /// <summary>The lines that select each column. Those that name it come last, and win over patterns.</summary>
    private readonly ILookup<string, CodebookLine> _lines;

    /// <summary>The same lines by column and value. The value of a line about the whole column is empty.</summary>
    private readonly ILookup<(string Column, string Value), CodebookLine> _linesOfValues;

    /// <summary>The corrections that were made so far. Each is made once, so that planning again must end.</summary>
    private readonly HashSet<(string Column, string What)> _made = [];

    public SheetCorrections(TableSource file, ColumnOptions options)
    {
        Book = new CodebookFile(options.CodebookPath, file.Options.CancellationToken);

        // A line about a column that was folded into several gives its role to all of them, but not its values or kind.
        var selected = (
            from line in Book.Lines
            from name in file.Finder.NamesIn(line.Column)
            let isNamed = file.Finder.NamedOrNull(line.Column) == name
            let isInherited = !isNamed && file.Finder.HeadingOf(name).IsComputed
            where !isInherited || line.Value == ""
            orderby isNamed
            select (Name: name, Line: isInherited ? line with { Kind = "" } : line)
        ).ToArray();
        _lines = selected.ToLookup(one => one.Name, one => one.Line);
        _linesOfValues = selected.ToLookup(one => (one.Name, one.Line.Value), one => one.Line);
        if (_lines.Where(lines => Given(lines.Key).Role == Weight).ToArray() is [var first, var second, ..])
            throw Book.Error(
                second.Last(line => line.Role == Weight),
                $"makes {CellText.Name(second.Key)} the weight, but so is {CellText.Name(first.Key)}. Choose one."
            );
    }

    public CodebookFile Book { get; }

    /// <summary>
    /// The options for folding a file. Its missing values must be known by then, or they would enter a person's mean.
    /// </summary>
    public static ColumnOptions ForFolding(TableSource file, ColumnOptions options)
    {
        if (options.By is null || file.Fold is not null)
            return options;
        var copy = options.Copy();
        var lines = new CodebookFile(options.CodebookPath, file.Options.CancellationToken).Lines;
        foreach (var line in lines.Where(line => line.Role == Missing))
            AddMissing(copy, line.Column, [line.Value]);
        return copy;
    }

    /// <summary>The lines for a column's values.</summary>
    public IEnumerable<CodebookLine> ValuesOf(string column) => _lines[column].Where(line => line.Value != "");

    /// <summary>What the user filled in for a column, or for one of its values. Our own guesses are left out.</summary>
    public CodebookLine Given(string column, string value = "")
    {
        var lines = _linesOfValues[(column, value)];
        string Last(Func<CodebookLine, string> cell) => lines.Select(cell).LastOrDefault(text => text != "", "");
        return new(column, value) { Role = Last(line => line.GivenRole), Kind = Last(line => line.GivenKind) };
    }

    /// <summary>The options with which to plan the columns again, or null if the plans obey the sheet.</summary>
    public ColumnOptions? Correct(ColumnPlan[] plans, ColumnWishes wishes)
    {
        var options = wishes.Options.Copy();
        int madeEarlier = _made.Count;
        foreach (var plan in plans.Where(plan => _lines.Contains(plan.Name)))
        {
            // A new role or missing value may change the guess of the kind, so the kind waits for the next plan.
            int made = _made.Count;
            CorrectRole(plan, wishes, options);
            CorrectMissingValues(plan, options);
            if (_made.Count == made && plan.Decision is not null && !wishes.Roles.ContainsKey(plan.Name))
                CorrectKind(plan, wishes, options);
        }

        return _made.Count > madeEarlier ? options : null;
    }

    private static void AddMissing(ColumnOptions options, string column, string[] values) =>
        options.ColumnMissingValues[column] = options.ColumnMissingValues.TryGetValue(column, out string[]? earlier)
            ? [.. earlier.Union(values)]
            : values;

    /// <summary>A value as the column's cells are compared. In an SPSS or Stata file, a code means its label.</summary>
    private static string KeyOf(ColumnPlan plan, string value) =>
        plan.Facts!.Survey.Rules.Normalising.Normalise(plan.Heading.Declared.LabelOf(value) ?? value);

    /// <summary>The order that the file's codes give a column's labels, or that its bands have, if any.</summary>
    private static string[] NaturalOrder(ColumnPlan plan)
    {
        string[] labels = [.. plan.Heading.Declared.ValueLabels.Select(label => label.Text)];
        return labels is [] ? plan.Facts!.Format.Points : [.. labels.Intersect(plan.Facts!.Some)];
    }

    private void CorrectRole(ColumnPlan plan, ColumnWishes wishes, ColumnOptions options)
    {
        string name = plan.Name,
            role = Given(name).Role;

        // A weight that the options name replaces the sheet's, which must still not be clustered.
        if (role == Weight && wishes.Options.Weight is not null)
            role = Ignore;
        if (role == "" || role == RoleOf(plan, wishes) || wishes.Overrules(name, role) || !_made.Add((name, role)))
            return;
        if (role == Cluster)
            options.Keep = [.. options.Keep, name];
        else if (role == Describe)
            options.Describe = [.. options.Describe, name];
        else if (role == Ignore)
            options.Ignore = [.. options.Ignore, name];
        else
            options.SheetWeight = name;
    }

    private void CorrectMissingValues(ColumnPlan plan, ColumnOptions options)
    {
        if (plan.Facts is null)
            return;
        foreach (string value in ValuesOf(plan.Name).Select(line => line.Value).Distinct())
        {
            string role = Given(plan.Name, value).Role,
                key = KeyOf(plan, value);
            bool isMissing = plan.Facts.Survey.Rules.IsMissing(key);
            if (role != (isMissing ? Answer : Missing) || !_made.Add((plan.Name, $"value {key}")))
                continue;
            if (isMissing)
                options.RealValues = [.. options.RealValues, (plan.Name, key)];
            else
                AddMissing(options, plan.Name, [value]);
        }
    }

    private void CorrectKind(ColumnPlan plan, ColumnWishes wishes, ColumnOptions options)
    {
        string name = plan.Name;
        var given = Given(name);
        if (given.Role is Ignore or Weight)
            return;
        bool isRatingAlready = given.Kind == Rating && plan.Decision!.Role == ColumnRole.Ordered,
            differs = given.Kind != "" && given.Kind != KindOf(plan) && !isRatingAlready;
        var role = differs ? RoleFor(given.Kind) : ColumnRole.Ordered;
        if (role is null)
            throw Book.Error(
                _lines[name].Last(line => line.Kind == given.Kind),
                $"gives {CellText.Name(name)} the kind '{given.Kind}', which its cells do not show. Use 'categories'."
            );
        string[]? order = role == ColumnRole.Ordered && (differs || plan.IsUsed) ? OrderOf(plan, differs) : null;
        if ((!differs && order is null) || !_made.Add((name, "kind")))
            return;
        options.Roles[name] = role.Value;

        // A column with a given role is clustered even if it is demographic, and one with a given order is not searched
        // for missing values. Neither is what the sheet asked for.
        if (plan.Column.IsDescribed && !wishes.Describes(name))
            options.Describe = [.. options.Describe, name];
        if (order is null)
            return;
        options.Orders[name] = order;
        AddMissing(options, name, wishes.OwnMissing(name));
    }

    /// <summary>
    /// All of a column's values from low to high, by their places. It is null if the sheet has no new order to give,
    /// or if it gives no places for numbers, which are then ordered by value.
    /// </summary>
    /// <param name="plan">The column.</param>
    /// <param name="isNewKind">Whether the sheet makes the column ordered, so that even our guess is needed.</param>
    private string[]? OrderOf(ColumnPlan plan, bool isNewKind)
    {
        var survey = plan.Facts!.Survey;
        string Key(string value) => KeyOf(plan, value);
        var lines = ValuesOf(plan.Name).Where(line => !survey.Rules.IsMissing(Key(line.Value))).ToArray();
        var placed = lines
            .GroupBy(line => Key(line.Value), (_, same) => same.LastOrDefault(one => one.HasGivenPlace, same.Last()))
            .Where(line => line.Place != "")
            .OrderBy(line => CellText.TryParse(line.Place, out double place) ? place : 0)
            .ToArray();
        if (placed.GroupBy(line => line.Place).FirstOrDefault(same => same.Count() > 1) is { } tie)
            throw Book.Error(tie.Last(), $"repeats the place {tie.Key} of line {tie.First().Number}.");
        string[] guessed = PointsOf(plan),
            points = [.. placed.Select(line => plan.Heading.Declared.LabelOf(line.Value) ?? line.Value)];
        if (points is [])
            points = guessed is [] ? NaturalOrder(plan) : guessed;
        IEnumerable<string> InUse(string[] scale) => scale.Select(Key).Intersect(survey.Normalised);
        bool isMoved = lines.Any(line => line.HasGivenPlace) && !InUse(points).SequenceEqual(InUse(guessed));
        if (!(isNewKind || (isMoved && placed.Length > 0)) || (points is [] && plan.Facts.Reading.Faults is []))
            return null;

        // An order must list every value. One such as "Don't know" goes last, where it is not taken for a point.
        string[] others = [.. survey.Categories().Select(value => value.Text).ExceptBy(points.Select(Key), Key)];
        bool IsOffScale(string value) =>
            lines
                .Where(line => Key(line.Value) == Key(value) && line.Label != "")
                .Select(line => line.Label)
                .Append(value)
                .Any(words => AnswerWords.MeaningOf(words).MayBeOffScale());
        return Array.Find(others, value => !IsOffScale(value)) is { } stray
            ? throw Book.Error(
                placed.FirstOrDefault(_lines[plan.Name].Last()),
                $"puts {CellText.Name(plan.Name)} in order, but its value {CellText.Quote(stray)} has no place. "
                    + $"Give it one, or the role '{Missing}'."
            )
            : [.. points, .. others];
    }
}
