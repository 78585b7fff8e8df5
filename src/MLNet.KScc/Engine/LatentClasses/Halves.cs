namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>Cuts the people of a table into random halves. The halves of a large table are samples of it.</summary>
internal sealed class Halves
{
    /// <summary>Above this many people, a sample of half as many is drawn first.</summary>
    private const int MostListed = 40_000;

    private const int MostInAHalf = 3_000;

    private readonly (int Row, double Weight)[] _people;
    private readonly int _size;

    /// <param name="rows">The table.</param>
    /// <param name="seed">The seed of the sample.</param>
    /// <param name="workers">The threads.</param>
    public Halves(RowSet rows, int seed, Workers workers)
    {
        Rows = rows =
            rows.TotalWeight <= MostListed
                ? rows
                : rows.Subset(rows.Draw(MostListed / 2, new SplitMix(seed, -1), workers), workers);

        // A person must not be in both halves, or the halves would agree on noise.
        List<(int, double)> people = [];
        for (int row = 0; row < rows.Count; row++)
        {
            double weight = rows.Weight(row);
            int count = weight <= rows.HeaviestPerson ? 1 : (int)Math.Round(weight);
            for (int i = 0; i < count; i++)
                people.Add((row, weight / count));
        }

        (_people, _size) = ([.. people], Math.Min(MostInAHalf, people.Count / 2));
    }

    /// <summary>The rows that the halves are taken from.</summary>
    public RowSet Rows { get; }

    /// <summary>How many people two halves have together.</summary>
    public int People => 2 * _size;

    /// <summary>Two halves, and the rows of both together.</summary>
    [MethodImpl(Hot.Loop)]
    public (RowSet First, RowSet Second, RowSet Both) Cut(SplitMix random, Workers workers)
    {
        var order = new int[_people.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = i;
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
        List<int> taken = [];
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] > 0)
                taken.Add(row);
        }

        return Rows.Subset(taken.Count, i => (taken[i], weights[taken[i]]), workers);
    }
}
