using Microsoft.ML;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// How much work the checks of a model do. It is bounded, so that their cost does not grow with the data.
/// </summary>
/// <param name="SampleRows">
/// How many rows are drawn for the second opinion, which is one search by another method.
/// </param>
/// <param name="RepeatedRows">How many of those rows are used by the checks that search many times.</param>
/// <param name="Restarts">The most restarts of such a search.</param>
internal sealed record CheckEffort(int SampleRows, int RepeatedRows, int Restarts)
{
    /// <summary>
    /// Above this many categories in all columns, a pass spends more time on its tables of counts than on the rows, so
    /// the checks use smaller samples and fewer restarts.
    /// </summary>
    private const int MaxCategoriesForFullEffort = 1_500;

    public static CheckEffort For(ModelState model) =>
        model.Fitted.Domain.Entries > MaxCategoriesForFullEffort ? new(4_000, 1_000, 2) : new(20_000, 3_000, 10);
}

/// <summary>
/// The sample that the checks need, drawn while a fit still has all rows at hand. The model keeps it in memory, but
/// does not save it, so that checking a large table does not read the table again.
/// </summary>
internal sealed class CheckSample(IDataView data, TrainingRows rows)
{
    private const long RandomStream = 1L << 32;

    private readonly WeakReference<IDataView> _data = new(data);

    /// <summary>
    /// Draws the sample, or returns null if the checks should read the data themselves: when it is small, or when it
    /// has weights or discounted columns, which could make their sample differ from this one.
    /// </summary>
    public static CheckSample? Keep(ModelState model, IDataView data, TrainingRows rows, Workers workers) =>
        model.Plan.Names.Weight is null && rows.Intake is { Discounted: [], Rows: > 50_000 }
            ? new(data, Draw(rows, model.Plan, CheckEffort.For(model).SampleRows, workers))
            : null;

    /// <summary>All rows if they are few enough, and otherwise a draw by weight with the model's seed.</summary>
    public static TrainingRows Draw(TrainingRows rows, TrainingPlan plan, int most, Workers workers) =>
        rows.Drawn(most, new SplitMix(plan.Search.Seed, RandomStream), workers);

    /// <summary>
    /// The sample, or null if it was drawn from another data object than the one that is being checked.
    /// </summary>
    public TrainingRows? Of(IDataView checkedData) =>
        _data.TryGetTarget(out var own) && own == checkedData ? rows : null;
}
