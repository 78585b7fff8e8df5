using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Collects the answers by question, from a table in which each row has one person, one question and its answer.
/// </summary>
internal sealed class PivotCells
{
    private readonly FoldPlan _plan;
    private readonly TextRules _rules;
    private readonly TextIndex _spellings = new();
    private readonly List<QuestionAnswers?> _questionOfSpelling = [];
    private readonly Dictionary<string, QuestionAnswers> _questions = [];
    private readonly TextIndex _answers = new();

    /// <summary>For each text in <see cref="_answers"/>, whether it means a missing cell.</summary>
    private readonly List<bool> _isMissing = [];
    private readonly (int Spelling, int Answer)[] _batch = new (int, int)[PersonCells.BatchRows];

    public PivotCells(FoldPlan plan)
    {
        _plan = plan;
        _rules = new TextRules(plan.Normalising, plan.MissingValues).With(plan.MissingAnswers ?? []);

        // The blank comes first, so that code 0 means no answer.
        Code("");
    }

    /// <summary>The questions in the order in which they are first answered.</summary>
    public IEnumerable<QuestionAnswers> Questions => _questions.Values;

    /// <summary>The answers to a question, of which there may be none.</summary>
    public QuestionAnswers this[string question] =>
        _questions.GetValueOrDefault(_plan.Normalising.Normalise(question))
        ?? new(question, _answers.Texts, _plan.Normalising);

    /// <summary>Reads the cells of one row of a batch.</summary>
    public void Read(int row, ReadOnlySpan<char> question, ReadOnlySpan<char> answer)
    {
        int spelling = _spellings.Add(question);
        _batch[row] = (spelling, question.IsWhiteSpace() ? 0 : Code(answer.Trim()));
        if (spelling == _questionOfSpelling.Count)
            _questionOfSpelling.Add(null);
    }

    /// <summary>Adds a batch's answers to their people. A row whose person is -1 is skipped.</summary>
    public void Add(ReadOnlySpan<int> people)
    {
        for (int row = 0; row < people.Length; row++)
        {
            var (spelling, code) = _batch[row];
            if (people[row] >= 0 && code > 0)
                (_questionOfSpelling[spelling] ??= Learn(_spellings.Texts[spelling].Trim())).Add(people[row], code);
        }
    }

    /// <summary>
    /// The answer's code, which is its index in <see cref="_answers"/>, or 0 if it is a missing value.
    /// </summary>
    private int Code(ReadOnlySpan<char> answer)
    {
        int code = _answers.Add(answer);
        if (code == _isMissing.Count)
            _isMissing.Add(_rules.IsMissing(_plan.Normalising.Normalise(_answers.Texts[code])));
        return _isMissing[code] ? 0 : code;
    }

    private QuestionAnswers Learn(string question)
    {
        var answers = _questions[_plan.Normalising.Normalise(question)] = this[question];
        return _questions.Count <= Records.MostColumns
            ? answers
            : throw new ArgumentException(
                $"Column {CellText.Name(_plan.Question!)} has over {Records.MostColumns} different values, which is too many for questions."
            );
    }
}
