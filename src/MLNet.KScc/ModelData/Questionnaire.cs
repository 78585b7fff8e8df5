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
            column.IsOption ? OfOption(column, bySource[column.Source]) : bySource[column.Source]
        );
    }

    public Questionnaire(ModelState state)
        : this(state.Columns, state.Questions) { }

    public KSccQuestion this[int column] => _questions[column];

    /// <summary>The questions of a retrained model, in which a column without labels keeps its earlier ones.</summary>
    public static KSccQuestion[] Inherit(KSccQuestion[] earlier, KSccQuestion[] own) =>
        [.. own.Concat(earlier).OrderBy(question => !question.IsLabelled).DistinctBy(question => question.Column)];

    /// <summary>A category in words. A tick is "yes", and a relative grade keeps its own name.</summary>
    public string Answer(int column, int code) =>
        _columns[column].Shown(code) is var category && _columns[column].Use == SlotUse.Relative ? category
        : _questions[column].PlaceOf(category) >= 0 ? _questions[column].WordsFor(category)
        : category == ResultNames.Ticked ? "yes"
        : category == ResultNames.NotTicked ? "no"
        : category;

    /// <summary>
    /// A column's name as programs know it, unless it was given a label. Names of clusters and reasons use it.
    /// </summary>
    public string Name(int column) =>
        _questions[column].Label is not { } label ? _columns[column].Name
        : _columns[column].Use == SlotUse.Relative ? $"{label} (relative)"
        : _columns[column].IsOption ? $"{_questions[column].Stem} [{label}]"
        : label;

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
