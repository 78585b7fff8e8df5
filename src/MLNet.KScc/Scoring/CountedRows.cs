using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// A cursor that skips the rows which training would leave out, and assigns the others to their clusters. A row counts
/// if it passes the model's row filter, has enough answers, is not left out as a flat rater, and has a weight above 0.
/// All statistics that are computed after training read their rows through this class, so that they agree with the fit.
/// </summary>
internal sealed class CountedRows : IDisposable
{
    /// <summary>
    /// The variables that combine several columns and must be made blank if any of those columns is blank, as in
    /// training. Empty unless the model ignores blanks.
    /// </summary>
    private readonly JoinedSlots[] _joints;
    private readonly AnswerRule _answers;
    private readonly DataViewRowCursor _cursor;
    private readonly KeyFeatures.Reader _getKeys;
    private readonly Func<double> _getWeight;
    private readonly CancellationToken _cancellation;

    /// <param name="model">The model.</param>
    /// <param name="keyed">The rows as they reach the model, with their key vector.</param>
    /// <param name="others">The data that has the <paramref name="columns"/>: the same rows in the same order.</param>
    /// <param name="columns">Further columns to read through <see cref="Others"/>.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public CountedRows(
        ModelState model,
        IDataView keyed,
        IDataView others,
        IEnumerable<DataViewSchema.Column> columns,
        CancellationToken cancellation
    )
    {
        var weights = model.WeightsIn(keyed);
        Model = new ModelRows(model, keyed.Schema);
        Scorer = new RowScorer(model.Fitted);
        Keys = new uint[Model.Slots.Length];
        Total = new WeightTotal(weights.Exists ? model.Intake.Weights : WeightKind.None);
        _answers = model.CountedAnswers;
        _joints = model.Plan.Missing == MissingCells.Ignore ? JoinedSlots.Of(Model.Slots) : [];
        _cancellation = cancellation;
        _cursor = Open(keyed, [.. Model.Features.Columns, .. weights.Columns, .. others == keyed ? columns : []]);
        Others = others == keyed ? _cursor : Open(others, columns);
        _getKeys = Model.Features.CreateReader(_cursor);
        _getWeight = weights.Getter(_cursor);
    }

    public ModelRows Model { get; }

    /// <summary>The current row's keys.</summary>
    public uint[] Keys { get; }

    /// <summary>The current row's cluster and scores.</summary>
    public RowScorer Scorer { get; }

    /// <summary>
    /// The current row's weight as it is in the data, or 1 if the data lacks the model's weight column.
    /// </summary>
    public double Weight { get; private set; }

    /// <summary>The weights of the rows so far.</summary>
    public WeightTotal Total { get; }

    /// <summary>The current row of the further columns.</summary>
    public DataViewRowCursor Others { get; }

    /// <summary>Moves to the next row that counts, and assigns it to its cluster.</summary>
    [MethodImpl(Hot.Loop)]
    public bool MoveNext()
    {
        do
        {
            _cancellation.ThrowIfCancellationRequested();
            bool hasRow = _cursor.MoveNext();
            if (Others != _cursor && Others.MoveNext() != hasRow)
                throw new ArgumentException(
                    "The pipeline drops or adds rows, so the other columns do not line up with the clusters. Give the rows as they reach the KSccModel."
                );
            if (!hasRow)
                return false;
            _getKeys().CopyTo(Keys);
            foreach (var joint in _joints)
                joint.BlankHalfAnswer(Keys);
            Weight = Model.Flat.LeavesOut(Keys) ? 0 : Model.Features.CountedWeight(Keys, _getWeight, _answers);
        } while (Weight == 0);

        Model.Translation.Assign(Keys, Scorer);
        Total.Add(Weight);
        return true;
    }

    public void Dispose()
    {
        _cursor.Dispose();
        if (Others != _cursor)
            Others.Dispose();
    }

    /// <summary>
    /// Opens a cursor. It asks for a cursor set of size one, because with a plain cursor ML.NET would pass each row
    /// between threads, which is slower.
    /// </summary>
    private static DataViewRowCursor Open(IDataView data, IEnumerable<DataViewSchema.Column> columns) =>
        data.GetRowCursorSet([.. columns], 1).Single();
}
