using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Binds a model to the key columns of one schema, so that it can score that schema's rows.</summary>
internal sealed class ModelRows
{
    private readonly FittedClusters _fitted;

    public ModelRows(ModelState state, DataViewSchema schema)
    {
        _fitted = state.Fitted;
        Features = new KeyFeatures(schema, state.Plan.Names.Features);
        Translation = new KeyTranslation(Features.Slots, state.Columns, _fitted.Domain);
    }

    public KeyFeatures Features { get; }

    public KeySlot[] Slots => Features.Slots;

    public KeyTranslation Translation { get; }

    /// <summary>
    /// Returns a function that gives the scorer with the current row assigned to its cluster, or null for a row that
    /// fails the featurizer's conditions. A row is scored once, however many getters call the function.
    /// </summary>
    /// <param name="input">The cursor or row.</param>
    /// <param name="keyCounts">If given, counts how many rows have each key of each slot.</param>
    public Func<RowScorer?> Scorer(DataViewRow input, long[][]? keyCounts = null)
    {
        var keys = Features.CreateReader(input);
        var scorer = new RowScorer(_fitted);
        long scoredPosition = long.MinValue;
        return [MethodImpl(Hot.Loop)]
        () =>
        {
            long position = input.Position;
            if (position != scoredPosition)
            {
                var row = keys();
                if (Features.IsExcluded(row))
                    return null;
                for (int j = 0; j < keyCounts?.Length; j++)
                    keyCounts[j][row[j] < keyCounts[j].Length ? row[j] : 0]++;
                Translation.Assign(row, scorer);
                scoredPosition = position;
            }

            return scorer;
        };
    }

    /// <summary>How many of a row's cells have a value that training saw.</summary>
    public int Known(RowScorer row)
    {
        int known = 0;
        foreach (int j in Translation.Cells)
            known += Translation.IsKnown(j, row.Entries[j]) ? 1 : 0;
        return known;
    }

    /// <summary>
    /// How many of a row's cells are not blank. In a column that had no blanks in training, a blank is like any unseen
    /// value.
    /// </summary>
    public int Answered(RowScorer row)
    {
        int answered = Known(row);
        foreach (int j in Translation.Cells)
            answered += row.Entries[j] >= _fitted.Domain.Entries ? 1 : 0;
        return answered;
    }
}
