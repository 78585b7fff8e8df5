namespace MLNet.KScc;

/// <summary>
/// The wording to display for a column. In a grid, the stem is the question that several columns share ("How much do
/// you like...") and the item is this column's own part ("pears"). The wording never affects the clusters.
/// </summary>
/// <param name="column">The column's name.</param>
public sealed class KSccQuestion(string column)
{
    /// <summary>
    /// The column's name. For one answer (option) of a multiple-answer column, whose cells look like <c>tea;coffee</c>,
    /// it is <c>column [option]</c>.
    /// </summary>
    public string Column { get; } = column ?? throw new ArgumentNullException(nameof(column));

    /// <summary>
    /// The wording that it shares with the other items of a grid or a set of tick boxes. Null if it stands alone.
    /// </summary>
    public string? Stem { get; init; }

    /// <summary>What this column asks under the <see cref="Stem"/>, or else its whole question.</summary>
    public string Item { get; init; } = column;

    /// <summary>A short name to show in place of the <see cref="Item"/>.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// The column's values in the questionnaire's order, each with the words to show for it, such as "Agree" for 4.
    /// Values that are not listed are shown as they are. For a multiple-answer column, these are the answers that
    /// people could choose from.
    /// </summary>
    public IReadOnlyList<(string Value, string Words)> Answers { get; init; } = [];

    /// <summary>
    /// Whether it has a <see cref="Label"/>, or any of its <see cref="Answers"/> is shown in words that differ from the
    /// value.
    /// </summary>
    internal bool IsLabelled => Label is not null || (Answers.Count > 0 && Index.HasWords);

    /// <summary>The caller owns the list of answers, and may have added to it since the last fit.</summary>
    private AnswerIndex Index => field?.Count == Answers.Count ? field : field = new(Answers);

    /// <summary>Its <see cref="Label"/>, or else its <see cref="Item"/>.</summary>
    public override string ToString() => Label ?? Item;

    /// <summary>
    /// The index of a value among the <see cref="Answers"/>, or -1. If there is no exact match, letter case and the way
    /// of writing a number are ignored, since a spreadsheet may have turned 01 into 1.
    /// </summary>
    internal int PlaceOf(string value) => Answers.Count == 0 ? -1 : Index.PlaceOf(value);

    internal string WordsFor(string value) => PlaceOf(value) is >= 0 and int place ? Answers[place].Words : value;

    /// <summary>Finds a value in constant time, since a list of postcodes or products can have thousands.</summary>
    private sealed class AnswerIndex
    {
        private readonly Dictionary<string, int> _firstExact = [];
        private readonly Dictionary<string, int> _lastInAnyCase = new(StringComparer.OrdinalIgnoreCase);
        private readonly Dictionary<double, int> _lastNumber = [];

        public AnswerIndex(IReadOnlyList<(string Value, string Words)> answers)
        {
            Count = answers.Count;
            for (int place = 0; place < answers.Count; place++)
            {
                var (value, words) = answers[place];
                HasWords |= value != words;
                _firstExact.TryAdd(value, place);
                _lastInAnyCase[value] = place;
                if (CellText.TryParse(value, out double number))
                    _lastNumber[number] = place;
            }
        }

        public int Count { get; }

        public bool HasWords { get; }

        public int PlaceOf(string value) =>
            _firstExact.TryGetValue(value, out int exact)
                ? exact
                : Math.Max(
                    _lastInAnyCase.GetValueOrDefault(value.Trim(), -1),
                    CellText.TryParse(value, out double number) ? _lastNumber.GetValueOrDefault(number, -1) : -1
                );
    }
}
