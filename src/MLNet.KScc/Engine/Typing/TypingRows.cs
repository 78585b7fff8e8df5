namespace MLNet.KScc.Engine.Typing;

/// <summary>Rows whose segments are known, and their answers to the questions that might tell those segments.</summary>
/// <param name="Keys">By slot and row, the answer's key. Key 0, a blank, is an answer like any other here.</param>
/// <param name="KeyCounts">How many keys each slot has, with 0.</param>
/// <param name="Questions">The slots of each question. A list or a set of tick boxes has several.</param>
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
    /// Whether a weight stands for so many people. Otherwise each row is one, and the weights have a mean of 1.
    /// </summary>
    public bool WeightsAreCounts { get; init; }

    public int Count => Labels.Length;
}
