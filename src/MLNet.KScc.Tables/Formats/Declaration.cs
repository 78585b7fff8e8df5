using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Formats;

/// <summary>What a column's values measure, as statistics programs record it. The numbers are SPSS's.</summary>
internal enum MeasurementLevel
{
    Unstated = 0,
    Nominal = 1,
    Ordinal = 2,
    Scale = 3,
}

/// <summary>What a file's format itself says about one column.</summary>
internal sealed record Declaration
{
    public static Declaration None { get; } = new();

    /// <summary>The column's name in full words, or "" if it has only a short name.</summary>
    public string Label { get; init; } = "";

    /// <summary>
    /// For a tick-box column of a multiple-answer question, the answer that the box stands for, such as "Cat". It is
    /// set only if the file names the boxes of the <see cref="Set"/> by value labels. The column is then named
    /// "question [answer]" instead of by its <see cref="Label"/>.
    /// </summary>
    public string? Option { get; init; }

    /// <summary>
    /// The name that the column would have if every column were named by its <see cref="Label"/>, or null if the file
    /// has no labels. Saved models of format version 3 and older use this name, even for a column that is now named
    /// after its <see cref="Option"/>.
    /// </summary>
    public string? NameByLabel { get; init; }

    public MeasurementLevel Level { get; init; }

    /// <summary>
    /// The numbers that have labels, from the least to the greatest, each with the text that its cells show. Declared
    /// missing values are not among them. Columns that share their labels share this list.
    /// </summary>
    public IReadOnlyList<(double Code, string Text)> ValueLabels { get; init; } = [];

    /// <summary>Lists the stored values that have a label, or are not read as themselves. Few columns need that list.</summary>
    public Func<ValueCode[]> Codes { get; init; } = () => [];

    /// <summary>The texts that its cells may hold, if the file lists them.</summary>
    public IReadOnlyCollection<string> Values { get; init; } = [];

    /// <summary>Whether the file weights its rows by this column.</summary>
    public bool IsWeight { get; init; }

    /// <summary>Whether a cell can hold several answers, such as <c>tea;ale</c>.</summary>
    public bool IsList { get; init; }

    /// <summary>
    /// The one character that separates the answers of a list, if it is known and need not be guessed.
    /// </summary>
    public char? ListSeparator { get; init; }

    /// <summary>
    /// Whether the cells were typed numbers, and so have a decimal point whatever other columns have.
    /// </summary>
    public bool HasDecimalPoint { get; init; }

    /// <summary>For rows from memory, the name of the column's type if its values cannot be cells.</summary>
    public string? UnreadableType { get; init; }

    /// <summary>The question with several answers that this column is a part of, if any.</summary>
    public ResponseSet? Set { get; init; }

    /// <summary>
    /// If the separator is known, marks each of a cell's answers, so that nothing splits it otherwise.
    /// </summary>
    public string WithMarkedAnswers(string cell) =>
        ListSeparator is { } separator && cell != ""
            ? AnswerLists.ItemMark + cell.Replace(separator, AnswerLists.ItemMark)
            : cell;

    /// <summary>
    /// The value label of a number that the user typed, such as "Agree" for "4". Returns null if the input is not a
    /// number or has no label.
    /// </summary>
    public string? LabelOf(string code) =>
        ValueLabels.Count > 0 && CellText.TryParse(code, out double number)
            ? ValueLabels.FirstOrDefault(label => label.Code == number).Text
            : null;
}

/// <summary>
/// The columns that together answer one question, which SPSS calls a multiple-response set. The declarations of those
/// columns share one instance.
/// </summary>
/// <param name="Question">The set's label, or its name if it has no label.</param>
/// <param name="AreTickBoxes">
/// True if each column is the tick box of one possible answer. False if each column holds one of the answers that the
/// respondent chose, as in "first mention" and "second mention".
/// </param>
internal sealed record ResponseSet(string Question, bool AreTickBoxes);
