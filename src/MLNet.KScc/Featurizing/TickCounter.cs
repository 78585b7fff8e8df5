using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Counts the training rows that ticked none of a question's boxes, and so did not answer the question.
/// </summary>
internal sealed class TickCounter(string name, int[] boxes, Func<int, bool>[] isBlank)
{
    public string Name => name;

    /// <summary>The indexes of the question's boxes among the input columns.</summary>
    public int[] Boxes => boxes;

    /// <summary>The total weight of the rows that left every box blank.</summary>
    public double Unanswered { get; private set; }

    public static TickCounter[] For(
        CategoricalToKeyEstimator.Options options,
        CellSource[] sources,
        DistinctValues[] values
    )
    {
        Func<int, bool> IsBlank(int j)
        {
            var rules = TextRules.Of(sources[j].Name, options);
            Dictionary<int, bool> known = [];
            return id =>
                known.TryGetValue(id, out bool blank)
                    ? blank
                    : known[id] = rules.IsMissing(rules.Normalising.Normalise(values[j].Text(id)));
        }

        return
        [
            .. from question in options.TickBoxes
            let boxes = Array.ConvertAll(question.Value, box => Array.FindIndex(sources, source => source.Name == box))
            select new TickCounter(question.Key, boxes, Array.ConvertAll(boxes, IsBlank)),
        ];
    }

    /// <param name="ids">The row's value in each input column, as <see cref="DistinctValues"/> numbers them.</param>
    /// <param name="weight">The row's weight.</param>
    public void Count(int[] ids, double weight)
    {
        for (int b = 0; b < boxes.Length; b++)
        {
            if (!isBlank[b](ids[boxes[b]]))
                return;
        }

        Unanswered += weight;
    }
}
