namespace MLNet.KScc.Tests;

/// <summary>Adds columns that follow bell-shaped traits to an invented table.</summary>
internal static class TraitTable
{
    /// <summary>Adds columns named a1, a2, ... that follow one new trait. Every third runs the other way.</summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The start of the columns' names, which also seeds the trait.</param>
    /// <param name="count">How many columns.</param>
    /// <param name="kind">"rating", "tick", "number", or "code" for five answers whose order nothing tells.</param>
    public static Pitfalls Trait(this Pitfalls table, char name, int count, string kind = "rating")
    {
        var random = new Random(name);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double[] trait = Array.ConvertAll(table.Truth, _ => Normal());
        string Cell(double value) =>
            (kind, Math.Clamp((int)Math.Round(2 + value), 0, 4)) switch
            {
                ("tick", _) => value > 0 ? "yes" : "no",
                ("number", _) => FormattableString.Invariant($"{50 + (10 * value):0.00}"),
                ("code", int point) => new[] { "oak", "elm", "yew", "ash", "fir" }[point],
                (_, int point) => $"{point + 1}",
            };
        for (int j = 1; j <= count; j++)
            table.With($"{name}{j}", i => Cell(((j % 3 == 0 ? -1 : 1) * trait[i]) + (0.8 * Normal())));
        return table;
    }
}
