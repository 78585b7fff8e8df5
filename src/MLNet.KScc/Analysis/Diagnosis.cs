using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Runs the diagnostic checks that say whether a model's clusters can be trusted. They work on samples of bounded size,
/// so that their cost does not grow with the data.
/// </summary>
internal static class Diagnosis
{
    private const int MaxRerunRange = 12;

    /// <summary>
    /// If all row weights are whole numbers of at least this, they look like survey weights. If they were counts of
    /// identical rows, some would be small.
    /// </summary>
    private const double MinSuspectWeight = 10;

    private static string IgnoredMarks =>
        "Most columns hold one value or a blank, so ignoring blanks loses what they say. "
        + "Count blanks as a category.";

    [MethodImpl(Cold.Once)]
    public static KSccDiagnostics Run(KSccModel fitted, IDataView data, Workers workers)
    {
        var model = fitted.State;
        data = ModelInput.WithNumericWeights(fitted.Environment, model, fitted.WithOwnKeys(data));
        var own = model.Plan.Search.ForSampleOf(Lanes.Sum(model.Fitted.Members.Sizes));
        int k = model.Fitted.Clusters;
        var effort = CheckEffort.For(model);
        var features = new KeyFeatures(data.Schema, model.Plan.Names.Features, model.Plan.Skips);
        var (rows, large, unweighted, grossed) = fitted.Sample?.Of(data) is { } kept
            ? (kept, new RowSample(features.Slots, model.Plan.Missing, kept.ToKeys()), null, false)
            : Draw(model, data, features, effort, workers);
        var small = large.Thinned(effort.RepeatedRows);
        var plain = unweighted ?? small;
        if (model.Kind is SplitFit)
            return SplitDiagnosis.Run(fitted, data, plain, workers);

        // The stability check clusters random subsets of the rows over the model's range of k, or if that range is
        // wide, over the part around the chosen k. The second opinion (a clustering by another method) needs a range of
        // k even if the model's k was fixed.
        int centre = Math.Clamp(k, own.MinClusters, own.MaxClusters);
        var (least, most) = centre <= 8 ? (2, 10) : (centre - 4, centre + 4);
        var within = own with
        {
            Restarts = Math.Min(own.Restarts, model.Kind.RerunRestarts(effort.Restarts)),
            IsRerun = true,
        };
        if (own.MaxClusters - own.MinClusters > MaxRerunRange)
            within = within with
            {
                MinClusters = Math.Max(own.MinClusters, least),
                MaxClusters = Math.Min(own.MaxClusters, most),
            };
        bool searched = own.MinClusters < own.MaxClusters;
        var range = within with
        {
            LeastSize = null,
            MinClusters = searched ? Math.Max(2, within.MinClusters) : least,
            MaxClusters = Math.Max(within.MaxClusters, most),
        };

        // The checks run in parallel, the longest first. On a small table most of their time is JIT compilation.
        var once = new Lazy<Redundancy>(() => new Redundancy(plain.Slots, plain.Rows));
        var labels = new Lazy<int[]>(() => small.Labels(model.Fitted, model.Columns));
        var half = workers with { Threads = Math.Max(1, workers.Threads / 2) };
        var gaps = new Lazy<Gaps>(() => new Gaps(model, plain, workers.Alone));
        var comparisons = new Comparisons(
            model,
            (large, range),
            (small, own with { Restarts = effort.Restarts / 2 }),
            (plain, once)
        );
        SecondOpinion? second = null;
        StructureTest structure = null!;
        List<KSccNotice> doubts = [];
        Dictionary<int, double> chance = [];
        int naturalGroups = 0;
        var dimensions = DimensionSet.None;

        // The recommended search presents no clusters without a gap, and no comparison changes the verdict on them.
        bool isKAsked = k > 1 && (!searched || own.MinClusters > 2);
        bool CanWait() =>
            model is { Kind: ShrunkenFit, Plan.IsAuto: true } && !isKAsked && gaps.Value.NaturalGroups == 1;

        // If k was chosen by comparing random halves of the rows, stability is measured further down, on new halves.
        // Otherwise it is measured here, by clustering random subsets of the rows.
        var reruns = new (int, double[])[model.Chosen.Replication is null ? Stability.Resamples : 0];
        Action<Workers>[] checks =
        [
            _ => second = CanWait() ? null : comparisons.AskSecondOpinion(half),
            threads => dimensions = FindDimensions(model, rows, features.Slots, threads),
            _ => chance = CanWait() ? [] : comparisons.ClusterShuffles(workers),
            _ => naturalGroups = gaps.Value.NaturalGroups,
            _ => structure = StructureTest.Run(once.Value.Columns, plain.Slots, own, workers.Cancellation),
            _ =>
                doubts = Capture.Doubts(
                    model,
                    fitted.Artefact,
                    once.Value.Columns,
                    unweighted?.Labels(model.Fitted, model.Columns) ?? labels.Value,
                    workers.Cancellation
                ),
            .. reruns.Select(
                Action<Workers> (_, i) =>
                    _ => reruns[i] = Stability.Rerun(i, small, labels.Value, k, within, workers)
            ),
        ];
        var others = workers with { Threads = workers.Threads - half.Threads + 1 };
        others.ForAndHelp(checks.Length, (i, threads) => checks[i](threads));

        var redundancy = once.Value;
        var stability = reruns is []
            ? Stability.OnFreshHalves(model, rows, features.Slots, structure.Found && naturalGroups > 1, workers)
            : Stability.Mean(reruns);
        if (!structure.Found)
            dimensions = DimensionSet.None;
        else if (doubts.TrueForAll(doubt => doubt.Ceiling > Trust.Artefact) && gaps.Value.Finding() is { } cuts)
            doubts.Add(cuts);

        // A fault of the input columns comes first, since it may be the cause of the other doubts.
        doubts.InsertRange(0, model.SavedNotices.Where(notice => structure.Found && notice.Ceiling < Trust.Firm));
        doubts.AddRange(structure.Found ? fitted.Cautions : []);
        if (structure.Found && fitted.Cautions is [] && ChoiceOfK.OnlyLeanings(model) is { } leanings)
            doubts.Add(leanings);
        if (second?.Objection() is { } objection)
            doubts.Add(objection);
        bool ignoresMarks = redundancy.IsMarks && model.Plan.Missing == MissingCells.Ignore;
        if (ignoresMarks)
            doubts.Add(
                new(NoticeKind.Blanks, IgnoredMarks, FlagName.Missing.With("category")) { Ceiling = Trust.Rough }
            );
        if (grossed && IntakeNotices.Weights(model) is { } weights)
            doubts.Add(weights);

        var verdict = new Verdict(k, searched, structure, [.. doubts], stability)
        {
            SuggestsAuto = structure.Found && doubts.Exists(doubt => AutoMayHelp(model, doubt)),
            IsAsAsked = k >= own.MinClusters,
            WereSought =
                searched
                && own.MinClusters <= 2
                && !ignoresMarks
                && !doubts.Exists(one => one.Kind == NoticeKind.MinSize),
            NaturalGroups = naturalGroups,
            Dimensions = dimensions.All,
            TooFewRows = ChoiceOfK.TooFewRows(model) is { } tooFew ? $"{tooFew}." : null,
        };

        // Only groups that have passed the other checks are worth another fit, and a doubt that they already share
        // would say nothing new.
        if (
            verdict is { Answer: KSccAnswer.Groups, Trust: >= Trust.Fair }
            && new Reliance(model, small, within, workers).Finding(redundancy) is { } reliance
            && (reliance.Ceiling < verdict.Trust || reliance.Remedy is not null)
        )
            verdict = verdict with
            {
                Reliance = reliance,
                SuggestsAuto =
                    verdict.SuggestsAuto || (reliance.Kind == NoticeKind.Derived && AutoMayHelp(model, reliance)),
            };
        KSccNotice[] notices = [.. verdict.Findings, .. InputNotices(model, data, redundancy)];
        return new KSccDiagnostics
        {
            Verdict = verdict.Text,
            Answer = verdict.Answer,
            Model = fitted.With(dimensions),
            PresentsGroups =
                verdict.Answer == KSccAnswer.Groups
                || isKAsked
                || model.Kind is MaximumLikelihoodFit
                || (verdict.ComeBack && !model.Plan.IsAuto),
            MayMissGroups = verdict.MayMissGroups,
            AreMerelyCuts = verdict.AreMerelyCuts,
            Trust = verdict.Trust,
            Findings =
            [
                .. notices.Select(notice => new KSccFinding { Notice = notice, IsInVerdict = verdict.Quotes(notice) }),
            ],
            SuggestsAuto = verdict.SuggestsAuto,
            StructureGap = structure.Gap,
            StructureThreshold = StructureTest.Threshold,
            Comparisons = second is null
                ? comparisons.Later(workers.Threads)
                : new(new ComparisonResults(second, chance)),
            Replicability = stability.Agreement,
            WinShares = stability.WinShares,
            ClusterStabilities = stability.Jaccard,
        };
    }

    /// <summary>Notices on a weight column that the data lacks, and on columns that repeat each other.</summary>
    public static KSccNotice[] InputNotices(ModelState model, IDataView data, Redundancy redundancy)
    {
        var wording = new Wording(model);
        var notDiscounted = redundancy.Found.Where(found =>
            !model.Intake.Discounted.Any(discounted => discounted.Reweighted.Contains(found.Reweighted[^1]))
        );
        return
        [
            .. ModelInput.LackOfWeights(model, data),
            .. wording.Redundant(model.Intake.Discounted, discounted: true),
            .. wording.Redundant(notDiscounted, discounted: false),
        ];
    }

    /// <summary>The dimensions of the rows, in terms of the model's categories.</summary>
    private static DimensionSet FindDimensions(ModelState model, TrainingRows rows, KeySlot[] slots, Workers workers)
    {
        var found = TableDimensions.Search(rows, slots, model.Plan, model.Intake, workers).Found;
        return new KeyTranslation(slots, model.Columns, model.Fitted.Domain).CarryBack(
            found,
            rows.Rows.Domain,
            rows.CategoryKeys
        );
    }

    /// <summary>
    /// Whether to advise the recommended (auto) options: they have not been tried, and might remove the given doubt.
    /// </summary>
    private static bool AutoMayHelp(ModelState model, KSccNotice doubt) =>
        model.Kind switch
        {
            // The recommended options were used with their own method, latent classes, so they have been tried. If the
            // user changed the method, this case does not match.
            LatentClassFit when model.Plan.IsAuto => false,

            // A user who asked for maximum likelihood wants that kind of model, so advise another only if its classes
            // are artefacts.
            MaximumLikelihoodFit => doubt.Ceiling == Trust.Artefact,
            _ => doubt.Kind
                is NoticeKind.Blanks
                    or NoticeKind.Derived
                    or NoticeKind.OneColumn
                    or NoticeKind.Patterns
                    or NoticeKind.SecondOpinion,
        };

    /// <summary>Reads the data, and draws the samples for the checks.</summary>
    /// <returns>
    /// <c>Rows</c> are all the training rows. <c>Large</c> is a sample of them, drawn by weight. <c>Unweighted</c> is
    /// made only for survey weights: it is a smaller sample in which no respondent is repeated, since repeats look like
    /// structure. <c>Grossed</c> is true if the weights are whole numbers that seem to scale a survey up to its
    /// population, rather than to count identical rows.
    /// </returns>
    [MethodImpl(Cold.Once)]
    private static (TrainingRows Rows, RowSample Large, RowSample? Unweighted, bool Grossed) Draw(
        ModelState model,
        IDataView data,
        KeyFeatures features,
        CheckEffort effort,
        Workers workers
    )
    {
        var plan = model.Plan with
        {
            DiscountsRedundantColumns = false,
            KeepsFlatRaters = model.Intake.Flat.LeftOut == 0,
        };
        string? weight = Columns.IfPresent(data.Schema, plan.Names.Weight);
        var keys = features.ReadAll(data, plan.KeyColumns(features.Slots), weight, workers, model.Intake.Answers);

        // Training may have lowered the weights of redundant columns. Use those weights, and do not look for
        // redundant columns again. They apply only after sparse rows are left out, as in training.
        var discounted = model.Intake.Discounted is [] ? null : model.PlanAsDiscounted().KeyColumns(features.Slots);
        TrainingRows Merged(KeyRows some) =>
            TrainingRows.From(some, features.Slots, plan, workers, discounted: discounted);
        var rows = Merged(keys);
        var large = RowSample.Draw(rows, features.Slots, plan, effort.SampleRows, workers);

        // Whole-number weights are believed to be counts if the table could be a frequency table, with one row for each
        // combination of answers. That is so if it has no more rows than there are possible combinations, and at least
        // a quarter as many.
        double patterns = features.Slots.Aggregate(1.0, (product, slot) =>
            product * Math.Max(1, slot.KeyNames.Length - 1)
        );
        bool grossed =
            rows.Intake.Weights == WeightKind.Counts
            && keys.Weights.All(weight => weight >= MinSuspectWeight)
            && (keys.Count > patterns || 4 * keys.Count < patterns);
        var unweighted =
            rows.Intake.Weights == WeightKind.Survey || grossed
                ? RowSample.Draw(
                    Merged(keys.Copy(keys.Columns, _ => true, weighted: false)),
                    features.Slots,
                    plan,
                    effort.RepeatedRows,
                    workers
                )
                : null;
        return (rows, large, unweighted, grossed);
    }
}
