using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Reads a file's columns, and stores each as its plan says.</summary>
internal static class Preparation
{
    public static PreparedTable ForTraining(TableSource file, ColumnOptions options) =>
        ForTraining(file, options, new SheetCorrections(file, options), hasAnswer: null);

    /// <param name="file">The file.</param>
    /// <param name="options">The user's wishes, and the corrections that the column sheet has made so far.</param>
    /// <param name="sheet">The column sheet.</param>
    /// <param name="hasAnswer">In a later reading, which rows had a value in a clustered column.</param>
    private static PreparedTable ForTraining(
        TableSource file,
        ColumnOptions options,
        SheetCorrections sheet,
        bool[]? hasAnswer
    )
    {
        var wishes = new ColumnWishes(file, options);

        // To save memory, a column with very many distinct values may be read as only a sample, provided that the rules
        // are free to leave it out. This is never done for a survey platform's export, whose rules need every cell.
        bool MayLeaveOut(string name) =>
            file.Platform is null
            && !wishes.IsLabelOrWeight(name)
            && !wishes.Keeps(name)
            && !wishes.Tests(name)
            && !wishes.Roles.ContainsKey(name)
            && !file.Finder.HeadingOf(name).Declared.IsList;
        var loaded = new LoadedColumns(
            file,
            file.Headings.Select(heading => heading.Name).Where(wishes.Needs),
            wishes.Rules,
            wishes.OwnMissing,
            wishes.Where,
            MayLeaveOut,
            hasAnswer
        );

        // How a column is read must not depend on which other columns the user chose. So read the unchosen columns too
        // if they could confirm that a chosen one is a tick box, or that one of its values means "no answer".
        ColumnFacts[] chosen =
        [
            .. loaded.Facts(name => wishes.Exclusion(name) is null && !loaded.LeftOut.ContainsKey(name)),
        ];
        if (
            !file.Headings.All(heading => wishes.Needs(heading.Name))
            && (chosen.Any(TickBoxRules.MayBeBox) || (wishes.DetectsMissingValues && NonAnswers.HaveUnproven(chosen)))
        )
            loaded.ReadTheRest(MayLeaveOut);
        if (loaded.Rows == 0)
            throw new InvalidDataException("The file has a header, but no rows of data.");
        if (loaded.WantedCount == 0)
            throw new ArgumentException($"No row has {string.Join<RowCondition>(" and ", wishes.Where)}.");
        var (plans, nonAnswers) = Plan(file, loaded, wishes);
        if (sheet.Correct(plans, wishes) is { } corrected)
            return ForTraining(file, corrected, sheet, hasAnswer: null);
        plans = Finish(plans, nonAnswers, file, loaded, wishes);
        var clustered = Array.FindAll(plans, plan => plan.Column.Role is not null);

        // Rows that the fit will leave out must not decide what a column is, and need no weight. The fit may keep
        // them if a blank could mean "no" in every column. A constant and a fold's count of rows are no answers.
        bool BlankMayMeanNo(ColumnPlan plan) =>
            loaded[plan.Name].Distinct < 2 || plan.AsBox is not null || plan.Column.Role == ColumnRole.Multi;
        bool IsAsked(ColumnPlan plan) =>
            loaded[plan.Name].Filled < loaded.WantedCount
            || (loaded[plan.Name].Distinct > 1 && (file.Fold is null || plan.Name != ResultNames.FoldCount));
        var asked = Array.FindAll(clustered, IsAsked);
        if (
            options.SkipsUnanswered
            && !asked.All(BlankMayMeanNo)
            && loaded.RowsWithValues([.. asked.Select(plan => plan.Name)]) is { } answered
        )
            return ForTraining(file, options, sheet, answered);
        var stored = Store(plans, loaded, wishes);
        var described = Array.FindAll(plans, plan => plan.Column.IsDescribed);
        if (clustered.Length == 0)
        {
            var reasons = plans.Take(20).Select(plan => $"{loaded.Notes.Names.Of(plan.Name)} ({plan.Column.Reason})");
            throw new InvalidDataException($"No column is left to cluster by: {string.Join(", ", reasons)}.");
        }

        string output = OutputName(stored);
        var codebook = new Codebook(file, sheet.Book, loaded.Notes);
        codebook.NoteUnusedWords(plans, loaded);
        var questions = codebook.Of(
            plans.Where(plan => plan.IsUsed || plan.AsBox is not null).Select(plan => plan.Name)
        );
        var read = stored.Where(one =>
            one.Use is not (ColumnUse.Label or ColumnUse.Described) || wishes.Tests(one.Name)
        );
        var graded = stored.Where(one => one.Reading is not null && loaded.HasWordsForNumbers(loaded[one.Name]));
        var variables = SourceVariables.Of(file, read.Select(one => one.Name), [.. graded.Select(one => one.Name)]);
        return new PreparedTable(stored)
        {
            Notices = loaded.Notes.ToArray(),
            FeaturizerOptions = () =>
            {
                var features = FeaturizerPlan.Options(clustered, plans, wishes, output, questions);
                features.Variables = variables;
                return features;
            },
            RowCount = loaded.Rows,
            Columns = [.. plans.Select(plan => plan.Column)],
            DescribedOptions = described is []
                ? null
                : () => FeaturizerPlan.Options(described, plans, wishes, output, questions),
            SampledFrom = file.SampledFrom,
            ExcludedRowCount = loaded.ExcludedCount,
        };
    }

    public static TableInspection ForInspection(TableSource file, ColumnOptions options) =>
        ForInspection(file, options.Copy(), new SheetCorrections(file, options));

    private static TableInspection ForInspection(TableSource file, ColumnOptions options, SheetCorrections sheet)
    {
        var wishes = new ColumnWishes(file, options);
        var loaded = new LoadedColumns(
            file,
            file.Headings.Select(heading => heading.Name),
            wishes.Rules,
            wishes.OwnMissing,
            wishes.Where
        );
        var (decided, nonAnswers) = Plan(file, loaded, wishes);
        if (sheet.Correct(decided, wishes) is { } corrected)
            return ForInspection(file, corrected, sheet);
        var plans = Finish(decided, nonAnswers, file, loaded, wishes);

        // Storing the columns checks their cells, and adds notes.
        Store(plans, loaded, wishes);
        var codebook = new Codebook(file, sheet.Book, loaded.Notes);
        var columns = Array.ConvertAll(plans, plan =>
            ColumnSummary.Of(plan, codebook[plan.Name], loaded[plan.Name], plan.Heading.Declared, loaded.WantedCount)
        );
        CodebookLine[] SheetLines()
        {
            var autoWishes = new ColumnWishes(file, Recommended(options, decided));
            var auto = options.DescribeDerived == true ? decided : Plan(file, loaded, autoWishes).Plans;
            var template = new SheetTemplate(wishes, autoWishes, sheet);
            var autoPlans = auto.ToLookup(plan => plan.Name);
            return
            [
                .. decided.SelectMany(
                    (plan, j) => template.Lines(columns[j], plan, autoPlans[plan.Name].FirstOrDefault(plan))
                ),
            ];
        }

        return new TableInspection
        {
            Notices = loaded.Notes.ToArray(),
            RowCount = loaded.WantedCount,
            Platform = file.Platform?.Name,
            Columns = [.. columns],
            SheetLines = new(SheetLines),
        };
    }

    public static PreparedTable ForScoring(
        TableSource file,
        CategoricalToKeyTransformer featurizer,
        string? weight = null,
        bool needsWeight = false
    )
    {
        var columns = new ScoringColumns(file, featurizer, weight, needsWeight);
        return new PreparedTable(columns.Stored)
        {
            Notices = columns.Loaded.Notes.ToArray(),
            FeaturizerOptions = () =>
            {
                var options = featurizer.GetOptions();
                options.OutputColumnName = OutputName(columns.Stored);
                return options;
            },
            RowCount = columns.Loaded.Rows,
            ExcludedRowCount = columns.Loaded.ExcludedCount,
            Columns =
            [
                .. featurizer.Columns.Select(column => new TableColumn
                {
                    Name = column.Name,
                    Role = column.Role,
                    Explanation = "as in the model",
                }),
            ],
        };
    }

    /// <summary>The options with the recommended settings, where the user has not chosen others.</summary>
    private static ColumnOptions Recommended(ColumnOptions options, ColumnPlan[] plans)
    {
        var copy = options.Copy();
        copy.DescribeDemographics ??= true;
        copy.DescribeDerived ??= true;
        copy.DetectMissingValues ??= true;
        copy.IsAuto = true;
        copy.UseDeclaredWeight ??= !plans.Any(plan => plan.IsUsed && plan.Heading.Declared.IsWeight);
        return copy;
    }

    private static (ColumnPlan[] Plans, Dictionary<string, string[]> NonAnswers) Plan(
        TableSource file,
        LoadedColumns loaded,
        ColumnWishes wishes
    )
    {
        RowNotes.AddConditions(wishes, loaded);
        var nonAnswers = NonAnswerNotes.FindAndApply(loaded, wishes);
        return (Array.FindAll(ColumnPlan.For(file, loaded, wishes, nonAnswers), plan => !plan.IsMargin), nonAnswers);
    }

    /// <summary>Finishes plans that the column sheet agrees with, and adds the notices on them.</summary>
    private static ColumnPlan[] Finish(
        ColumnPlan[] plans,
        Dictionary<string, string[]> nonAnswers,
        TableSource file,
        LoadedColumns loaded,
        ColumnWishes wishes
    )
    {
        if (wishes.Options.RelativeRatings)
            plans = ColumnPlan.WithRelativeRatings(plans, file);
        if (wishes is { Options.SheetWeight: { } weight, TookDeclaredWeight: false })
            loaded.Notes.Add(
                NoticeKind.DeclaredWeight,
                $"Weighted the rows by {loaded.Notes.Names.Of(weight)}, as the column sheet says, scaled as survey "
                    + "weights. If they are counts of rows, name the weight.",
                [weight],
                FlagName.Weight.With(loaded.Notes.InFlag(weight))
            );
        if (file.Fold is null)
            RowNotes.AddSeveralRows(plans, loaded.Notes);
        PlanNotes.Add(plans, file.Platform?.Name, loaded.Notes);
        NonAnswerNotes.Add(plans, nonAnswers, wishes, loaded.Notes);
        return plans;
    }

    private static StoredColumn[] Store(ColumnPlan[] plans, LoadedColumns loaded, ColumnWishes wishes) =>
        [.. plans.Select(plan => Store(plan, loaded, wishes)).OfType<StoredColumn>()];

    /// <summary>
    /// Stores one column as text or numbers, according to its plan. Returns null if the column is not needed.
    /// </summary>
    private static StoredColumn? Store(ColumnPlan plan, LoadedColumns loaded, ColumnWishes wishes)
    {
        string name = plan.Name;
        if (name == wishes.Weight)
            return loaded.AsWeights(loaded[name], wishes.TookDeclaredWeight) with { Use = ColumnUse.Weight };
        var use = plan.Column.IsDescribed ? ColumnUse.Described : ColumnUse.Clustered;
        var stored = plan switch
        {
            _ when name == wishes.Label => loaded.AsLabels(loaded[name]) with { Use = ColumnUse.Label },
            { IsUsed: false, AsBox: null } when !wishes.Tests(name) => null,
            { IsUsed: false } => StoredColumn.AsTyped(loaded[name], name) with { Use = ColumnUse.Tested },
            { Decision.Role: ColumnRole.Numeric } => loaded.AsNumbers(
                loaded[name],
                name,
                strict: wishes.Roles.ContainsKey(name)
                    && !(wishes.Cuts.ContainsKey(name) && plan.Facts?.HoldsNumbers == true)
            ) with
            {
                Use = use,
            },
            { Decision.IsList: true } => loaded.AsLists(loaded[name], name) with
            {
                Use = use,
            },
            { Decision.Answers: not null } => StoredColumn.AsTyped(loaded[name], name) with { Use = use },
            _ => loaded.AsCategories(loaded[name], name, plan.Decision!.PoolsMarked) with { Use = use },
        };
        stored = plan.DerivedFrom is [] ? stored : stored! with { DerivedFrom = plan.DerivedFrom };
        return wishes.Tests(name) ? stored!.AsText() : stored;
    }

    private static string OutputName(StoredColumn[] stored) =>
        CellText.FreeName("Features", name => stored.Any(column => column.Name == name));
}
