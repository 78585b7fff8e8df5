using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Counts the training rows that ticked none of a question's boxes.</summary>
internal sealed class TickCounter(string name, int[] boxes, Func<int, bool>[] isBlank)
{
    public string Name => name;

    /// <summary>The places of its boxes among the input columns.</summary>
    public int[] Boxes => boxes;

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

        List<TickCounter> questions = [];
        foreach (var (question, names) in options.TickBoxes)
        {
            int[] boxes = Array.ConvertAll(names, box => Array.FindIndex(sources, source => source.Name == box));
            questions.Add(new TickCounter(question, boxes, Array.ConvertAll(boxes, IsBlank)));
        }

        return [.. questions];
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
