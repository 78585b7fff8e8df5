namespace MLNet.KScc;

/// <summary>What kind of answers a column holds. Saved models contain these numbers, so they must not change.</summary>
internal enum AnswerKind
{
    /// <summary>Categories that are on no scale.</summary>
    Categories = 0,

    /// <summary>The words yes and no, in any of the languages that <see cref="AnswerWords"/> knows.</summary>
    YesNo = 1,

    /// <summary>One of the tick boxes of a question.</summary>
    TickBox = 2,

    /// <summary>
    /// A yes/no column for one possible answer (option) of a multiple-answer column, whose cells look like
    /// <c>tea;coffee</c>.
    /// </summary>
    Option = 3,

    /// <summary>A rating scale that was recognised by its answers.</summary>
    Rating = 4,

    /// <summary>A scale whose order the user or the file declared.</summary>
    Ordered = 5,

    /// <summary>The ranges that a numeric column was cut into.</summary>
    Grades = 6,

    /// <summary>The ranges that the user chose for a numeric column.</summary>
    OwnBands = 7,

    /// <summary>The place that one option has in a ranking, whose cells look like <c>tea;coffee;juice</c>.</summary>
    Place = 8,
}

/// <summary>
/// An answer that has no position on its column's rating scale, such as "Don't know", together with its meaning.
/// </summary>
internal sealed record OffScaleAnswer(string Text, AnswerMeaning Meaning);

/// <summary>
/// Describes a column's answers: their kind and, for a scale, its points (the ordered answers, such as 1 to 5). The
/// featurizer decides this once, from the column's answers and from what the user or the file declared, and it is saved
/// with the model. Later code, such as profiles and crosstabs, reads it instead of analysing the answers again.
/// </summary>
/// <param name="Kind">The kind of its answers.</param>
/// <param name="Points">
/// For a scale, its points from low to high, including any that nobody gave. For other kinds, the answers that have a
/// natural order in which to show them, as bands of income do.
/// </param>
/// <param name="OffScale">The answers that are known not to be points of the scale, such as "Don't know".</param>
/// <param name="Yes">For a tick box, an option or a yes/no question, the answer of those who chose it.</param>
internal sealed record AnswerFormat(AnswerKind Kind, string[] Points, OffScaleAnswer[] OffScale, string? Yes = null)
{
    /// <summary>
    /// A column with more categories than this is assumed not to be a multiple-choice question, and is not checked for
    /// a scale.
    /// </summary>
    public const int MaxAnswers = 300;

    /// <summary>Up to this share of a rating's answers may be fractions such as 7.5, which are off its scale.</summary>
    private const double MaxFractionShare = 0.02;

    public static AnswerFormat Categories { get; } = new(AnswerKind.Categories, [], []);

    public static AnswerFormat TickBox { get; } = new(AnswerKind.TickBox, [], [], ResultNames.Ticked);

    public static AnswerFormat Option { get; } = new(AnswerKind.Option, [], [], ResultNames.Chosen);

    public static AnswerFormat Grades { get; } = new(AnswerKind.Grades, [], []);

    /// <summary>For <see cref="AnswerKind.OwnBands"/>, the bands, whose names are the points. Otherwise null.</summary>
    public OwnBands? Bands { get; private init; }

    public bool IsScale => Kind is AnswerKind.Rating or AnswerKind.Ordered or AnswerKind.Place;

    /// <summary>Whether the categories are ranges of a number, whoever chose them.</summary>
    public bool IsGraded => Kind is AnswerKind.Grades or AnswerKind.OwnBands;

    /// <summary>
    /// Whether the column records if one answer of a "select all that apply" question was chosen. For such a column,
    /// only the share who chose the answer is worth showing.
    /// </summary>
    public bool IsChoice => Kind is AnswerKind.TickBox or AnswerKind.Option;

    public static AnswerFormat Of(OwnBands bands) => new(AnswerKind.OwnBands, bands.Names, []) { Bands = bands };

    /// <summary>The format of each option of a ranking. Its points are "1st", "2nd" and so on.</summary>
    public static AnswerFormat Places(int options)
    {
        static string Suffix(int place) =>
            (place % 10, place / 10 % 10) switch
            {
                (1, not 1) => "st",
                (2, not 1) => "nd",
                (3, not 1) => "rd",
                _ => "th",
            };
        return new(AnswerKind.Place, [.. Enumerable.Range(1, options).Select(place => $"{place}{Suffix(place)}")], []);
    }

    /// <summary>The format of a column whose order was declared, from low to high.</summary>
    public static AnswerFormat Ordered(IReadOnlyList<string> order) =>
        Describe(AnswerKind.Ordered, [.. order], order, text => text);

    /// <summary>Recognises the format of a column from its distinct answers, whose order does not matter.</summary>
    /// <param name="answers">Each answer with its number of rows. The rows' weights must not count here.</param>
    public static AnswerFormat Of(IReadOnlyCollection<(string Text, double Rows)> answers)
    {
        var fractions = answers.Where(answer => CellText.TryParse(answer.Text, out double n) && !double.IsInteger(n));
        bool areStrays = fractions.Sum(answer => answer.Rows) <= MaxFractionShare * answers.Sum(answer => answer.Rows);
        return Recognise(
            [.. answers.Select(answer => answer.Text)],
            text => text,
            strays: areStrays ? [.. fractions.Select(answer => answer.Text)] : []
        );
    }

    /// <summary>Recognises the format of a column whose answers have not been counted.</summary>
    public static AnswerFormat Of(IEnumerable<string> answers) => Recognise([.. answers], text => text, strays: []);

    /// <summary>
    /// The format to use for display, taking into account the labels that a codebook or the file gives the values. The
    /// labels may show that 5 in the codes 1 to 5 means "Don't know", or that the codes of a question outside any grid
    /// are not a scale at all. Clustering does not use this format, because labels must not change the clusters.
    /// </summary>
    public AnswerFormat InWordsOf(KSccQuestion question, IEnumerable<string> answers)
    {
        if (question.Answers.Count == 0 || IsChoice || IsGraded)
            return this;
        string[] values = [.. Points.Union(answers)];
        var format = question.IsLabelled ? Recognise(values, question.WordsFor, strays: []) : this;
        bool areOnlyCodes =
            Kind == AnswerKind.Rating
            && !format.IsScale
            && question.Stem is null
            && Points.All(point => question.WordsFor(point) != point);
        if (IsScale && !areOnlyCodes)
            format = Describe(Kind, Points, values, question.WordsFor);

        // Unless the answers form a complete scale, prefer the order in which the question lists them to the order that
        // we guessed.
        string[] listed = [.. values.Where(value => question.PlaceOf(value) >= 0).OrderBy(question.PlaceOf)];
        return format.IsScaleOf(values) || listed.Length <= format.Points.Length
            ? format
            : format with
            {
                Kind = format.IsScale ? AnswerKind.Categories : format.Kind,
                Points = listed,
            };
    }

    /// <summary>
    /// Whether the column is a scale, and each of the given answers is either one of its points or known to be off the
    /// scale. Any other answer might be a point that we failed to recognise, and a mean that left it out would mislead.
    /// </summary>
    public bool IsScaleOf(IEnumerable<string> answers) =>
        IsScale && answers.All(answer => Points.Contains(answer) || MeaningOf(answer) != AnswerMeaning.Ordinary);

    /// <summary>Why an answer is off the scale, or <see cref="AnswerMeaning.Ordinary"/> if it is not.</summary>
    public AnswerMeaning MeaningOf(string answer) =>
        Array.Find(OffScale, known => known.Text == answer)?.Meaning ?? AnswerMeaning.Ordinary;

    /// <summary>
    /// The indexes of the categories that are points of the scale, from low to high. Empty if the column is not a
    /// scale.
    /// </summary>
    public int[] ScaleIn(string[] categories) => IsScale ? IndexesOfPoints(categories) : [];

    /// <summary>The indexes of all categories in the order to show them: the points, and then the others.</summary>
    public int[] OrderOf(string[] categories) =>
        [.. IndexesOfPoints(categories).Union(Enumerable.Range(0, categories.Length))];

    private int[] IndexesOfPoints(string[] categories) =>
        [.. Points.Join(Enumerable.Range(0, categories.Length), point => point, v => categories[v], (_, v) => v)];

    /// <param name="values">The distinct answers.</param>
    /// <param name="words">Gives the words that a value stands for.</param>
    /// <param name="strays">Rare values, such as an occasional 7.5, that are ignored when looking for a scale.</param>
    private static AnswerFormat Recognise(string[] values, Func<string, string> words, string[] strays)
    {
        if (values.Length > MaxAnswers)
            return Categories;
        values = [.. values.InNaturalOrder(value => value.ToLowerInvariant())];
        var meanings = values.ToDictionary(value => value, value => AnswerWords.MeaningOf(words(value)));
        string[] Find(Func<IReadOnlyList<string>, int[]> rank, string[] among) =>
            Array.ConvertAll(rank([.. among.Select(words)]), index => among[index]);

        // First look for a scale among all the answers, including those that usually lie off a scale: "Unfamiliar" is a
        // point on a scale of familiarity. If that fails, try again without such answers.
        string[] common = [.. values.Except(strays)],
            ordinary = Array.FindAll(common, value => !meanings[value].MayBeOffScale()),
            points = Find(RatingScale.Points, common);
        if (points is [] && ordinary.Length < common.Length)
            points = Find(RatingScale.Points, ordinary);
        if (Describe(AnswerKind.Rating, points, values, words) is { Points.Length: > 2 } rating)
            return rating;

        var plain = Describe(AnswerKind.Categories, [], values, words);
        return
            ordinary.OrderBy(value => meanings[value]).ToArray() is [var yes, var no]
            && (meanings[yes], meanings[no]) is (AnswerMeaning.Yes, AnswerMeaning.No)
            ? plain with
            {
                Kind = AnswerKind.YesNo,
                Yes = yes,
            }
            : plain with
            {
                Points = Find(RatingScale.Bands, values),
            };
    }

    /// <summary>
    /// Separates a column's values into the points of its scale and the answers that are off the scale.
    /// </summary>
    /// <remarks>
    /// A declared order has to list every answer, even "Don't know". So an answer of that kind at the start or end of
    /// the order is not treated as a point. In the middle of the order it is a point, as "Not sure" is between "No" and
    /// "Yes".
    /// </remarks>
    private static AnswerFormat Describe(
        AnswerKind kind,
        string[] order,
        IEnumerable<string> values,
        Func<string, string> words
    )
    {
        // Tells whether an ambiguous answer, such as "Never used" or "Refused", is a point. If the answers' words form
        // a known scale, it is a point if that scale includes it. Otherwise it is a point if the order was declared and
        // contains no numbers.
        bool IsPlaced(string value)
        {
            string[] wordings = Array.ConvertAll(order, one => AnswerWords.WithoutCode(words(one)));
            return RatingScale.Points(wordings) is [_, ..] scale
                ? scale.Contains(Array.IndexOf(order, value))
                : kind == AnswerKind.Ordered && !wordings.Any(text => CellText.TryParse(text, out _));
        }

        bool IsOff(string value) =>
            AnswerWords.MeaningOf(words(value)) switch
            {
                AnswerMeaning.PerhapsBlank => words(value).Any(char.IsLetter) && !IsPlaced(value),
                AnswerMeaning.NoExperience => !(kind == AnswerKind.Ordered && value == order[0]) && !IsPlaced(value),
                var meaning => meaning.MayBeOffScale(),
            };
        string[] points = [.. order.SkipWhile(IsOff).Reverse().SkipWhile(IsOff).Reverse()];

        // If the scale's points are numbers, any other number is off the scale. A number such as 99 is then taken to be
        // a code for a missing answer.
        AnswerMeaning Meaning(string value)
        {
            if (points is [var first, ..] && CellText.TryParse(first, out _) && CellText.TryParse(value, out double n))
                return AnswerWords.IsMissingCode(n) ? AnswerMeaning.MissingCode : AnswerMeaning.Other;
            return AnswerWords.MeaningOf(words(value));
        }

        var others = values.Except(points).Select(value => new OffScaleAnswer(value, Meaning(value)));
        return new(kind, points, [.. others.Where(other => other.Meaning.MayBeOffScale())]);
    }
}
