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
    /// <param name="modelInput">
    /// The rows as they reach the model, with the vector of ML.NET keys (category numbers) that it reads.
    /// </param>
    /// <param name="keyed">The same rows, with the columns to describe as keys.</param>
    /// <param name="keyColumns">
    /// The names of the key columns, or vectors of keys, to describe in <paramref name="keyed"/>.
    /// </param>
    /// <param name="cancellation">Stops the count.</param>
    public static KSccDescription[] Measure(
        ModelState model,
        IDataView modelInput,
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
        double? surveyScale = Count(model, modelInput, keyed, features, tallies, cancellation);

        int[][] keys = Array.ConvertAll(tallies, tally => tally.Keys(model.Plan.Missing));
        var questions = new Questionnaire(
            NamedColumn.Of(slots, keys),
            Questionnaire.Inherit(model.Questions, QuestionNotes.Of(features.Columns))
        );
        HashSet<string> clustered = [.. model.Columns.Where(c => c.Use != SlotUse.Sibling).Select(c => c.Source)];
        return
        [
            .. from j in Enumerable.Range(0, slots.Length)
            where slots[j].Use.IsShown()
            select tallies[j].Describe(keys[j], questions, j, surveyScale, clustered.Contains(slots[j].Source)),
        ];
    }

    /// <summary>Counts a model's own columns.</summary>
    public static KSccDescription[] OfClustered(KSccModel model, IDataView data, CancellationToken cancellation)
    {
        data = model.WithOwnKeys(data);
        string[] features = TableHints.Features(model.State.Plan.Names.Features, data.Schema);
        var all = Measure(model.State, data, data, features, cancellation);
        return [.. all.IntersectBy(model.Columns.Select(column => column.Name), column => column.Name)];
    }

    /// <summary>Adds the rows to the tallies, except for rows that training would leave out.</summary>
    /// <returns>For survey weights, the factor that gives them a mean of 1, as in training.</returns>
    private static double? Count(
        ModelState model,
        IDataView modelInput,
        IDataView keyed,
        KeyFeatures features,
        ColumnTally[] tallies,
        CancellationToken cancellation
    )
    {
        var numbers = Numbers(keyed, features.Slots);
        var columns = features.Columns.Concat(numbers.Select(one => one.Source.Column));
        using var rows = new CountedRows(model, modelInput, keyed, columns, cancellation);
        var getKeys = features.CreateReader(rows.Others);
        var getNumbers = Array.ConvertAll(numbers, one => (one.Slot, NumberReader.OfAmounts(one.Source, rows.Others)));

        // If the model gives each row a probability for every class, the figures of a column that was not clustered can
        // later be corrected for misclassified rows. That correction needs sums of the rows' class probabilities.
        bool mayBeCorrected =
            model.Kind is SoftClassFit
            && features
                .Slots.Where(slot => slot.Use != SlotUse.Sibling)
                .ExceptBy(model.Columns.Where(c => c.Use != SlotUse.Sibling).Select(c => c.Name), slot => slot.Name)
                .Any();
        var posterior = new float[model.Fitted.Clusters];
        while (rows.MoveNext())
        {
            // The described columns may have been encoded with a row filter of their own. Skip the rows that fail it.
            var keys = getKeys();
            if (features.IsExcluded(keys))
                continue;
            int cluster = rows.Scorer.Cluster;
            for (int j = 0; j < keys.Length; j++)
                tallies[j].Add(cluster, keys[j], rows.Weight);
            foreach (var (j, getNumber) in getNumbers)
            {
                if (keys[j] != 0 && getNumber() is var number && double.IsFinite(number))
                    tallies[j].AddAmount(cluster, number, rows.Weight);
            }

            if (!mayBeCorrected)
                continue;
            rows.Scorer.WriteScores(posterior);
            ExplanationMapper.ToProbabilities(posterior);
            for (int j = 0; j < keys.Length; j++)
            {
                if (keys[j] != 0)
                    tallies[j].AddPosterior(cluster, posterior, rows.Weight);
            }
        }

        return rows.Total.SurveyScale;
    }

    /// <summary>
    /// Finds the elements of <paramref name="slots"/> that are numeric columns cut into ranges, and pairs the index of
    /// each with the original column of numbers. Those whose original column is no longer in the data are left out.
    /// </summary>
    public static (int Slot, CellSource Source)[] Numbers(IDataView data, KeySlot[] slots) =>
        [
            .. from j in Enumerable.Range(0, slots.Length)
            where
                slots[j].Edges.Length > 0
                && data.Schema.GetColumnOrNull(slots[j].Source) is { Type: not VectorDataViewType }
            select (j, new CellSource(data.Schema, slots[j].Source, data as DataFrame)),
        ];
}
