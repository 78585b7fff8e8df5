using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Folds a file with several rows for each person into an in-memory table with one row for each person.
/// </summary>
internal static class FoldedTable
{
    /// <summary>How many folded rows a thread reads at a time.</summary>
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
        return file.LastFolded = Build(file, plan, pass, plan.ToJson(), planner.Notices) with
        {
            AppliedConditions = [.. planner.AppliedConditions],
        };
    }

    /// <summary>Folds the file in the same way as the featurizer's training data was folded, if it was.</summary>
    public static TableSource For(TableSource file, CategoricalToKeyTransformer? featurizer) =>
        Repeat(file, featurizer?.Rows.Fold?.Recipe);

    /// <summary>
    /// The table whose rows match the scored rows: the file itself, or the file folded by the recipe (the saved folding
    /// plan) that the scored rows carry as an annotation.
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

    /// <summary>
    /// Folds the file by a recipe, the folding plan saved in a model. The rows stay as they are if there is no recipe,
    /// or if the file already has the folded columns instead of the original ones, as the output of <c>kscc</c> does.
    /// </summary>
    private static TableSource Repeat(TableSource file, string? recipe)
    {
        if (recipe is null || file.Fold is not null)
            return file;
        if (file.LastFolded is { } last && last.Fold!.Recipe == recipe)
            return last;
        var plan = FoldPlan.Parse(recipe);
        bool Has(string name) => file.Finder.NamedOrNull(name) is not null;
        string?[] needed = [plan.By, plan.Question, plan.Answer, .. plan.Where.Select(condition => condition.Column)];
        string? lacking = needed.OfType<string>().FirstOrDefault(name => !Has(name));
        var made = Array.FindAll(plan.Steps, step => step.Name != step.Column);
        bool hasSources = lacking is null && made.Any(step => step.Rule != FoldRule.Count && Has(step.Column));
        if (made.Any(step => Has(step.Name)) && !hasSources)
        {
            var steps = made.ToLookup(step => file.Finder.NamedOrNull(step.Name));
            return file.WithHeadings([.. file.Headings.Select(one => steps[one.Name].Aggregate(one, AsMadeBy))]);
        }

        if (lacking is not null)
            throw new InvalidDataException(
                $"The model folds the rows by {CellText.Name(plan.By)}, but the file has no column {CellText.Name(lacking)}."
            );

        // A column that the model does not read may be missing.
        plan = plan.WithSteps(Array.FindAll(plan.Steps, step => Has(step.Column)), file.Options.DecimalComma);
        return file.LastFolded = Build(file, plan, new FoldPass(file, plan), recipe, []);
    }

    private static TableSource Build(
        TableSource file,
        FoldPlan plan,
        FoldPass pass,
        string recipe,
        IEnumerable<KSccNotice> notices
    )
    {
        Heading[] headings =
        [
            file.Finder.HeadingOf(plan.By) with
            {
                Purpose = "folded by",
            },
            .. plan.Steps.Select(step => HeadingOf(step, file.Finder.HeadingOf(step.Column), plan)),
        ];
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
            StoresNumbers = file.Source.StoresNumbers,
            SuggestsDecimalComma = file.Source.SuggestsDecimalComma,
            IsFromMemory = file.Source.IsFromMemory,
            DecimalComma = plan.DecimalComma,
        };
        return file.Folded(records, headings) with
        {
            Fold = new RowFold(plan.By, recipe),
            Unfolded = (
                file.Headings,
                [plan.By, plan.Question, plan.Answer, .. plan.Where.Select(test => test.Column), .. plan.Sources.Keys]
            ),
            Notices = [.. file.Notices, .. notices, FoldNotice.Of(file, plan, pass)],
        };
    }

    /// <summary>
    /// The heading of a folded column, which says what the column is so that no later rule has to guess.
    /// </summary>
    private static Heading HeadingOf(FoldStep step, Heading source, FoldPlan plan) =>
        step.Rule switch
        {
            // A model of format version 3 keeps only one of a person's possibly different values in a filter's column,
            // so the column is marked as serving only the filter.
            FoldRule.Tested when plan.Where[0].DropsRows is null => source with { Purpose = "where" },
            FoldRule.First or FoldRule.Tested => source,
            _ => AsMadeBy(new Heading(step.Name), step) with
            {
                Name = step.Name,
                PlainName = step.Name,
                FoldedFrom = step.Rule == FoldRule.Count ? null : source.Name,
                Code = step.Rule is FoldRule.Mean or FoldRule.Has ? source.Code : null,
                Declared = step.Rule is FoldRule.Answer or FoldRule.MeanAnswer ? source.Declared : Declaration.None,
            },
        };

    /// <summary>
    /// Marks a heading with the kind of values that the step computes for its column: amounts or yes/no.
    /// </summary>
    private static Heading AsMadeBy(Heading heading, FoldStep step) =>
        heading with
        {
            IsAmount = step.Rule is FoldRule.Mean or FoldRule.Count or FoldRule.Amount,
            IsYesOrNo = step.Rule == FoldRule.Has,
            IsMeanOfAnswers = step.Rule == FoldRule.Amount,
        };

    /// <summary>The folded rows of some consecutive people.</summary>
    private sealed class People(Func<int, string>[] cells, int first, int count) : Records
    {
        public override int Count => cells.Length;

        public override ReadOnlySpan<char> this[int cell] => cells[cell](first + (int)Line - 1);

        public override bool Read() => ++Line <= count;

        public override void Dispose() { }
    }
}
