using Microsoft.ML;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// How much work the diagnostic checks of a model do. It is bounded, so that their cost does not grow with the data.
/// </summary>
/// <param name="SampleRows">
/// How many rows are drawn for the second opinion, the check that clusters the rows once with a different method.
/// </param>
/// <param name="RepeatedRows">
/// How many of the drawn rows are used by the checks that cluster them many times over.
/// </param>
/// <param name="Restarts">The most random restarts in each of those repeated clusterings.</param>
internal sealed record CheckEffort(int SampleRows, int RepeatedRows, int Restarts)
{
    /// <summary>
    /// If the columns have more categories than this in total, a clustering iteration spends more time on its tables of
    /// category counts than on the rows. The checks then use smaller samples and fewer restarts.
    /// </summary>
    private const int MaxCategoriesForFullEffort = 1_500;

    public static CheckEffort For(ModelState model) => For(model.Fitted.Domain);

    public static CheckEffort For(Domain domain) =>
        domain.Entries > MaxCategoriesForFullEffort ? new(4_000, 1_000, 2) : new(20_000, 3_000, 10);
}

/// <summary>
/// A sample of the training rows for the model's diagnostic checks, drawn while training still has all rows in memory.
/// It spares the checks from reading a large table again. The model keeps it in memory, but does not save it.
/// </summary>
internal sealed class CheckSample(IDataView data, TrainingRows rows)
{
    private const long RandomStream = 1L << 32;

    private readonly WeakReference<IDataView> _data = new(data);

    /// <summary>
    /// Draws the sample, or returns null if the checks should read the data themselves. They should if the data is
    /// small. They also should if it has row weights, or redundant columns whose weights were lowered, because the
    /// sample that they would draw could then differ from this one.
    /// </summary>
    public static CheckSample? Keep(ModelState model, IDataView data, TrainingRows rows, Workers workers) =>
        IsKept(model.Plan, rows.Intake)
            ? new(data, Draw(rows, model.Plan, CheckEffort.For(model).SampleRows, workers))
            : null;

    /// <summary>Whether <see cref="Keep"/> draws a sample for such a fit.</summary>
    public static bool IsKept(TrainingPlan plan, Intake intake) =>
        plan.Names.Weight is null && intake is { Discounted: [], Rows: > 50_000 };

    /// <summary>All rows if they are few enough, and otherwise a draw by weight with the model's seed.</summary>
    public static TrainingRows Draw(TrainingRows rows, TrainingPlan plan, int most, Workers workers) =>
        rows.Drawn(most, new SplitMix(plan.Search.Seed, RandomStream), workers);

    /// <summary>
    /// The sample, or null if it was drawn from another data object than the one that is being checked.
    /// </summary>
    public TrainingRows? Of(IDataView checkedData) =>
        _data.TryGetTarget(out var own) && own == checkedData ? rows : null;
}
