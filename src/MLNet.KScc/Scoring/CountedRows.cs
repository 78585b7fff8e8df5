using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// A cursor that skips the rows which the <see cref="CountingRule"/> leaves out, and assigns the others to their clusters.
/// All statistics that are computed after training read their rows through this class, so that they agree with the fit.
/// </summary>
internal sealed class CountedRows : IDisposable
{
    private readonly CountingRule _rule;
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
        Total = new WeightTotal(weights.Exists ? model.RowWeight.Kind : WeightKind.None);
        _rule = new CountingRule(model, Model);
        _cancellation = cancellation;
        _cursor = Open(keyed, [.. Model.Features.Columns, .. weights.Columns, .. others == keyed ? columns : []]);
        Others = others == keyed ? _cursor : Open(others, columns);
        _getKeys = Model.Features.CreateReader(_cursor);
        _getWeight = weights.Getter(_cursor);
    }

    public ModelRows Model { get; }

    /// <summary>The current row's keys.</summary>
    public uint[] Keys => _rule.Keys;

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
            Weight = _rule.WeightOf(_getKeys(), _getWeight);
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
