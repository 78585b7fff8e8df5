using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>The question of each of some columns, and their answers in its words.</summary>
internal sealed class Questionnaire
{
    private readonly NamedColumn[] _columns;
    private readonly KSccQuestion[] _questions;

    /// <param name="columns">The columns, in which each option of a list is one.</param>
    /// <param name="given">Questions of their input columns. The others are made from the names.</param>
    public Questionnaire(NamedColumn[] columns, IEnumerable<KSccQuestion> given)
    {
        string[] sources = [.. columns.Select(column => column.Source).Distinct()];
        var bySource = QuestionStems.Split(sources, _ => null).ToDictionary(question => question.Column);
        foreach (var question in given)
            bySource[question.Column] = question;
        _columns = columns;
        _questions = Array.ConvertAll(columns, column =>
            column.Format.Kind == AnswerKind.Option ? OfOption(column, bySource[column.Source]) : bySource[column.Source]
        );
    }

    public Questionnaire(ModelState state)
        : this(state.Columns, state.Questions) { }

    public KSccQuestion this[int column] => _questions[column];

    /// <summary>The questions of a retrained model, in which a column without labels keeps its earlier ones.</summary>
    public static KSccQuestion[] Inherit(KSccQuestion[] earlier, KSccQuestion[] own) =>
        [.. own.Concat(earlier).OrderBy(question => !question.IsLabelled).DistinctBy(question => question.Column)];

    /// <summary>What a column is, in the light of its question's labels. Whatever shows a column asks here.</summary>
    public AnswerFormat FormatOf(int column) =>
        _columns[column] is { Use: not SlotUse.Relative } named
            ? named.Format.InWordsOf(_questions[column], named.GivenAnswers)
            : _columns[column].Format;

    /// <summary>A category in words. A tick is "yes", and a relative grade keeps its own name.</summary>
    public string Answer(int column, int code) =>
        _columns[column].Shown(code) switch
        {
            var grade when _columns[column].Use == SlotUse.Relative => grade,
            var listed when _questions[column].PlaceOf(listed) >= 0 => _questions[column].WordsFor(listed),
            ResultNames.Ticked when _columns[column].Format.IsChoice => "yes",
            ResultNames.NotTicked when _columns[column].Format.IsChoice => "no",
            var category => category,
        };

    /// <summary>
    /// A column's name as programs know it, unless it was given a label. Names of clusters and reasons use it.
    /// </summary>
    public string Name(int column) =>
        (_columns[column], _questions[column].Label) switch
        {
            (var named, null) => named.Name,
            ({ Use: SlotUse.Relative }, var label) => $"{label} (relative)",
            ({ Format.Kind: AnswerKind.Option }, var label) => $"{_questions[column].Stem} [{label}]",
            (_, var label) => label,
        };

    /// <summary>A category as programs know it, unless it was given other words.</summary>
    public string Category(int column, int code) =>
        _questions[column].IsLabelled && _columns[column].Use != SlotUse.Relative
            ? _questions[column].WordsFor(_columns[column].Shown(code))
            : _columns[column].Shown(code);

    /// <summary>An option is an item, and its list is the stem.</summary>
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
