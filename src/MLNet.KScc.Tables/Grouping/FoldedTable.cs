using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;
using static System.FormattableString;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>Folds a file with several rows for each person into a table in memory that has one.</summary>
internal static class FoldedTable
{
    /// <summary>How many people a thread reads at a time.</summary>
    private const int PartRows = 16_384;

    /// <summary>
    /// The file folded as the options ask, or the file itself if they do not or it is folded already.
    /// </summary>
    public static TableSource For(TableSource file, ColumnOptions options)
    {
        if (options is { By: null, Pivot: not null })
            throw new ArgumentException("A pivot needs the column that names the person.").WithRemedy(FlagName.By);
        if (options.By is null || file.Fold is not null)
            return file;
        var planner = new FoldPlanner(file, options);
        var (plan, pass) = planner.Run();
        return file.LastFolded = Build(file, plan, pass, plan.ToRowFold(), planner);
    }

    /// <summary>
    /// The file folded by a model's recipe. It is the file itself if there is no recipe, or if it has folded columns
    /// in place of their sources, as the rows that <c>kscc</c> wrote have.
    /// </summary>
    public static TableSource Repeat(TableSource file, string? recipe)
    {
        if (recipe is null || file.Fold is not null)
            return file;
        if (file.LastFolded is { } last && last.Fold!.Recipe == recipe)
            return last;
        var plan = FoldPlan.Parse(recipe);
        bool Has(string? name) => name is not null && file.Finder.NamedOrNull(name) is not null;
        string?[] needed = [plan.By, plan.Question, plan.Answer, .. plan.Where.Select(condition => condition.Column)];
        var made = Array.FindAll(plan.Steps, step => step.Name != step.Column);
        bool hasSources =
            needed.All(name => name is null || Has(name))
            && made.Any(step => step.Rule != FoldRule.Count && Has(step.Column));
        if (made.Any(step => Has(step.Name)) && !hasSources)
            return file;
        if (needed.FirstOrDefault(name => name is not null && !Has(name)) is { } lacking)
            throw new InvalidDataException(
                $"The model folds the rows by {CellText.Name(plan.By)}, but the file has no column {CellText.Name(lacking)}."
            );

        // A column that the model does not read may be missing.
        var steps = plan.Steps.Where(step => Has(step.Column)).ToLookup(step => step.Column);
        plan = plan with
        {
            Sources = plan.Sources.Where(source => steps.Contains(source.Key)).ToDictionary(),
            Steps = [.. plan.Steps.Where(step => steps.Contains(step.Column))],
        };
        var pass = new FoldPass(file, plan, name =>
            new(
                plan.Sources[name],
                plan.Normalising,
                steps[name].Where(step => step.Rule == FoldRule.Has).Select(step => step.Value),
                mayForget: steps[name].All(step => step.Rule != FoldRule.First)
            )
        );
        return file.LastFolded = Build(file, plan, pass, new RowFold(plan.By, recipe));
    }

    /// <summary>
    /// The table whose rows some scored rows are: the file, or what their featurizer's recipe folds it into.
    /// </summary>
    public static TableSource Behind(TableSource file, IDataView scored)
    {
        ReadOnlyMemory<char> recipe = default;
        foreach (
            var column in scored.Schema.Where(one =>
                one.Annotations.Schema.GetColumnOrNull(ResultNames.FoldRecipe) is not null
            )
        )
            column.Annotations.GetValue(ResultNames.FoldRecipe, ref recipe);
        return Repeat(file, recipe.IsEmpty ? null : recipe.ToString());
    }

    private static TableSource Build(
        TableSource file,
        FoldPlan plan,
        FoldPass pass,
        RowFold fold,
        FoldPlanner? planner = null
    )
    {
        Heading Own(string name) => file.Headings[file.Schema[file.Finder.Named(name)].Index];
        Heading Of(FoldStep step) =>
            step.Rule switch
            {
                FoldRule.First => Own(step.Column),
                FoldRule.Tested => Own(step.Column) with { Purpose = pass.Varies(step.Column) ? "where" : null },
                _ => new(step.Name)
                {
                    Name = step.Name,
                    PlainName = step.Name,
                    FoldedFrom = step.Rule == FoldRule.Count ? null : Own(step.Column).Name,
                    IsAmount = step.Rule is FoldRule.Mean or FoldRule.Count,
                    IsYesOrNo = step.Rule == FoldRule.Has,
                    Declared = step.Rule is FoldRule.Answer or FoldRule.MeanAnswer
                        ? Own(step.Column).Declared
                        : Declaration.None,
                },
            };
        Heading[] headings = [Own(plan.By) with { Purpose = "folded by" }, .. plan.Steps.Select(Of)];
        HashSet<string?> kept = [.. headings.Select(heading => heading.FoldedFrom ?? heading.Name)];
        var dropped = Array.FindAll(file.Headings, heading => !kept.Contains(heading.Name));

        Func<int, string>[] cells = [person => pass.Ids[person], .. plan.Steps.Select(pass.Cells)];
        int people = pass.Ids.Count;
        var records = new RecordSource(() => new People(cells, 0, people))
        {
            Parts = _ =>
                [
                    .. from part in Enumerable.Range(0, (people + PartRows - 1) / PartRows)
                    let first = part * PartRows
                    select new RecordPart(_ => new People(cells, first, Math.Min(PartRows, people - first)), null, 0),
                ],
            LineWord = "folded row",
            StoresNumbers = true,
        };
        return new TableSource(
            file,
            records,
            headings,
            dropped,
            fold,
            [.. planner?.Notices ?? [], Notice(file, plan, pass)]
        )
        {
            Conditions = planner?.Conditions ?? [],
        };
    }

    private static KSccNotice Notice(TableSource file, FoldPlan plan, FoldPass pass)
    {
        var names = new NameList(file.Headings.Select(heading => heading.Name));
        string Sentence(IEnumerable<string> columns, Func<string, string> words) =>
            columns.Distinct().Select(file.Finder.Named).ToArray() is [_, ..] some ? " " + words(names.Of(some)) : "";
        IEnumerable<string> With(FoldRule rule) =>
            plan.Steps.Where(step => step.Rule == rule).Select(step => step.Column);
        var unused = plan.Sources.Keys.Except(plan.Steps.Select(step => step.Column));
        int alike = pass.Ids.Count - pass.Ids.Distinct(StringComparer.OrdinalIgnoreCase).Count();
        string message =
            Invariant(
                $"Folded {pass.Rows:N0} rows into {pass.Ids.Count:N0}, one for each {names.Of(file.Finder.Named(plan.By))}."
            )
            + Sentence(With(FoldRule.Has), some => $"Each common value of {some} became a yes/no column.")
            + Sentence(With(FoldRule.Mean), some => $"Took the mean of {some}.")
            + Sentence(
                With(FoldRule.Mean)
                    .Where(name => pass.Columns[name].Cells is var cells && cells.Numbers < cells.Filled),
                some => $"Text among the numbers of {some} was passed over."
            )
            + Sentence(With(FoldRule.First).Where(name => pass.Columns[name].Varying > 0), some =>
                $"Took the first value of {some}, which differs between the rows of a few."
            )
            + Sentence(unused, some => $"Dropped {some}, whose values differ from row to row.")
            + (
                pass.Pivot?.Joined > 0
                    ? Invariant(
                        $" {pass.Pivot.Joined:N0} further answer(s) to a question were joined into lists, or averaged if they are amounts."
                    )
                    : ""
            )
            + (alike > 0 ? Invariant($" {alike:N0} id(s) differ from another only in case, and were kept apart.") : "")
            + (pass.Anonymous > 0 ? Invariant($" Passed over {pass.Anonymous:N0} row(s) without an id.") : "");
        bool AsksEveryoneOnce(PersonCells cells) =>
            cells.Values.Count() > 2
            && cells.Values.All(value => value.People >= 0.8 * pass.Ids.Count && value.Rows <= 1.05 * value.People);
        return
            With(FoldRule.Has).Distinct().FirstOrDefault(name => AsksEveryoneOnce(pass.Columns[name])) is { } questions
            ? new(
                NoticeKind.FoldedRows,
                $"{message} Nearly all have each value of {names.Of(file.Finder.Named(questions))} once. If those are questions, name the column of their answers.",
                [plan.By, questions],
                FlagName.Pivot.With($"{questions}=ANSWER")
            )
            : new(NoticeKind.FoldedRows, message, [plan.By]);
    }

    /// <summary>The folded rows of some consecutive people.</summary>
    private sealed class People(Func<int, string>[] cells, int first, int count) : Records
    {
        public override int Count => cells.Length;

        public override ReadOnlySpan<char> this[int cell] => cells[cell](first + (int)Line - 1);

        public override bool Read() => ++Line <= count;

        public override void Dispose() { }
    }
}
