namespace MLNet.KScc;

/// <summary>What kind of answers a column holds. Models save these values, so none may change.</summary>
internal enum AnswerKind
{
    /// <summary>Categories that are on no scale.</summary>
    Categories = 0,

    /// <summary>The words yes and no, in any language of the lexicon.</summary>
    YesNo = 1,

    /// <summary>One of the tick boxes of a question.</summary>
    TickBox = 2,

    /// <summary>One option of a column whose cells list several answers.</summary>
    Option = 3,

    /// <summary>A rating scale that was recognised by its answers.</summary>
    Rating = 4,

    /// <summary>A scale whose order the user or the file declared.</summary>
    Ordered = 5,

    /// <summary>The ranges that a numeric column was cut into.</summary>
    Grades = 6,
}

/// <summary>An answer that is no point of its column's scale, and why.</summary>
internal sealed record OffScaleAnswer(string Text, AnswerMeaning Meaning);

/// <summary>
/// What a column is. The featurizer decides this once, from the column's own answers and what was declared about it,
/// and models save it. Profiles, crosstabs, relative ratings and workbooks read it rather than judging the texts again.
/// </summary>
/// <param name="Kind">The kind of its answers.</param>
/// <param name="Points">
/// For a scale, its points from low to high, including any that nobody gave. For other kinds, the answers that have a
/// natural order in which to show them, as bands of income do.
/// </param>
/// <param name="OffScale">The answers that are known to be no points, such as "Don't know".</param>
/// <param name="Yes">For a tick box, an option or a yes/no question, the answer of those who chose it.</param>
internal sealed record AnswerFormat(AnswerKind Kind, string[] Points, OffScaleAnswer[] OffScale, string? Yes = null)
{
    /// <summary>A column with more categories than this is no question with answers to choose from.</summary>
    public const int MaxAnswers = 300;

    /// <summary>Up to this share of a rating's answers may be fractions such as 7.5, which are off its scale.</summary>
    private const double MaxFractionShare = 0.02;

    public static AnswerFormat Categories { get; } = new(AnswerKind.Categories, [], []);

    public static AnswerFormat TickBox { get; } = new(AnswerKind.TickBox, [], [], ResultNames.Ticked);

    public static AnswerFormat Option { get; } = new(AnswerKind.Option, [], [], ResultNames.Chosen);

    public static AnswerFormat Grades { get; } = new(AnswerKind.Grades, [], []);

    public bool IsScale => Kind is AnswerKind.Rating or AnswerKind.Ordered;

    /// <summary>Whether people chose it from a list, so that only those who did are worth showing.</summary>
    public bool IsChoice => Kind is AnswerKind.TickBox or AnswerKind.Option;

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
    /// The format as people should see it, given what a codebook or the file's value labels say. Their words may show
    /// that the codes 1 to 5 end in "Don't know", or that a lone question's codes are no scale at all. Clustering does
    /// not use this, since labels must change no cluster.
    /// </summary>
    public AnswerFormat InWordsOf(KSccQuestion question, IEnumerable<string> answers)
    {
        if (question.Answers.Count == 0 || IsChoice || Kind == AnswerKind.Grades)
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

        // If the answers are no complete scale, the order in which they are listed is better than our guess.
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
    /// Whether it is a scale that accounts for all the given answers. If one is neither a point nor known to be off the
    /// scale, it may be a point that we did not recognise, and a mean without it would mislead.
    /// </summary>
    public bool IsScaleOf(IEnumerable<string> answers) =>
        IsScale && answers.All(answer => Points.Contains(answer) || MeaningOf(answer) != AnswerMeaning.Ordinary);

    /// <summary>Why an answer is off the scale, or <see cref="AnswerMeaning.Ordinary"/> if it is not.</summary>
    public AnswerMeaning MeaningOf(string answer) =>
        Array.Find(OffScale, known => known.Text == answer)?.Meaning ?? AnswerMeaning.Ordinary;

    /// <summary>The indexes of the categories that are points of the scale, from low to high. Empty if no scale.</summary>
    public int[] ScaleIn(string[] categories) => IsScale ? IndexesOfPoints(categories) : [];

    /// <summary>The indexes of all categories in the order to show them: the points, and then the others.</summary>
    public int[] OrderOf(string[] categories) =>
        [.. IndexesOfPoints(categories).Union(Enumerable.Range(0, categories.Length))];

    private int[] IndexesOfPoints(string[] categories) =>
        [.. Points.Select(point => Array.IndexOf(categories, point)).Where(index => index >= 0)];

    /// <param name="values">The distinct answers.</param>
    /// <param name="words">Gives the words that a value stands for.</param>
    /// <param name="strays">Values that are too rare to count against a scale.</param>
    private static AnswerFormat Recognise(string[] values, Func<string, string> words, string[] strays)
    {
        if (values.Length > MaxAnswers)
            return Categories;
        values = [.. values.InNaturalOrder(value => value.ToLowerInvariant())];
        var meanings = values.ToDictionary(value => value, value => AnswerWords.MeaningOf(words(value)));
        string[] Find(Func<IReadOnlyList<string>, int[]> rank, string[] among) =>
            Array.ConvertAll(rank([.. among.Select(words)]), index => among[index]);

        // The scale is sought among all answers first, since "Unfamiliar" is a point on a scale of familiarity.
        string[] common = [.. values.Except(strays)],
            ordinary = Array.FindAll(common, value => !meanings[value].MayBeOffScale()),
            points = Find(RatingScale.Points, common);
        if (points is [] && ordinary.Length < common.Length)
            points = Find(RatingScale.Points, ordinary);
        if (Describe(AnswerKind.Rating, points, values, words) is { Points.Length: > 2 } rating)
            return rating;

        var plain = Describe(AnswerKind.Categories, [], values, words);
        return ordinary.OrderBy(value => meanings[value]).ToArray() is [var yes, var no]
            && (meanings[yes], meanings[no]) is (AnswerMeaning.Yes, AnswerMeaning.No)
            ? plain with { Kind = AnswerKind.YesNo, Yes = yes }
            : plain with { Points = Find(RatingScale.Bands, values) };
    }

    /// <summary>Parts a column's values into the points of its scale and the answers that are off it.</summary>
    /// <remarks>
    /// An order must list every answer, so a "Don't know" at either end of one is no point. Between two points it is
    /// one, as "Not sure" is between "No" and "Yes".
    /// </remarks>
    private static AnswerFormat Describe(
        AnswerKind kind,
        string[] order,
        IEnumerable<string> values,
        Func<string, string> words
    )
    {
        // "Never used" or "Refused" may be a point. The other answers' words decide, and failing that a declared order.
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

        // Beside points that are numbers, any other number is off the scale, and one such as 99 is no answer.
        AnswerMeaning Meaning(string value)
        {
            if (points is [var lowest, ..] && CellText.TryParse(lowest, out _) && CellText.TryParse(value, out double n))
                return AnswerWords.IsMissingCode(n) ? AnswerMeaning.MissingCode : AnswerMeaning.Other;
            return AnswerWords.MeaningOf(words(value));
        }

        var others = values.Except(points).Select(value => new OffScaleAnswer(value, Meaning(value)));
        return new(kind, points, [.. others.Where(other => other.Meaning.MayBeOffScale())]);
    }
}
