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
        Answers = state.Intake.Answers;
        Features = new KeyFeatures(schema, state.Plan.Names.Features, state.Plan.Skips);
        Translation = new KeyTranslation(Features.Slots, state.Columns, _fitted.Domain);
        Flat = new FlatTest(state.Intake.Flat, Features.Slots);
    }

    /// <summary>Sees the keys of a row that passes the row filter, and says whether it gets a cluster.</summary>
    public delegate bool KeyTest(ReadOnlySpan<uint> keys);

    public KeyFeatures Features { get; }

    public AnswerRule Answers { get; }

    public FlatTest Flat { get; }

    public KeySlot[] Slots => Features.Slots;

    public KeyTranslation Translation { get; }

    public KnownCells Known => field ??= new(Slots, Translation);

    /// <summary>
    /// The positions of the rows that get no cluster for lack of any answer. Their other cells must not decide how a
    /// described column is graded. The data is read only if training met such rows.
    /// </summary>
    public static HashSet<long> Unanswered(ModelState state, IDataView keyed, CancellationToken cancellation) =>
        state.Intake is { SkipsUnanswered: true, Unanswered: > 0 }
            ? new ModelRows(state, keyed.Schema).Features.Unanswered(keyed, state.Intake.Answers, cancellation)
            : [];

    /// <summary>
    /// Returns a function that assigns the current row to its cluster, and gives the scorer that holds the result. The
    /// function gives null for a row that the model's row filter excludes, or that lacks any answer and needs one. A
    /// row is scored only once, however many getters call the function.
    /// </summary>
    /// <param name="input">The cursor or row.</param>
    /// <param name="admits">If given, a further test, which is called once for each row.</param>
    public Func<RowScorer?> Scorer(DataViewRow input, KeyTest? admits = null)
    {
        var keys = Features.CreateReader(input);
        var scorer = new RowScorer(_fitted);
        long scoredPosition = long.MinValue;
        bool hasCluster = false;
        return [MethodImpl(Hot.Loop)]
        () =>
        {
            long position = input.Position;
            if (position != scoredPosition)
            {
                var row = keys();
                hasCluster = !Features.IsExcluded(row) && admits?.Invoke(row) != false && !Answers.IsUnanswered(row);
                if (hasCluster)
                    Translation.Assign(row, scorer);
                scoredPosition = position;
            }

            return hasCluster ? scorer : null;
        };
    }

    /// <summary>
    /// How many of a row's cells are not blank, whether or not training saw their values. In a column that had no
    /// blanks in training, a blank cannot be told from an unseen value, and so is counted too.
    /// </summary>
    public int Answered(RowScorer row)
    {
        int answered = 0;
        foreach (int j in Translation.Cells)
            answered += row.Entries[j] >= _fitted.Domain.Entries || Translation.IsKnown(j, row.Entries[j]) ? 1 : 0;
        return answered;
    }
}
