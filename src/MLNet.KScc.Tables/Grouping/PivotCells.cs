using System.Runtime.InteropServices;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>Each person's answer to each question, from a table that has one row for each answer.</summary>
/// <param name="column">The name of the column of questions.</param>
/// <param name="folding">Which differences between the questions' spellings to pass over.</param>
/// <param name="missingValues">The answers that mean none.</param>
internal sealed class PivotCells(string column, TextFolding folding, string[] missingValues)
{
    /// <summary>A list of a person's answers to one question stops growing at this many characters.</summary>
    private const int LongestList = 1000;

    private readonly HashSet<string> _missing = ["", .. missingValues.Select(text => folding.Normalise(text))];

    /// <summary>Each answer's number, which is NaN for a word and null for a missing value.</summary>
    private readonly List<double?> _numbers = [];

    /// <summary>By question and person, the sum and count of the answers, if there are several.</summary>
    private readonly Dictionary<(int, int), (double Sum, int Count)> _repeats = [];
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
        _batch[row] = (spelling, question.IsWhiteSpace() ? 0 : Code(answer.Trim()));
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
            if (cells[person] > 0)
            {
                var cell = (_questionOfSpelling[spelling], person);
                var (sum, count) = _repeats.GetValueOrDefault(cell, (_numbers[cells[person] - 1]!.Value, 1));
                _repeats[cell] = (sum + _numbers[code - 1]!.Value, count + 1);
            }

            cells[person] = cells[person] == 0 || cells[person] == code ? code : Join(cells[person], code);
        }
    }

    /// <summary>Whether a question's answers are many different numbers, and so no codes of options.</summary>
    public bool HasAmounts(string question)
    {
        int place = _questions[folding.Normalise(question)];
        double[] numbers =
        [
            .. Enumerable.Range(0, _cells[place].Length).Select(person => Number(place, person)).OfType<double>(),
        ];
        return numbers.Count(double.IsFinite) >= 0.9 * numbers.Length
            && numbers.Distinct().Count() > ColumnFacts.MostCodes;
    }

    /// <summary>Gives a person's answer to a question, which is blank if there is none.</summary>
    public Func<int, string> Answers(string question, bool averages)
    {
        int[] cells = _questions.TryGetValue(folding.Normalise(question), out int place) ? _cells[place] : [];
        return person =>
            person >= cells.Length || cells[person] == 0 ? ""
            : averages
            && _repeats.ContainsKey((place, person))
            && Number(place, person) is { } mean
            && double.IsFinite(mean)
                ? PersonCells.Rounded(mean)
            : _answers.Texts[cells[person] - 1];
    }

    private double? Number(int question, int person) =>
        _repeats.TryGetValue((question, person), out var all) ? all.Sum / all.Count
        : _cells[question][person] is > 0 and int code ? _numbers[code - 1]
        : null;

    /// <summary>An answer's code plus 1, or 0 if it is a missing value.</summary>
    private int Code(ReadOnlySpan<char> answer)
    {
        int code = _answers.Add(answer);
        if (code == _numbers.Count && _answers.Texts[code] is var text)
            _numbers.Add(
                _missing.Contains(folding.Normalise(text)) ? null : NumberStyle.ParseUnambiguous(text) ?? double.NaN
            );
        return _numbers[code] is null ? 0 : code + 1;
    }

    private int Learn(string question)
    {
        if (!_questions.TryAdd(folding.Normalise(question), Questions.Count))
            return _questions[folding.Normalise(question)];
        if (Questions.Count == Records.MostColumns)
            throw new ArgumentException(
                $"Column {CellText.Name(column)} has over {Records.MostColumns} different values, which is too many for questions."
            );
        Questions.Add(question);
        _cells.Add([]);
        return Questions.Count - 1;
    }

    /// <summary>
    /// Several answers to one question become a list, in an order that does not depend on that of the rows.
    /// </summary>
    private int Join(int one, int other)
    {
        Joined++;
        var all = _answers.Texts[one - 1].Split(';').Union(_answers.Texts[other - 1].Split(';'));
        return _answers.Texts[one - 1].Length > LongestList
            ? one
            : Code(string.Join(';', all.InNaturalOrder(text => text)));
    }
}
