using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>
/// A grade is one of the ranges that a numeric column was cut into. It covers the values above <c>Over</c>, up to and
/// including <c>UpTo</c>. The lowest grade starts at the least training value, which it includes, and the highest ends
/// at the greatest. Before format version 3 those two ends were not saved, and are infinite.
/// </summary>
internal readonly record struct Grade(double Over, double UpTo)
{
    public bool Holds(double value) => value > Over && value <= UpTo;
}

/// <summary>
/// The name of one column of a model, and the texts of its categories. The clustering engine knows a category only by
/// its code, a number from 0, which is its index in <c>Categories</c>.
/// </summary>
internal sealed record NamedColumn(string Name, string[] Categories)
{
    /// <inheritdoc cref="KeySlot.Source"/>
    public string Source { get; init; } = Name;

    public SlotUse Use { get; init; }

    /// <inheritdoc cref="KeySlot.Joint"/>
    public string? Joint { get; init; }

    /// <inheritdoc cref="KeySlot.Format"/>
    public AnswerFormat Format { get; init; } = AnswerFormat.Categories;

    /// <summary>
    /// The categories that are real answers, which excludes those for missing cells and for unseen values.
    /// </summary>
    public string[] GivenAnswers => Array.FindAll(Categories, text => text is not (KeySlot.Missing or KeySlot.Other));

    /// <summary>
    /// For a numeric column, the range of values of each grade, by code. Grades have the first codes, from low to high,
    /// and a grade that no row had has no code. Empty for any other column.
    /// </summary>
    public Grade[] Grades { get; init; } = [];

    /// <param name="slots">The columns as they came from the featurizer.</param>
    /// <param name="categoryKeys">For each column, the featurizer's category number (key) for each code.</param>
    public static NamedColumn[] Of(KeySlot[] slots, int[][] categoryKeys) => [.. slots.Zip(categoryKeys, Of)];

    /// <summary>
    /// The indexes of the columns that hold people's original answers and affect the clustering. Sometimes a derived
    /// column is clustered instead, such as a rating compared with the person's mean, or the combination of several
    /// joined columns. The original column is then listed, not the derived one.
    /// </summary>
    public static int[] Answers(NamedColumn[] columns, Domain domain) =>
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Where(j => columns[j].Use.IsShown() && domain.Columns[Clustered(columns, j)].Weight > 0),
        ];

    /// <summary>
    /// The index of the column that represents column <paramref name="place"/> in the clustering. That is usually the
    /// column itself. For a column that was joined with others, it is the column of their combinations. For a rating
    /// that is compared with the person's mean, it is the next column, which holds that comparison.
    /// </summary>
    public static int Clustered(NamedColumn[] columns, int place) =>
        columns[place].Joint is { } joint ? Array.FindIndex(columns, column => column.Name == joint)
        : columns[place].Use == SlotUse.AsGiven && place + 1 < columns.Length ? place + 1
        : place;

    /// <summary>The index of a column, or of the rating as given if it compares that with the person's mean.</summary>
    public static int AsGiven(NamedColumn[] columns, int place) =>
        columns[place].Use == SlotUse.Relative ? place - 1 : place;

    public static NamedColumn Of(KeySlot slot, int[] keys) =>
        new(slot.Name, Array.ConvertAll(keys, slot.NameOfKey))
        {
            Source = slot.Source,
            Use = slot.Use,
            Joint = slot.Joint,

            // A slot from another featurizer, such as ML.NET's MapValueToKey, lists the values of all columns of its
            // vector. So recognise the format from only the values that occur in this column.
            Format = slot.IsFromFeaturizer
                ? slot.Format
                : AnswerFormat.Of(keys.Where(key => key > 0).Select(slot.NameOfKey)),
            Grades =
            [
                .. keys.TakeWhile(key => key > 0 && key < slot.Edges.Length)
                    .Select(key => new Grade(slot.Edges[key - 1], slot.Edges[key])),
            ],
        };

    /// <summary>
    /// A category as it is shown. Missing cells and unseen values have no text, so they get a name in brackets.
    /// </summary>
    public string Shown(int code) =>
        Categories[code] switch
        {
            KeySlot.Missing => CellText.FreeName("(missing)", Categories.Contains),
            KeySlot.Other => CellText.FreeName("(other)", Categories.Contains),
            var text => text,
        };
}
