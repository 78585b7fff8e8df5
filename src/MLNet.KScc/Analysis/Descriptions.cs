using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Analysis;

/// <summary>Counts the categories of some columns by cluster.</summary>
internal static class Descriptions
{
    /// <param name="model">The model.</param>
    /// <param name="scored">The rows with their clusters.</param>
    /// <param name="keyed">The same rows, with the columns to describe as keys.</param>
    /// <param name="keyColumns">The names of those keys or key vectors.</param>
    /// <param name="cancellation">Stops the count.</param>
    public static KSccDescription[] Measure(
        ModelState model,
        IDataView scored,
        IDataView keyed,
        string[] keyColumns,
        CancellationToken cancellation
    )
    {
        int k = model.Fitted.Clusters;
        var features = new KeyFeatures(keyed.Schema, keyColumns);
        var slots = features.Slots;
        if (slots.Sum(slot => (long)slot.KeyNames.Length * k) > Limits.TableCells)
            throw new ArgumentException($"The columns' categories times {k} clusters are over {Limits.TableCells}.");
        var tallies = Array.ConvertAll(slots, slot => new ColumnTally(slot, k));
        double? surveyScale = Count(model, scored, keyed, features, tallies, cancellation);

        int[][] keys = Array.ConvertAll(tallies, tally => tally.Keys(model.Plan.Missing));
        var questions = new Questionnaire(
            NamedColumn.Of(slots, keys),
            Questionnaire.Inherit(model.Questions, QuestionNotes.Of(features.Columns))
        );
        HashSet<string> clustered = [.. model.Columns.Select(column => column.Source)];
        return
        [
            .. from j in Enumerable.Range(0, slots.Length)
            where slots[j].Use.IsShown()
            select tallies[j]
                .Describe(
                    keys[j],
                    questions[j],
                    v => questions.Answer(j, v),
                    surveyScale,
                    clustered.Contains(slots[j].Source)
                ),
        ];
    }

    /// <returns>
    /// For survey weights or fractional ones, the factor that gives them a mean of 1, as in training.
    /// </returns>
    private static double? Count(
        ModelState model,
        IDataView scored,
        IDataView keyed,
        KeyFeatures features,
        ColumnTally[] tallies,
        CancellationToken cancellation
    )
    {
        var label = Columns.Find(scored.Schema, model.Plan.Names.Label);
        var weights = new WeightSource(
            keyed,
            Columns.IfPresent(keyed.Schema, model.Plan.Names.Weight),
            mayBeText: true
        );
        var numbers = Numbers(keyed, features.Slots);
        var own = OwnFeatures(model, scored.Schema);
        bool mayBeCorrected =
            model.Plan.Search.Algorithm.SharesRows
            && features.Slots.Select(slot => slot.Name).Except(model.Columns.Select(column => column.Name)).Any();
        var score = mayBeCorrected ? scored.Schema.GetColumnOrNull(model.Plan.Names.Score) : null;
        using var clusters = scored.GetRowCursorSet([label, score ?? label, .. own?.Columns ?? []], 1).Single();
        var getPosterior = score is null ? null : Posteriors(clusters, score.Value);
        using var cells = keyed
            .GetRowCursorSet([.. features.Columns, .. weights.Columns, .. numbers.Select(one => one.Source.Column)], 1)
            .Single();
        var (getLabel, getKeys, getWeight) = (
            clusters.GetGetter<uint>(label),
            features.CreateReader(cells),
            weights.Getter(cells)
        );
        var getNumbers = Array.ConvertAll(numbers, one => (one.Slot, Amounts.Reader(one.Source, cells)));
        var (getOwn, sparse) = (own?.CreateReader(clusters), new SparseRows(model.Intake.Answers?.Questions ?? []));
        int least = LeastAnswers(model);
        (double total, double rows, bool whole, uint cluster) = (0, 0, true, 0);
        for (bool more; (more = clusters.MoveNext()) | cells.MoveNext();)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!more || cells.Position < 0)
                throw new ArgumentException(
                    "The pipeline drops or adds rows. Give the rows as they reach the KSccModel."
                );
            getLabel(ref cluster);
            if (cluster == 0 || (getOwn is not null && sparse.Answers(getOwn()) < least))
                continue;
            var keys = getKeys();
            if (features.IsExcluded(keys) || getWeight() is not (> 0 and var weight))
                continue;
            for (int j = 0; j < keys.Length; j++)
                tallies[j].Add((int)cluster - 1, keys[j], weight);
            float[]? posterior = getPosterior?.Invoke();
            for (int j = 0; posterior is not null && j < keys.Length; j++)
            {
                if (keys[j] != 0)
                    tallies[j].AddPosterior((int)cluster - 1, posterior, weight);
            }

            foreach (var (j, getNumber) in getNumbers)
            {
                if (keys[j] != 0 && getNumber() is var number && double.IsFinite(number))
                    tallies[j].AddAmount((int)cluster - 1, number, weight);
            }

            (total, rows, whole) = (total + weight, rows + 1, whole && double.IsInteger(weight));
        }

        return rows == 0 || (whole && !model.Plan.SurveyWeights) ? null : rows / total;
    }

    /// <summary>
    /// The slots that were cut into grades, each with the column of its numbers if the data still has it.
    /// </summary>
    public static (int Slot, CellSource Source)[] Numbers(IDataView data, KeySlot[] slots) =>
        [
            .. from j in Enumerable.Range(0, slots.Length)
            where
                slots[j].Edges.Length > 0
                && data.Schema.GetColumnOrNull(slots[j].Source) is { Type: not VectorDataViewType }
            select (j, new CellSource(data.Schema, slots[j].Source, data as DataFrame)),
        ];

    /// <summary>
    /// Under maximum likelihood, a row without any answer is in no figure of the fit, and so in none here.
    /// </summary>
    private static int LeastAnswers(ModelState model) =>
        model.Intake.Answers is not { Questions: [_, ..], Least: var least } ? 0
        : model.Plan is { Search.IsMaximumLikelihood: true, Missing: MissingCells.Ignore } ? Math.Max(1, least)
        : least;

    private static Func<float[]> Posteriors(DataViewRow row, DataViewSchema.Column score)
    {
        var (getScore, posterior) = (
            row.GetGetter<VBuffer<float>>(score),
            new float[((VectorDataViewType)score.Type).Size]
        );
        VBuffer<float> scores = default;
        return () =>
        {
            getScore(ref scores);
            scores.CopyTo(posterior);
            ExplanationMapper.ToProbabilities(posterior);
            return posterior;
        };
    }

    /// <summary>
    /// The model's own keys, if they are needed to leave out rows that say too little. Such rows are not in a cluster's
    /// size either, and their cluster is a guess.
    /// </summary>
    private static KeyFeatures? OwnFeatures(ModelState model, DataViewSchema schema) =>
        LeastAnswers(model) > 0
        && model.Plan.Names.Features.All(name => schema.GetColumnOrNull(name) is { } column && KeySlot.IsOurs(column))
        && new KeyFeatures(schema, model.Plan.Names.Features) is var own
        && own.Slots.Select(slot => slot.Name).SequenceEqual(model.Columns.Select(column => column.Name))
            ? own
            : null;
}
