using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Typing;

/// <summary>
/// Builds a short model, which reproduces a full model's clusters from only a few questions. It adds questions one at a
/// time, decides when to stop, and reports the agreement: the share of rows that get the same cluster from both models.
/// See docs/methods/typing-tool.md.
/// </summary>
internal sealed class Shortener(
    IHostEnvironment environment,
    CategoricalToKeyTransformer featurizer,
    KSccModel model,
    ShortenOptions options
)
{
    /// <summary>
    /// If the requested agreement is out of reach, stop after this many questions in a row have together raised it by
    /// less than <see cref="MinAgreementGain"/>. Those questions are then dropped again.
    /// </summary>
    private const int MaxUselessQuestions = 4;
    private const double MinAgreementGain = 0.005;

    /// <summary>
    /// The user is warned about a cluster if the short model assigns less than this share of the cluster's rows to it.
    /// </summary>
    private const double MinFoundShare = 0.6;

    /// <summary>If a cluster's name is wider than this, the short model uses the cluster's title instead.</summary>
    private const int MaxNameWidth = 80;

    public KSccShortening Run(IDataView data, DataViewSchema? savedSchema)
    {
        if (options.Questions < 1)
            throw new ArgumentException($"The number of questions is {options.Questions}, but must be 1 or more.");
        if (options.Agreement is not (> 0 and <= 1))
            throw new ArgumentException(
                $"The agreement is {CellText.Of(options.Agreement)}, but must be a share above 0 and up to 1, such as 0.85."
            );
        var workers = Workers.Create(Require.Threads(options.NumberOfThreads), options.CancellationToken);
        var pool = new QuestionPool(environment, featurizer, data, options);
        if (pool.Kept.Length > options.Questions)
            throw new ArgumentException(
                $"{pool.Kept.Length} questions are to be kept, but only {options.Questions} are asked for."
            );
        var (rows, valueNotices) = Sample(data, pool, workers.Cancellation);
        double[] sizes = Sizes(rows);
        var steps = Search(new QuestionSearch(rows, pool.Kept, workers), pool.Kept.Length);

        // The short model has its questions in the order of the survey.
        int[] chosen = [.. steps.Select(step => step.Question).Order()];
        var others = pool.Others is null ? [] : QuestionNotes.Of([pool.Others.Schema[pool.OthersKeys]]);
        var questions = Questions(Questionnaire.Inherit(model.State.Questions, others), pool);
        var keys = featurizer.Of([.. chosen.SelectMany(q => pool.Questions[q].Columns)]);
        var state = ShortModel.Of(
            model.State,
            rows,
            [.. chosen.SelectMany(q => rows.Questions[q])],
            keys.Slots,
            steps[^1]
        ) with
        {
            Questions = [.. keys.Columns.Select(column => questions[column.Name])],
            Names = Names(rows.Segments),
        };
        double[][] confusion = Shares(steps[^1]);
        double baseline = sizes.Max() / sizes.Sum();
        return new KSccShortening
        {
            Transformer = new TransformerChain<KSccModel>(keys, new KSccModel(environment, state)),
            InputSchema = InputSchema(keys, savedSchema),
            Steps = [.. steps.Select(step => Step(step, pool.Questions[step.Question], questions))],
            Baseline = baseline,
            Confusion = [.. confusion.Select(shares => shares.AsReadOnly())],
            RowCount = rows.Count,
            Notices =
            [
                .. options.Notices,
                .. valueNotices,
                .. Caveats(data, rows),
                .. Notices(steps, confusion, baseline),
            ],
        };
    }

    private static double[] Sizes(TypingRows rows)
    {
        if (rows.Segments < 2)
            throw new ArgumentException("The model has only one cluster, so there is nothing to tell apart.");
        var sizes = new double[rows.Segments];
        for (int row = 0; row < rows.Count; row++)
            sizes[rows.Labels[row]] += rows.Weights[row];
        double people = rows.WeightsAreCounts ? sizes.Sum() : rows.Count;
        if (Array.IndexOf(sizes, 0) is >= 0 and int empty)
            throw new ArgumentException(
                $"No row is in cluster {empty + 1}, so nothing can be learned about it. Use the rows that the model was fitted on."
            );
        if (people < 2 * QuestionSearch.HoldOuts)
            throw new ArgumentException(
                $"There are only {people} rows, too few to choose questions on some and test them on others."
            );
        return sizes;
    }

    private static double[][] Shares(TypingStep step) => Array.ConvertAll(step.Confusion, Arrays.Shares);

    /// <summary>
    /// Reads the rows to learn from, with the warnings that scoring them would give about their values. It throws if
    /// most rows have a value that the model does not know.
    /// </summary>
    private (TypingRows Rows, KSccNotice[] Notices) Sample(
        IDataView data,
        QuestionPool pool,
        CancellationToken cancellation
    )
    {
        var keyed = featurizer.Transform(data);
        var (rows, known, unseen) = TypingSample.Read(model.State, keyed, pool, cancellation);
        var notices = Array.FindAll(
            Monitoring
                .Drift.Check(model.State, keyed, () => [.. featurizer.CountUnseenValues(data)], cancellation)
                .Notices,
            notice => notice.Kind is NoticeKind.Unseen or NoticeKind.Vanished
        );
        string count = FormattableString.Invariant($"{unseen:N0} of {known + unseen:N0} rows have an unseen value");
        if (unseen > known)
            throw new ArgumentException(
                $"{count}, so the full model cannot place them reliably. {string.Join(' ', notices.Messages())} "
                    + "Write the values as they were in the fit, or fit again."
            );
        if (unseen > 0)
            notices = [.. notices, new(NoticeKind.UnknownRows, $"{count}, and were left out.")];
        return (rows, notices);
    }

    /// <summary>
    /// The display wording of every column that could be chosen, by column name. It is worked out from all columns,
    /// because the opening words that related questions share (such as "How often do you...") cannot be detected from
    /// the few that are kept.
    /// </summary>
    private Dictionary<string, KSccQuestion> Questions(KSccQuestion[] given, QuestionPool pool)
    {
        string[] names =
        [
            .. featurizer
                .Columns.Union(pool.Questions.SelectMany(question => question.Columns))
                .Select(column => column.Name)
                .Distinct(),
        ];
        return given
            .Concat(QuestionStems.Split(names, _ => null))
            .DistinctBy(question => question.Column)
            .ToDictionary(question => question.Column);
    }

    private static KSccShorteningStep Step(
        TypingStep step,
        PooledQuestion added,
        Dictionary<string, KSccQuestion> questions
    )
    {
        double[] found = [.. Shares(step).Select((shares, l) => shares[l])];
        var first = questions[added.Columns[0].Name];
        return new KSccShorteningStep
        {
            Added = added.Name,
            Columns = [.. added.Columns.Select(column => column.Name)],
            Question = added.Columns.Length == 1 ? first : new(added.Name) { Item = first.Stem ?? added.Name },
            Agreement = step.Agreement,
            Worst = found.Min(),
            WorstCluster = Array.IndexOf(found, found.Min()) + 1,
        };
    }

    /// <summary>The columns that the short model reads, in the types that the full one was saved with.</summary>
    private static DataViewSchema InputSchema(CategoricalToKeyTransformer keys, DataViewSchema? saved)
    {
        var schema = new DataViewSchema.Builder();
        string[] tested = [.. keys.Rows.Where.Select(condition => condition.Column)];
        foreach (string name in keys.Columns.Select(column => column.Origin?.Vector ?? column.Name).Union(tested))
        {
            bool isNumber =
                !tested.Contains(name)
                && keys.Columns.Any(column => column.Name == name && column.Role == ColumnRole.Numeric);
            var usual = isNumber ? NumberDataViewType.Double : (DataViewType)TextDataViewType.Instance;
            schema.AddColumn(
                name,
                saved?.GetColumnOrNull(name)?.Type is { } type and not KeyDataViewType ? type : usual
            );
        }

        return schema.ToSchema();
    }

    private List<TypingStep> Search(QuestionSearch search, int kept)
    {
        List<TypingStep> steps = [];
        int best = 0;
        while (search.Next() is { } step)
        {
            steps.Add(step);
            if (steps.Count <= Math.Max(1, kept) || step.Agreement >= steps[best].Agreement + MinAgreementGain)
                best = steps.Count - 1;
            if (
                options.Questions is { } wanted
                    ? steps.Count == wanted
                    : steps.Count >= kept && step.Agreement >= options.Agreement
            )
                return steps;
            if (options.Questions is null && steps.Count - 1 - best == MaxUselessQuestions)
                break;
        }

        return options.Questions is null ? steps[..(best + 1)] : steps;
    }

    /// <summary>
    /// The full model's cluster names. Generated names are kept too, since the short model would generate different
    /// ones from its few questions.
    /// </summary>
    private string[] Names(int segments)
    {
        string[] names =
        [
            .. model
                .Clusters.Take(segments)
                .Select(cluster => ShortNames.Width(cluster.Name) <= MaxNameWidth ? cluster.Name : cluster.Title),
        ];
        return names.Distinct().Count() == segments
            ? names
            : [.. model.Clusters.Take(segments).Select(cluster => cluster.Title)];
    }

    /// <summary>
    /// Notices on the ways in which the short model had to treat the rows differently from the full one.
    /// </summary>
    private IEnumerable<KSccNotice> Caveats(IDataView data, TypingRows rows)
    {
        if (model.State.Plan.Names.Weight is { } weight && data.Schema.GetColumnOrNull(weight) is null)
            yield return new(
                NoticeKind.UnusedWeights,
                $"The model was weighted by {CellText.Name(weight)}, which these rows lack, so they all count alike.",
                [weight]
            );
        else if (rows.WeightsAreCounts && IntakeNotices.Weights(model.State) is not null)
            yield return new(
                NoticeKind.Weights,
                $"Each row is taken as so many people, some to fit and some to test. If the weights are not counts, the agreement is too high: fit again with {FlagName.SurveyWeights}."
            );
        if (featurizer.Columns.Any(column => column.Role == ColumnRole.Relative))
            yield return new(
                NoticeKind.RelativeBlocks,
                "The clusters rest on ratings against each person's own mean, which few questions cannot give. The short model takes ratings as given, and may agree less for that."
            );
    }

    private IEnumerable<KSccNotice> Notices(List<TypingStep> steps, double[][] confusion, double baseline)
    {
        double agreement = steps[^1].Agreement;
        if (steps.Count < options.Questions)
            yield return new(
                NoticeKind.FewerQuestions,
                $"The short model has only {steps.Count} question(s), since no other goes with the clusters."
            );
        if (agreement < baseline + (4 * MinAgreementGain))
            yield return new(
                NoticeKind.LowAgreement,
                "These questions do hardly better than always guessing the largest cluster. Do not place people by them."
            );
        else if (options.Questions is null && agreement < options.Agreement)
            yield return new(
                NoticeKind.LowAgreement,
                $"The agreement stays at {Wording.Percent(agreement)}, short of {Wording.Percent(options.Agreement)}. Further questions added nothing."
            );
        foreach (
            int l in Enumerable.Range(0, confusion.Length).Where(l => Math.Round(confusion[l][l], 2) < MinFoundShare)
        )
        {
            int rival = Enumerable
                .Range(0, confusion.Length)
                .Where(other => other != l)
                .MaxBy(other => confusion[l][other]);
            yield return new(
                NoticeKind.HardSegment,
                $"Cluster {l + 1} ({model.Clusters[l].Title}) cannot be found from these questions: {Wording.Percent(confusion[l][l])} of its rows get it, "
                    + $"and {Wording.Percent(confusion[l][rival])} are taken for cluster {rival + 1}."
            );
        }
    }
}
