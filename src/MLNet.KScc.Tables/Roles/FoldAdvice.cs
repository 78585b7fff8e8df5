namespace MLNet.KScc.Tables.Roles;

/// <summary>Works out how a table with several rows for each person can be folded into one row for each.</summary>
/// <param name="person">The column that identifies the person.</param>
internal sealed class FoldAdvice(ColumnFacts person)
{
    /// <summary>Repeated questions are looked for among at most this many columns, since every pair is tried.</summary>
    private const int MaxPairedColumns = 10;

    /// <summary>
    /// A person's answers to the same question must agree this much more often than any two of their answers do.
    /// </summary>
    private const double MinAgreementGain = 0.05;

    private readonly ColumnFacts[] _varying =
    [
        .. person.Table.Aligned.Where(other => !other.NearlyUnique && !PersonRules.Determines(person, other)),
    ];

    /// <summary>
    /// Finds the column of questions and the column of answers, if the table has one row for each answer. Returns null
    /// for any other table.
    /// </summary>
    public (string Question, string Answer)? FindPivot() => QuestionsAskedOnce() ?? RepeatedQuestions();

    /// <summary>
    /// Whether people still differ in a column after a fold without a pivot, which keeps the mean of a person's numbers
    /// and the set of their other values. In a balanced experiment those are the same for everyone.
    /// </summary>
    public bool PeopleDifferIn(ColumnFacts column)
    {
        string Summary(IEnumerable<int> codes) =>
            column.HoldsNumbers
                ? CellText.Of(Math.Round(codes.Average(code => column.Reading.Numbers[code]), 6))
                : string.Join(',', codes.Distinct().Order());

        // The last person is skipped, since the first rows of a long file may end in the middle of theirs.
        var people = person.Head.Zip(column.Head).GroupBy(row => row.First, row => row.Second).SkipLast(1);
        return people.Select(Summary).Distinct().Skip(1).Any();
    }

    /// <summary>The share of the pairs of rows with the same key that also have the same answer.</summary>
    private static double Agreement<TKey>(IEnumerable<TKey> keys, ColumnFacts answer)
    {
        static double Pairs<T>(IEnumerable<T> values) =>
            values.GroupBy(value => value).Sum(same => same.Count() * (same.Count() - 1.0));
        return Pairs(keys.Zip(answer.Head)) / Math.Max(1, Pairs(keys));
    }

    /// <summary>
    /// A person has each question only once. The answer is the only other column that varies among a person's rows, or
    /// else the one that is named as an answer.
    /// </summary>
    private (string, string)? QuestionsAskedOnce()
    {
        double rowsEach = person.Survey.Filled / (double)person.Survey.Distinct;
        var question = _varying.FirstOrDefault(other =>
            other.Survey.Distinct <= 2 * rowsEach && PairsWithPerson(other) >= 0.9 * person.Head.Length
        );
        var rest = question is null ? [] : Array.FindAll(_varying, other => !PersonRules.Determines(question, other));
        var answer = rest is [var only] ? only : Array.Find(rest, other => ColumnWords.Answer().IsMatch(other.Words));
        return answer is null ? null : (question!.Name, answer.Name);
    }

    /// <summary>
    /// In a design such as MaxDiff, people have equally many rows, and see each question several times. The number of
    /// the task is spread as evenly as the questions are, but only the questions make a person's answers agree.
    /// </summary>
    private (string, string)? RepeatedQuestions()
    {
        if (_varying.Length > MaxPairedColumns || !PersonRules.HasEqualCounts(person))
            return null;
        var pivots =
            from question in _varying
            where IsAskedOfAll(question)
            from answer in _varying
            where answer.Survey.Distinct <= ColumnFacts.MostCodes && !PersonRules.Determines(question, answer)
            let gain = Agreement(person.Head.Zip(question.Head), answer) - Agreement(person.Head, answer)
            where gain >= MinAgreementGain
            orderby gain descending
            select ((string, string)?)(question.Name, answer.Name);
        return pivots.FirstOrDefault();
    }

    /// <summary>Whether a column's values are about equally common, and a person has most of them.</summary>
    private bool IsAskedOfAll(ColumnFacts column) =>
        column.Survey.Distinct > 2
        && column.TopShare * column.Survey.Distinct <= 1.25
        && PairsWithPerson(column) >= 0.6 * column.Survey.Distinct * person.Head.Distinct().Count();

    private int PairsWithPerson(ColumnFacts column) => person.Head.Zip(column.Head).Distinct().Count();
}
