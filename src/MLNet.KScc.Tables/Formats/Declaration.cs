namespace MLNet.KScc.Tables.Formats;

/// <summary>What a column's values measure, as statistics programs record it.</summary>
internal enum MeasurementLevel
{
    Unstated,
    Nominal,
    Ordinal,
    Scale,
}

/// <summary>What a file's format itself says about one column.</summary>
internal sealed record Declaration
{
    public static Declaration None { get; } = new();

    /// <summary>The column's name in full words, or "" if it has only a short name.</summary>
    public string Label { get; init; } = "";

    /// <summary>
    /// The option that a tick box stands for, if its <see cref="Set"/> names the options by value labels. The column is
    /// then called by its question and this option, and not by its <see cref="Label"/>.
    /// </summary>
    public string? Option { get; init; }

    /// <summary>
    /// The column's name when each column of the file is called by its <see cref="Label"/>, or null if there are no
    /// labels. Models of format version 3 and older ask for a column with an <see cref="Option"/> by this name.
    /// </summary>
    public string? NameByLabel { get; init; }

    public MeasurementLevel Level { get; init; }

    /// <summary>
    /// The numbers that have labels, from the least to the greatest, each with the text that its cells show. Declared
    /// missing values are not among them. Columns that share their labels share this list.
    /// </summary>
    public IReadOnlyList<(double Code, string Text)> ValueLabels { get; init; } = [];

    /// <summary>The texts that its cells may hold, if the file lists them.</summary>
    public IReadOnlyCollection<string> Values { get; init; } = [];

    /// <summary>Whether the file weights its rows by this column.</summary>
    public bool IsWeight { get; init; }

    /// <summary>Whether its cells are lists of answers.</summary>
    public bool IsList { get; init; }

    /// <summary>The question with several answers that this column is a part of, if any.</summary>
    public ResponseSet? Set { get; init; }

    /// <summary>The label of a code that a user typed, or null if the text is no labelled code.</summary>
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
/// True if each column is one option, ticked or not. False if each holds one of the options that a row chose.
/// </param>
internal sealed record ResponseSet(string Question, bool AreTickBoxes);
