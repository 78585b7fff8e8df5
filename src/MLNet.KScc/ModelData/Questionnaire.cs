using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>
/// Gives the wording to show for a set of columns: each column's question, and the words for its answers. A column is
/// identified by its index, and a category by its code, which is its index within the column.
/// </summary>
/// <param name="columns">
/// The model's columns. A multiple-answer column, with cells such as <c>tea;coffee</c>, appears here as one column for
/// each possible answer (option).
/// </param>
/// <param name="given">The known questions of the input columns. The others are derived from the column names.</param>
internal sealed class Questionnaire(NamedColumn[] columns, IEnumerable<KSccQuestion> given)
{
    private readonly NamedColumn[] _columns = columns;
    private readonly KSccQuestion[] _questions = QuestionsOf(columns, given);

    /// <summary>Working out a format reads all of a column's categories, so each is kept.</summary>
    private readonly AnswerFormat?[] _formats = new AnswerFormat?[columns.Length];

    public Questionnaire(ModelState state)
        : this(state.Columns, state.Questions) { }

    public KSccQuestion this[int column] => _questions[column];

    /// <summary>
    /// Merges the questions of a retrained model with those of the earlier model. The new ones win, except that a
    /// column which now has no labels keeps the labels that it had.
    /// </summary>
    public static KSccQuestion[] Inherit(KSccQuestion[] earlier, KSccQuestion[] own) =>
        [.. own.Concat(earlier).OrderBy(question => !question.IsLabelled).DistinctBy(question => question.Column)];

    /// <summary>
    /// The kind and scale of a column, taking its value labels into account. All code that displays a column should get
    /// the format here, so that profiles, reports and workbooks agree.
    /// </summary>
    public AnswerFormat FormatOf(int column) =>
        _formats[column] ??= _columns[column] is { Use: not SlotUse.Relative } named
            ? named.Format.InWordsOf(_questions[column], named.GivenAnswers)
            : _columns[column].Format;

    /// <summary>
    /// The words to show for a category: its label if it has one, "yes" or "no" for a tick box, its range for a grade,
    /// and otherwise its own text. Labels are not applied to a rating that was compared with the person's mean, whose
    /// categories are phrases such as "above own mean".
    /// </summary>
    public string Answer(int column, int code) =>
        _columns[column].Shown(code) switch
        {
            var grade when _columns[column].Use == SlotUse.Relative => grade,
            _ when IsGrade(column, code) => GradeWords.Of(_columns[column], code, code),
            var listed when _questions[column].PlaceOf(listed) >= 0 => _questions[column].WordsFor(listed),
            ResultNames.Ticked when _columns[column].Format.IsChoice => "yes",
            ResultNames.NotTicked when _columns[column].Format.IsChoice => "no",
            var category => category,
        };

    /// <summary>
    /// The words for any of several answers, such as "4 or 5". Points of the <see cref="Scale"/> must be neighbours.
    /// The ends of a range of grades are rounded.
    /// </summary>
    public string Answer(int column, int[] codes)
    {
        if (codes.All(code => IsGrade(column, code)))
            return GradeWords.Of(_columns[column], codes.Min(), codes.Max(), isRough: true);
        if (codes is [var only])
            return Answer(column, only);
        string[] Words(IEnumerable<int> some) => [.. some.Select(code => Answer(column, code))];
        int[] scale = Scale(column);
        if (_columns[column].Format.Kind == AnswerKind.Place && codes.Length > 2 && codes.All(scale.Contains))
            return $"{Answer(column, codes.Min())} to {Answer(column, codes.Max())}";
        return codes.All(scale.Contains)
            ? RatingScale.Say(Words(scale.Where(codes.Contains)), Words(scale))
            : string.Join(" or ", Words(codes));
    }

    /// <summary>The codes of a column's rating points or grades, from low to high. Other columns have none.</summary>
    public int[] Scale(int column) =>
        IsGrade(column, 0)
            ? [.. Enumerable.Range(0, _columns[column].Grades.Length)]
            : FormatOf(column).ScaleIn(_columns[column].Categories);

    /// <summary>
    /// A column's label if it was given one, and otherwise its name in the data. Cluster names and the reasons for a
    /// row's cluster use it.
    /// </summary>
    public string Name(int column) =>
        (_columns[column], _questions[column].Label) switch
        {
            (var named, null) => named.Name,
            ({ Use: SlotUse.Relative }, var label) => $"{label} (relative)",
            ({ Format.Kind: AnswerKind.Option or AnswerKind.Place }, var label) =>
                $"{_questions[column].Stem} [{label}]",
            (_, var label) => label,
        };

    /// <summary>A category's label if it was given one, and otherwise its text in the data.</summary>
    public string Category(int column, int code) =>
        _questions[column].IsLabelled && _columns[column].Use != SlotUse.Relative
            ? _questions[column].WordsFor(_columns[column].Shown(code))
            : _columns[column].Shown(code);

    private bool IsGrade(int column, int code) =>
        _columns[column] is { Use: not SlotUse.Relative, Grades.Length: > 1 and var grades } && code < grades;

    private static KSccQuestion[] QuestionsOf(NamedColumn[] columns, IEnumerable<KSccQuestion> given)
    {
        string[] sources = [.. columns.Select(column => column.Source).Distinct()];
        var bySource = QuestionStems.Split(sources, _ => null).ToDictionary(question => question.Column);
        foreach (var question in given)
            bySource[question.Column] = question;
        return Array.ConvertAll(columns, column =>
            column.Format.Kind is AnswerKind.Option or AnswerKind.Place
                ? OfOption(column, bySource[column.Source])
                : bySource[column.Source]
        );
    }

    /// <summary>
    /// Makes the question for one option of a multiple-answer column. The whole column's question ("What do you
    /// drink?") becomes the shared wording, or stem, and the option ("tea") becomes the item under it.
    /// </summary>
    private static KSccQuestion OfOption(NamedColumn column, KSccQuestion list)
    {
        string option = QuestionStems.Inside(column.Name, column.Source.Length + 1);
        return new(column.Name)
        {
            Stem = list.Stem is null ? $"{list}" : $"{list.Stem} {list}",
            Item = option,
            Label = list.IsLabelled ? list.WordsFor(option) : null,
        };
    }
}
