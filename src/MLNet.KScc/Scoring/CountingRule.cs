using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>
/// Decides whether a row counts in a model's figures, as training did. It counts if it passes the model's row filter,
/// has enough answers, is not left out as a flat rater, and has a weight above 0. One instance serves one thread.
/// </summary>
internal sealed class CountingRule(ModelState model, ModelRows rows)
{
    /// <summary>
    /// The variables that combine several columns and must be made blank if any of those columns is blank, as in
    /// training. Empty unless the model ignores blanks.
    /// </summary>
    private readonly JoinedSlots[] _joints =
        model.Plan.Missing == MissingCells.Ignore ? JoinedSlots.Of(rows.Slots) : [];
    private readonly AnswerRule _answers = model.CountedAnswers;

    /// <summary>The keys of the last row, as training would see them.</summary>
    public uint[] Keys { get; } = new uint[rows.Slots.Length];

    /// <summary>A row's weight, or 0 if it does not count.</summary>
    [MethodImpl(Hot.Loop)]
    public double WeightOf(ReadOnlySpan<uint> keys, Func<double> getWeight)
    {
        keys.CopyTo(Keys);
        foreach (var joint in _joints)
            joint.BlankHalfAnswer(Keys);
        return rows.Flat.LeavesOut(Keys) ? 0 : rows.Features.CountedWeight(Keys, getWeight, _answers);
    }
}
