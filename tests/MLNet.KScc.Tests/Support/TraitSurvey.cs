namespace MLNet.KScc.Tests;

/// <summary>Invented ratings from 1 to 5 that follow continuous traits, five items to each, with no groups.</summary>
internal static class TraitSurvey
{
    private const int ItemsPerTrait = 5;

    /// <summary>The survey as CSV. Items are a1 to a5, b1 to b5 and so on. With no traits, all are noise.</summary>
    public static string Csv(int traits, int rows = 600, int seed = 1)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        int Rating(double trait) => Math.Clamp((int)Math.Round(3 + trait + (0.7 * Normal())), 1, 5);
        var letters = "abcdef"[..(traits == 0 ? 2 : traits)];
        var items = Enumerable.Range(1, ItemsPerTrait);
        IEnumerable<int> Row() =>
            letters
                .Select(_ => Normal())
                .SelectMany(trait => items.Select(_ => Rating(traits == 0 ? Normal() : trait)));
        string header = string.Join(',', letters.SelectMany(letter => items.Select(item => $"{letter}{item}")));
        return string.Join('\n', [header, .. Enumerable.Range(0, rows).Select(_ => string.Join(',', Row())), ""]);
    }
}
