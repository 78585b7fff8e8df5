using System.Globalization;

namespace MLNet.KScc.Tests;

/// <summary>
/// An invented survey of three groups, with every kind of column that the features have to get along on.
/// </summary>
internal static class Shoppers
{
    public const string Header = "id,shop,pays,day,rating,buys,spend,store,region,kind,wt";

    /// <summary>
    /// <c>store</c> is a copy of <c>shop</c>, <c>kind</c> is the true group, and every 25th row dropped out.
    /// </summary>
    public static string Csv(int rows = 450, int seed = 1)
    {
        var random = new Random(seed);
        string[] goods = ["bread", "cheese", "fruit", "wine"];
        string Row(int i)
        {
            int kind = i % 3;
            int Pick() => random.Next(7) == 0 ? random.Next(3) : kind;
            string Answer(string text) => i % 25 == 24 || random.Next(30) == 0 ? "" : text;
            string shop = Answer($"shop{Pick()}");
            int basket = Pick();
            object[] cells =
            [
                $"person-{seed}-{i}",
                shop,
                Answer(((string[])["card", "cash", "phone"])[Pick()]),
                ((string[])["Monday", "Friday", "Sunday"])[Pick()],
                Answer($"{1 + (Pick() * 3 / 2) + random.Next(2)}"),
                Answer(string.Join(';', goods.Where((_, g) => g == basket || random.Next(4) == 0))),
                Answer(
                    ((Pick() * 600) + 20 + (500 * random.NextDouble())).ToString(
                        "$#,0.00",
                        CultureInfo.InvariantCulture
                    )
                ),
                shop.Replace("shop", "store"),
                $"region{random.Next(4)}",
                $"kind{kind}",
                kind == 0 ? 2.5 : 0.25 + random.Next(2),
            ];
            return string.Join(',', cells.Select(cell => FormattableString.Invariant($"\"{cell}\"")));
        }

        return string.Join('\n', [Header, .. Enumerable.Range(0, rows).Select(Row)]) + "\n";
    }
}
