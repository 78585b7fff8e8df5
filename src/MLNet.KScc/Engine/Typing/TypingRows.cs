namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// The training data of a short questionnaire: rows whose segment (cluster) is known, with their answers to the
/// candidate questions. A slot is one categorical input, and a key is the number of an answer in a slot.
/// </summary>
/// <param name="Keys">
/// For each slot and row, the answer's key. Key 0 is a blank, which is treated like any other answer here.
/// </param>
/// <param name="KeyCounts">How many keys each slot has, including key 0.</param>
/// <param name="Questions">
/// The slots of each question. A question that allows several answers, such as a set of tick boxes, has several slots.
/// </param>
/// <param name="Labels">Each row's segment, from 0.</param>
/// <param name="Weights">Each row's weight.</param>
/// <param name="Segments">How many segments there are.</param>
internal sealed record TypingRows(
    ushort[][] Keys,
    int[] KeyCounts,
    int[][] Questions,
    int[] Labels,
    double[] Weights,
    int Segments
)
{
    /// <summary>
    /// Whether each weight is a number of people. Otherwise each row is one person, and the weights are survey weights
    /// with a mean of 1.
    /// </summary>
    public bool WeightsAreCounts { get; init; }

    public int Count => Labels.Length;
}
