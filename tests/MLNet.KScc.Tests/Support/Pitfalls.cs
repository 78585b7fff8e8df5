namespace MLNet.KScc.Tests;

/// <summary>Tables with known groups, and the flaws of real surveys. Each is a list of named columns.</summary>
internal sealed class Pitfalls(int seed, int groups, int rows = 400)
{
    private readonly Random _random = new(seed);

    public List<(string Name, string[] Cells)> Columns { get; } = [];

    public int[] Truth { get; } = [.. Enumerable.Range(0, rows).Select(i => i % groups)];

    public DataFrame Frame => new(Columns.Select(column => new StringDataFrameColumn(column.Name, column.Cells)));

    public string Csv =>
        string.Join(',', Columns.Select(column => column.Name))
        + string.Concat(
            Enumerable.Range(0, rows).Select(i => "\n" + string.Join(',', Columns.Select(column => column.Cells[i])))
        );

    public string[] this[string name] => Columns.Single(column => column.Name == name).Cells;

    public Pitfalls With(string name, Func<int, string> cell)
    {
        Columns.Add((name, [.. Enumerable.Range(0, rows).Select(cell)]));
        return this;
    }

    /// <summary>Columns of four answers, in which a cell takes its group's own with the given probability.</summary>
    public Pitfalls Answers(int count, double keep, string name = "q") =>
        Many(count, name, (i, j) => $"v{(_random.NextDouble() < keep ? (Truth[i] + j) % 4 : _random.Next(4))}");

    /// <summary>Seven-point scales on which two groups lean opposite ways.</summary>
    public Pitfalls Ratings(int count) =>
        Many(count, "item", (i, j) =>
            $"{1 + Enumerable.Range(0, 6).Count(_ => _random.NextDouble() < ((Truth[i] + j) % 2 == 0 ? 0.36 : 0.64))}"
        );

    /// <summary>
    /// Seven-point scales. Two groups lean opposite ways by <paramref name="lean"/>, and each person has a level and a
    /// boldness of their own, with the given spreads.
    /// </summary>
    public Pitfalls Attitudes(int count, double lean, double levels = 0, double boldness = 0, string name = "item")
    {
        var people = Array.ConvertAll(Truth, _ => (Level: levels * Normal(), Boldness: Math.Exp(boldness * Normal())));
        return Many(count, name, (i, j) =>
            Point(people[i].Level + (people[i].Boldness * (((Truth[i] + j) % 2 == 0 ? lean : -lean) + Normal())))
        );
    }

    /// <summary>Columns that one bell-shaped trait moves, a third of them the other way.</summary>
    public Pitfalls Trend(int count, bool ticks)
    {
        double[] traits = Array.ConvertAll(Truth, _ => Normal());
        return Many(count, "t", (i, j) => (j % 3 == 0 ? -1.2 : 1.2) * traits[i] + (0.3 * ((j % 5) - 2)) + Normal()
                is var value
            && !ticks
                ? Point(value)
            : value > 0 ? "yes"
            : "no"
        );
    }

    public Pitfalls Coin(string name) => With(name, _ => _random.Next(2) == 0 ? "yes" : "no");

    public Pitfalls Blank(Func<int, string, bool> where)
    {
        foreach (var (name, cells) in Columns)
        {
            foreach (int i in Enumerable.Range(0, rows).Where(i => where(i, name)))
                cells[i] = "";
        }

        return this;
    }

    /// <summary>Replaces each column by a 0/1 column for each of its answers, from the given one on.</summary>
    public Pitfalls OneHot(Func<string, string, string> name, int skipped = 0)
    {
        var plain = Columns.ToArray();
        Columns.Clear();
        foreach (var (column, cells) in plain)
        {
            foreach (string answer in cells.Distinct().Order().Skip(skipped))
                With(name(column, answer), i => cells[i] == answer ? "1" : "0");
        }

        return this;
    }

    private static string Point(double value) => $"{Math.Clamp((int)Math.Round(4 + value), 1, 7)}";

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());

    private Pitfalls Many(int count, string name, Func<int, int, string> cell) =>
        Enumerable.Range(0, count).Aggregate(this, (table, j) => table.With($"{name}{j + 1}", i => cell(i, j)));
}
