using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Rows that already have cluster labels, read in order to measure their silhouette. The label is read as one more
/// column, of weight 0. That way it adds nothing to distances, but rows with equal answers and different labels are not
/// merged as duplicates.
/// </summary>
internal sealed class LabelledRows
{
    public LabelledRows(IHostEnvironment environment, IDataView data, SilhouetteOptions options, Workers workers)
    {
        string label = Require.Name(options.LabelColumnName, nameof(options.LabelColumnName));
        var plan = Plans.From(
            new KSccTrainer.Options
            {
                FeatureColumnName = options.FeatureColumnName,
                ExampleWeightColumnName = options.ExampleWeightColumnName,
                MissingCells = options.MissingCells,
                ColumnWeights = options.ColumnWeights,
            },
            () => 0
        );
        plan = plan with { Names = plan.Names.In(data.Schema) };
        var featureColumns = plan.KeyColumns(new KeyFeatures(data.Schema, plan.Names.Features, plan.Skips).Slots);

        LabelKeys = CellText.FreeName("LabelKeys", name => data.Schema.GetColumnOrNull(name) is not null);
        Keyed = new CategoricalToKeyEstimator(
            environment,
            new()
            {
                OutputColumnName = LabelKeys,
                InputColumnNames = [label],
                Roles = { [label] = ColumnRole.Categorical },
                CancellationToken = workers.Cancellation,
            }
        ).Fit(data).Transform(data);

        Features = new KeyFeatures(Keyed.Schema, [.. plan.Names.Features, LabelKeys], plan.Skips);
        KeyColumn[] columns = [.. featureColumns, new(Features.Slots[^1].KeysInOrder, Weight: 0, IsAlwaysStored: true)];

        // Skip rows with neither a label nor an answer, to which a latent class analysis gives no cluster. The
        // rows may be folded ones that were written to a file, and so no longer say that they are.
        int[][] items = [.. plan.Items(Features.Slots, featureColumns), [columns.Length - 1]];
        var filled = Features.WithoutUnasked(Keyed, new([]) { Items = items }, isFolded: true, workers.Cancellation);
        var keys = Features.ReadAll(Keyed, columns, plan.Names.Weight, workers, filled);
        Unanswered = keys.Unanswered;
        if (keys.Seen[keys.Cells[^1].FirstKey])
            throw new ArgumentException(
                $"Some rows have no label in column {CellText.Name(label)}. Label them, or leave them out."
            );

        var weights = RowWeights.KindOf(keys, areSurveyWeights: false);
        (Rows, int[][] categoryKeys) = RowMerger.Merge(keys, plan.Missing, workers, weights: weights);
        Columns = NamedColumn.Of(Features.Slots, categoryKeys);
        int k = Names.Length;
        if (k < 2 || k > Limits.Clusters || (long)k * Rows.Domain.Entries > Limits.TableCells)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(label)} has {k} distinct label(s). A silhouette needs from 2 to {Limits.Clusters}, "
                    + $"and at most {Limits.TableCells} labels times categories."
            );
        }

        Labels = workers.Map(Rows.Blocks.Length, b =>
            Enumerable
                .Range(b * RowBlock.Capacity, Rows.Blocks[b].Weights.Length)
                .Select(row => (ushort)Rows.Code(row, columns.Length - 1))
                .ToArray()
        );
        Members = Rows.Counts(Labels, k);
    }

    /// <summary>The data with the labels as keys, in the column <see cref="LabelKeys"/>.</summary>
    public IDataView Keyed { get; }

    public string LabelKeys { get; }

    /// <summary>The key columns, of which the label is the last.</summary>
    public KeyFeatures Features { get; }

    public RowSet Rows { get; }

    /// <summary>How many rows were skipped, since they have neither a label nor an answer.</summary>
    public int Unanswered { get; }

    public NamedColumn[] Columns { get; }

    /// <summary>The text of each cluster's label.</summary>
    public string[] Names => Columns[^1].Categories;

    public ushort[][] Labels { get; }

    public ClusterTable Members { get; }
}
