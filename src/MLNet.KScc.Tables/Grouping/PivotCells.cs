using System.Runtime.InteropServices;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>Each person's answer to each question, from a table that has one row for each answer.</summary>
/// <param name="column">The name of the column of questions.</param>
/// <param name="folding">Which differences between the questions' spellings to pass over.</param>
internal sealed class PivotCells(string column, TextFolding folding)
{
    private readonly TextIndex _spellings = new();
    private readonly List<int> _questionOfSpelling = [];
    private readonly Dictionary<string, int> _questions = [];
    private readonly TextIndex _answers = new();
    private readonly (int Spelling, int Answer)[] _batch = new (int, int)[PersonCells.BatchRows];

    /// <summary>By question and person, the code of the answer plus 1, or 0 for none.</summary>
    private readonly List<int[]> _cells = [];

    /// <summary>The questions in the order in which they are first answered.</summary>
    public List<string> Questions { get; } = [];

    /// <summary>How many rows gave a further answer to a question that their person had answered.</summary>
    public long Joined { get; private set; }

    /// <summary>Reads the cells of one row of a batch.</summary>
    public void Read(int row, ReadOnlySpan<char> question, ReadOnlySpan<char> answer)
    {
        int spelling = _spellings.Add(question);
        _batch[row] = (spelling, question.IsWhiteSpace() || answer.IsWhiteSpace() ? 0 : _answers.Add(answer.Trim()) + 1);
        if (spelling == _questionOfSpelling.Count)
            _questionOfSpelling.Add(-1);
    }

    /// <summary>Adds a batch's answers to their people, of whom -1 is nobody.</summary>
    public void Add(ReadOnlySpan<int> people)
    {
        for (int row = 0; row < people.Length; row++)
        {
            var (person, (spelling, code)) = (people[row], _batch[row]);
            if (person < 0 || code == 0)
                continue;
            if (_questionOfSpelling[spelling] < 0)
                _questionOfSpelling[spelling] = Learn(_spellings.Texts[spelling].Trim());
            ref int[] cells = ref CollectionsMarshal.AsSpan(_cells)[_questionOfSpelling[spelling]];
            if (person >= cells.Length)
                Array.Resize(ref cells, person + (person / 2) + 16);
            cells[person] = cells[person] == 0 || cells[person] == code ? code : Join(cells[person], code);
        }
    }

    /// <summary>Gives a person's answer to a question, which is blank if there is none.</summary>
    public Func<int, string> Answers(string question)
    {
        int[] cells = _questions.TryGetValue(folding.Fold(question), out int known) ? _cells[known] : [];
        return person => person < cells.Length && cells[person] > 0 ? _answers.Texts[cells[person] - 1] : "";
    }

    private int Learn(string question)
    {
        if (!_questions.TryAdd(folding.Fold(question), Questions.Count))
            return _questions[folding.Fold(question)];
        if (Questions.Count == Records.MostColumns)
            throw new ArgumentException(
                $"Column {CellText.Name(column)} has over {Records.MostColumns} different values, which is too many for questions."
            );
        Questions.Add(question);
        _cells.Add([]);
        return Questions.Count - 1;
    }

    /// <summary>Several answers to one question become a list, in an order that does not depend on that of the rows.</summary>
    private int Join(int one, int other)
    {
        Joined++;
        var all = _answers.Texts[one - 1].Split(';').Union(_answers.Texts[other - 1].Split(';'));
        return _answers.Add(string.Join(';', all.InNaturalOrder(text => text))) + 1;
    }
}
