using System.Runtime.InteropServices;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Every person's answers to one question, from a table with one row for each answer. An answer is kept as a code, an
/// index into <c>texts</c>, because how to parse the answers as numbers is known only once all have been seen.
/// </summary>
/// <param name="question">The question in its first spelling.</param>
/// <param name="texts">The text of each code. Code 0 is the blank.</param>
/// <param name="normalising">Which differences between texts to ignore.</param>
internal sealed class QuestionAnswers(string question, IReadOnlyList<string> texts, TextFolding normalising)
{
    /// <summary>
    /// A person's different answers are joined with semicolons. No more are added once the result is longer than this
    /// many characters.
    /// </summary>
    private const int MaxListLength = 1000;

    /// <summary>All answers of each person who gave more than one.</summary>
    private readonly Dictionary<int, List<int>> _repeated = [];

    /// <summary>How many rows have each code.</summary>
    private readonly Dictionary<int, long> _rows = [];
    private int[] _first = [];

    public string Question => question;

    /// <summary>How many answers differ from all earlier ones of the same person.</summary>
    public long Joined => _repeated.Values.Sum(codes => codes.Distinct().LongCount() - 1);

    /// <summary>
    /// Whether the question was asked several times, rather than once with several answers allowed. Then most answers
    /// come from people who gave several, and at least a fifth of those people gave the same one twice.
    /// </summary>
    public bool WasAskedRepeatedly =>
        2 * _repeated.Values.Sum(codes => (long)codes.Count) > _rows.Values.Sum()
        && _repeated.Count >= ColumnFacts.FairSize
        && 5 * _repeated.Values.Count(codes => codes.Distinct().Count() < codes.Count) >= _repeated.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int person, int code)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_rows, code, out _)++;
        if (person >= _first.Length)
            Array.Resize(ref _first, person + (person / 2) + 16);
        if (_first[person] == 0)
            _first[person] = code;
        else
            (CollectionsMarshal.GetValueRefOrAddDefault(_repeated, person, out _) ??= [_first[person]]).Add(code);
    }

    /// <summary>
    /// Each distinct answer with its number of rows, sorted by text so that the file's row order does not matter.
    /// </summary>
    public IEnumerable<(string Text, long Rows)> Texts() =>
        _rows.Select(count => (Text: texts[count.Key], count.Value)).OrderBy(one => one.Text, StringComparer.Ordinal);

    /// <summary>The means of all people who answered with numbers.</summary>
    public IEnumerable<double> Means(FoldSource source)
    {
        var numbers = Numbers(source);
        return Enumerable.Range(0, _first.Length).Select(person => Mean(person, numbers)).Where(double.IsFinite);
    }

    /// <summary>Whether some answer is neither a number nor a missing value.</summary>
    public bool HasText(FoldSource source) => Numbers(source).ContainsValue(double.NaN);

    /// <summary>Makes the function that gives each person's cell in the question's folded column.</summary>
    public Func<int, string> Cells(FoldStep step)
    {
        var numbers = Numbers(step.Answers);
        return step.Rule == FoldRule.Amount
            ? person => Amount(person, numbers)
            : person => Typed(person, step, numbers);
    }

    /// <summary>
    /// Adds an answer to a semicolon-separated list, which is kept sorted so that the file's row order does not matter.
    /// </summary>
    private static string Join(string list, string answer) =>
        list.Length > MaxListLength
            ? list
            : string.Join(';', list.Split(';').Union(answer.Split(';')).InNaturalOrder(text => text));

    private int First(int person) => person < _first.Length ? _first[person] : 0;

    private string Amount(int person, Dictionary<int, double> numbers) =>
        _repeated.ContainsKey(person)
            ? FoldedNumber.Rounded(Mean(person, numbers))
            : FoldedNumber.Exact(Mean(person, numbers));

    /// <summary>
    /// A person's answer as it was typed. If they gave different ones, the missing values among them are left out, and
    /// the rest become their mean if the step averages and all are numbers, and otherwise a list.
    /// </summary>
    private string Typed(int person, FoldStep step, Dictionary<int, double> numbers)
    {
        if (!_repeated.TryGetValue(person, out var codes))
            return texts[First(person)];
        int[] given = codes.TrueForAll(code => code == codes[0])
            ? [codes[0]]
            : [.. codes.Where(numbers.ContainsKey).Distinct()];

        // A model saved in format version 3 (where step.Answers is null) was trained on the mean even if all of a
        // person's answers were equal, so it must get the mean here too.
        return
            step.Rule == FoldRule.MeanAnswer
            && (given.Length > 1 || step.Answers is null)
            && given.All(code => double.IsFinite(numbers[code]))
            ? FoldedNumber.InStyle(Mean(person, numbers), step.Answers?.Style)
            : given.Select(code => texts[code]).DefaultIfEmpty("").Aggregate(Join);
    }

    /// <summary>The mean of a person's numbers, or NaN if they have none.</summary>
    private double Mean(int person, Dictionary<int, double> numbers) =>
        _repeated.TryGetValue(person, out var codes)
            ? codes
                .Select(code => numbers.GetValueOrDefault(code, double.NaN))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Average()
            : numbers.GetValueOrDefault(First(person), double.NaN);

    /// <summary>
    /// Maps each answer's code to its numeric value, or to NaN if it is not a number. Missing values are left out.
    /// </summary>
    private Dictionary<int, double> Numbers(FoldSource? source)
    {
        var rules = new TextRules(normalising, source?.MissingValues ?? []);
        return _rows
            .Keys.Where(code => !rules.IsMissing(normalising.Normalise(texts[code])))
            .ToDictionary(
                code => code,
                code => source?.NumberOf(texts[code]) ?? NumberStyle.ParseUnambiguous(texts[code]) ?? double.NaN
            );
    }
}
