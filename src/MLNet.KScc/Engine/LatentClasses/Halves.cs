namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Splits the people (respondents) of a table into two random halves of equal size. For a large table, each half is
/// only a sample of at most <see cref="MaxPeoplePerHalf"/> people.
/// </summary>
internal sealed class Halves
{
    /// <summary>
    /// The constructor builds a list with one element for each person. If the table has more people than this, it lists
    /// a sample of half this size instead.
    /// </summary>
    private const int MaxListedPeople = 40_000;

    private const int MaxPeoplePerHalf = 3_000;

    private readonly (int Row, double Weight)[] _people;
    private readonly int _size;

    /// <param name="rows">The table.</param>
    /// <param name="seed">The seed of the sample.</param>
    /// <param name="workers">The threads.</param>
    public Halves(RowSet rows, int seed, Workers workers)
    {
        Rows = rows =
            rows.TotalWeight <= MaxListedPeople
                ? rows
                : rows.Subset(rows.Draw(MaxListedPeople / 2, new SplitMix(seed, -1), workers), workers);

        // A row that stands for several people is listed once for each, so that they can fall into different halves. A
        // row that is one person is listed once whatever its weight, because a person in both halves would make the
        // halves agree more than independent samples do.
        List<(int, double)> people = [];
        for (int row = 0; row < rows.Count; row++)
        {
            double weight = rows.Weight(row);
            int count = weight <= rows.HeaviestPerson ? 1 : (int)Math.Round(weight);
            for (int i = 0; i < count; i++)
                people.Add((row, weight / count));
        }

        _people = [.. people];
        _size = Math.Min(MaxPeoplePerHalf, people.Count / 2);
    }

    /// <summary>The rows that the halves are taken from.</summary>
    public RowSet Rows { get; }

    /// <summary>How many people two halves have together.</summary>
    public int People => 2 * _size;

    /// <summary>A random sample of the people, no larger than two halves, by their <see cref="Rows"/>.</summary>
    public (int Row, double Weight)[] Sample(int most, SplitMix random)
    {
        (int, double)[] people = [.. _people];
        random.Shuffle(people.AsSpan());
        return people[..Math.Min(most, Math.Min(people.Length, 2 * MaxPeoplePerHalf))];
    }

    /// <summary>Draws two random halves, and also returns the rows of both together.</summary>
    [MethodImpl(Hot.Loop)]
    public (RowSet First, RowSet Second, RowSet Both) Cut(SplitMix random, Workers workers)
    {
        int[] order = [.. Enumerable.Range(0, _people.Length)];
        random.Shuffle(order.AsSpan());
        return (
            Expectation.Suited(Of(order.AsSpan(0, _size), workers), workers),
            Expectation.Suited(Of(order.AsSpan(_size, _size), workers), workers),
            Of(order.AsSpan(0, 2 * _size), workers)
        );
    }

    [MethodImpl(Hot.Loop)]
    private RowSet Of(ReadOnlySpan<int> people, Workers workers)
    {
        var weights = new double[Rows.Count];
        foreach (int person in people)
            weights[_people[person].Row] += _people[person].Weight;
        int[] taken = [.. Enumerable.Range(0, weights.Length).Where(row => weights[row] > 0)];
        return Rows.Subset(taken.Length, i => (taken[i], weights[taken[i]]), workers);
    }
}
