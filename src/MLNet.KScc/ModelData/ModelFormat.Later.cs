using MLNet.KScc.Data;
using MLNet.KScc.Storage;

namespace MLNet.KScc.ModelData;

// This part reads and writes the fields that format versions 2 and 3 added after those of version 1.
internal static partial class ModelFormat
{
    /// <summary>
    /// The value that is saved in place of a null statistic. It is used only for statistics that cannot be negative.
    /// </summary>
    private const double AbsentFigure = -1;

    private static void WriteIntake(PayloadWriter writer, TrainingPlan plan, Intake intake)
    {
        writer.Number(plan.MinAnswers);
        foreach (bool flag in (bool[])[plan.DiscountsRedundantColumns, plan.SurveyWeights, plan.Search.PrefersUsableK])
            writer.Flag(flag);
        foreach (int count in (int[])[intake.Rows, intake.Sparse, intake.Unanswered])
            writer.Int(count);
        writer.List(intake.Discounted, discounted =>
        {
            writer.Int((int)discounted.Kind);
            writer.List(discounted.Slots, writer.Int);
        });
    }

    private static (TrainingPlan, Intake) ReadIntake(PayloadReader reader, TrainingPlan plan, int columns)
    {
        plan = plan with
        {
            MinAnswers = reader.Number(0, 1, "the least share of answers"),
            DiscountsRedundantColumns = reader.Flag("the mark of discounting"),
            SurveyWeights = reader.Flag("the mark of survey weights"),
            Search = plan.Search with { PrefersUsableK = reader.Flag("the mark of a usable k") },
        };
        int rows = reader.Int(0, int.MaxValue, "the number of rows");
        var intake = new Intake(
            rows,
            reader.Int(0, rows, "the number of sparse rows"),
            reader.Int(0, int.MaxValue, "the number of unanswered rows"),
            reader.List(0, 2 * columns, "discounted groups", () =>
                new Redundant(
                    reader.Choice<RedundantKind>("a kind of discounting"),
                    reader.List(2, columns, "discounted columns", () => reader.Int(0, columns - 1, "a discounted column"))
                )
            )
        );
        return (plan, intake);
    }

    private static void WriteWords(PayloadWriter writer, ModelState state)
    {
        writer.List(state.SavedNotices, notice =>
        {
            writer.Text(notice.Message);
            writer.Text(notice.Kind);
            writer.List(notice.Columns, writer.Text);
            writer.Int((int)notice.Ceiling);
        });
        writer.List(state.Names, writer.Text);
        writer.List(state.Changes, writer.Text);
        writer.List(state.PreviousIds, writer.Int);
    }

    private static ModelState ReadWords(PayloadReader reader, ModelState state)
    {
        int k = state.Fitted.Clusters;
        state = state with
        {
            SavedNotices = reader.List(0, int.MaxValue, "notices", () => ReadNotice(reader)),
            Names = reader.List(0, k, "names", reader.Text),
            Changes = reader.List(0, int.MaxValue, "changes", reader.Text),
            PreviousIds = reader.List(0, k, "previous numbers", () =>
                reader.Int(0, Limits.Clusters, "a previous number")
            ),
        };
        PayloadReader.Check(
            state.Names.Length % k == 0 && state.PreviousIds.Length % k == 0,
            "only some clusters have a name or a previous number"
        );
        return state;
    }

    /// <summary>
    /// Reads one of the saved warnings about the input columns. Format version 2 saved only the message, so such a
    /// notice gets the general kind <c>NoticeKind.Columns</c>.
    /// </summary>
    private static KSccNotice ReadNotice(PayloadReader reader)
    {
        string message = reader.Text();
        if (reader.Version <= 2)
            return new(NoticeKind.Columns, message);
        return new(reader.Text(), message, reader.List(0, int.MaxValue, "a notice's columns", reader.Text))
        {
            Ceiling = reader.Version >= 4 ? reader.Choice<Trust>("a notice's ceiling") : Trust.Firm,
        };
    }

    private static void WriteColumnFacts(PayloadWriter writer, ModelState state)
    {
        foreach (var column in state.Columns)
        {
            writer.Text(column.Source);
            writer.Int((int)column.Use);
            if (column.Use == SlotUse.Part)
                writer.Text(column.Joint!);
            writer.List(column.Grades, grade =>
            {
                writer.Number(grade.Over);
                writer.Number(grade.UpTo);
            });
            writer.Format(column.Format);
        }

        writer.List(state.Plan.ColumnWeights, weight =>
        {
            writer.Text(weight.Key);
            writer.Number(weight.Value);
        });
        writer.Flag(state.Intake.Screener is not null);
        if (state.Intake.Screener is { } screener)
        {
            writer.Text(screener.Column);
            writer.Text(screener.Condition);
        }
    }

    private static ModelState ReadColumnFacts(PayloadReader reader, ModelState state)
    {
        double Bound() => reader.Number(double.NegativeInfinity, double.PositiveInfinity, "the end of a grade");
        var columns = Array.ConvertAll(state.Columns, column =>
        {
            column = column with { Source = reader.Name(), Use = reader.Choice<SlotUse>("a column's use") };
            return column with
            {
                Joint = column.Use == SlotUse.Part ? reader.Name() : null,
                Grades = reader.List(0, column.Categories.Length, "grades", () => new Grade(Bound(), Bound())),
                Format = reader.Version >= 4 ? reader.Format() : column.Format,
            };
        });
        PayloadReader.Check(
            columns.All(part => part.Joint is null || columns.Any(joint => joint.Name == part.Joint)),
            "a joint column is missing"
        );
        var weights = reader.List(0, 2 * columns.Length, "column weights", () =>
            (Name: reader.Name(), Weight: ReadWeight(reader))
        );
        PayloadReader.CheckDistinct([.. weights.Select(weight => weight.Name)], "a column's weight");
        var screener = reader.Flag("the mark of a screener") ? new Screener(reader.Name(), reader.Text()) : null;
        return state with
        {
            Columns = columns,
            Plan = state.Plan with { ColumnWeights = weights.ToDictionary() },
            Intake = state.Intake with { Screener = screener },
        };
    }

    private static void WriteStandings(PayloadWriter writer, ModelState state)
    {
        writer.Flag(state.Plan.Search.LeastSize is not null);
        if (state.Plan.Search.LeastSize is { } size)
            writer.Number(size);
        foreach (var candidate in state.Candidates)
        {
            writer.Int((int)candidate.Standing);
            if (candidate.Replication is { } replication)
            {
                writer.Number(replication.Agreement);
                writer.Number(replication.Gain);
                writer.Number(replication.Weakest);
            }
        }
    }

    private static ModelState ReadStandings(PayloadReader reader, ModelState state)
    {
        double? size = reader.Flag("the mark of a least size")
            ? reader.Number(0, Limits.TotalWeight, "a least size")
            : null;
        CandidateFigures WithStanding(CandidateFigures figures) =>
            figures with
            {
                Standing = reader.Choice<Standing>("a candidate's standing"),
                Replication = state.Kind is ShrunkenFit
                    ? new(
                        figures.Clusters,
                        reader.Number(-1, 1 + 1e-6, "a replicability"),
                        reader.Number(-1e300, 1e300, "a gain"),
                        reader.Number(0, 1 + 1e-6, "a cluster's match")
                    )
                    : null,
            };
        return state with
        {
            Plan = state.Plan with { Search = state.Plan.Search with { LeastSize = size } },
            Candidates = Array.ConvertAll(state.Candidates, one => new KSccCandidate(WithStanding(one.Figures))),
        };
    }

    private static void WriteQuestions(PayloadWriter writer, ModelState state)
    {
        writer.List(state.Intake.Answers.Questions, writer.Int);
        writer.Int(state.Intake.Answers.Least);
        writer.List(state.Intake.Answers.Items, item => writer.List(item, writer.Int));
        writer.List(state.Questions, question =>
        {
            foreach (string? text in (string?[])[question.Column, question.Stem, question.Item, question.Label])
                writer.Text(text ?? "");
            writer.List(question.Answers, answer =>
            {
                writer.Text(answer.Value);
                writer.Text(answer.Words);
            });
        });
    }

    private static ModelState ReadQuestions(PayloadReader reader, ModelState state)
    {
        int columns = state.Columns.Length;
        int[] Counted(int least) =>
            reader.List(least, columns, "counted columns", () => reader.Int(0, columns - 1, "a counted column"));
        int[] questions = Counted(0);
        var rule = new AnswerRule(questions, reader.Int(0, questions.Length, "the least number of answers"))
        {
            Items = reader.Version >= 4 ? reader.List(0, columns, "counted variables", () => Counted(1)) : [],
        };
        (string, string)[] Answers() => reader.List(0, int.MaxValue, "answers", () => (reader.Text(), reader.Text()));
        return state with
        {
            Intake = state.Intake with { Answers = rule },
            Questions = reader.List(0, int.MaxValue, "questions", () => QuestionNotes.Read(reader.Text, Answers)),
        };
    }

    private static void WriteFits(PayloadWriter writer, ModelState state)
    {
        writer.Int((int)state.Plan.Search.Criterion);
        foreach (var fit in state.Candidates.Select(candidate => candidate.Fit).OfType<KSccLikelihoodFit>())
        {
            writer.Number(fit.LogLikelihood);
            writer.Number(fit.Entropy);
            writer.Int(fit.StartsAtBest);
            writer.Flag(fit.Converged);
            writer.Number(fit.Rows);
            foreach (double? figure in (double?[])[fit.SmallestShare, fit.G2, fit.BootstrapP])
                writer.Number(figure ?? AbsentFigure);
        }

        if (state.Kind is MaximumLikelihoodFit)
            writer.Int(state.Plan.BootstrapDraws);
    }

    /// <summary>
    /// Reads the criterion for choosing k, and returns the plan with it set. For a fit by maximum likelihood, it also
    /// reads the likelihood statistics of each k into the elements of <paramref name="candidates"/>.
    /// </summary>
    private static TrainingPlan ReadFits(
        PayloadReader reader,
        TrainingPlan plan,
        CandidateFigures[] candidates,
        ClusterTable members
    )
    {
        var criterion = reader.Choice<Criterion>("the criterion");
        plan = plan with { Search = plan.Search with { Criterion = criterion } };
        PayloadReader.Check(
            criterion == plan.UnsplitKind.Criterion.GetValueOrDefault()
                && (reader.Version > 2 || plan.Kind is not ShrunkenFit)
                && plan is not { Kind: SplitFit, UnsplitKind: MaximumLikelihoodFit },
            "its criterion is not one of its method"
        );
        if (plan.Kind is not MaximumLikelihoodFit)
            return plan;

        // Format version 2 lacks the last four figures of each candidate, and the number of draws.
        bool hasTests = reader.Version > 2;
        double? Optional(double most, string what) =>
            hasTests && reader.Number(AbsentFigure, most, what) is >= 0 and var value ? value : null;
        foreach (ref var candidate in candidates.AsSpan())
        {
            double logLikelihood = reader.Number(-1e300, 1e300, "a log-likelihood");
            candidate = candidate with
            {
                Mixture = new(members.Domain, candidate.Clusters, Rows: 0, logLikelihood)
                {
                    Entropy = reader.Number(0, 1, "an entropy"),
                    StartsAtBest = reader.Int(1, plan.Search.Restarts, "a number of starts"),
                    Converged = reader.Flag("the mark of convergence"),
                    Rows = hasTests ? reader.Number(0, Limits.TotalWeight, "a number of rows") : Lanes.Sum(members.Sizes),
                    SmallestShare = Optional(1, "a share"),
                    G2 = Optional(1e300, "a G2"),
                    BootstrapP = Optional(1, "a p-value"),
                },
            };
        }

        return plan with { BootstrapDraws = hasTests ? reader.Int(0, Limits.Restarts, "a number of draws") : 0 };
    }
}
