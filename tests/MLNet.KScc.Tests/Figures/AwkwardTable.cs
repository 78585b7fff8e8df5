using System.Text;
using static System.FormattableString;

namespace MLNet.KScc.Tests;

/// <summary>
/// A small invented survey with blanks, rare answers, lists, tick boxes and weights, and a random choice of flags.
/// </summary>
internal sealed class AwkwardTable
{
    private const string Header =
        "person,w,shop,plan,device,r1,r2,r3,r4,r5,tags,Pets [Cat],Pets [Dog],Pets [Fish],spend,colour,height,hobby,score,rare";

    private static readonly string[][] Methods =
    [
        ["--auto"],
        ["--auto"],
        ["--criterion", "bic"],
        ["--criterion", "aic"],
        .. Enum.GetValues<Method>().Select(method => (string[])["--method", MethodDescription.Of(method).Id]),
    ];

    private readonly Random _random;
    private readonly double _blanks;
    private readonly List<string> _flags = ["--describe", "colour,height,hobby,score,rare", "--restarts", "2"];

    public AwkwardTable(int seed)
    {
        _random = new Random(seed);
        _blanks = Pick(0, 0.05, 0.3);
        _flags.AddRange(Methods[seed % Methods.Length]);
        _flags.AddRange(["--k", Pick("2", "3", "5", "3..4")]);
        Weights = Pick("none", "counts", "fractions", "whole");
        bool isLong = Maybe(0.25, "--by", "person");
        List<string> ignored = isLong ? [] : ["person"];
        if (Weights == "none")
            ignored.Add("w");
        else
            _flags.AddRange(["--weight", "w", .. Weights == "whole" ? ["--survey-weights"] : (string[])[]]);
        if (ignored is not [])
            _flags.AddRange(["--ignore", string.Join(',', ignored)]);
        Maybe(0.7, "--quick");
        Maybe(0.3, "--where", Pick("shop!=north", "shop=north,east"));
        Maybe(0.25, "--relative");
        Maybe(0.15, "--min-answers", "0.7");
        Maybe(_flags.Contains("--criterion") ? 0.3 : 0, "--join", "plan,device");
        IgnoresBlanks = _flags.Contains("--auto") || Maybe(0.5, "--missing", "ignore");

        var text = new StringBuilder(Header + (isLong ? ",paid,item\n" : "\n"));
        int groups = _random.Next(1, 5);
        for (int i = _random.Next(60, 300); i > 0; i--)
        {
            int group = _random.Next(groups);
            string person = $"p{i},{Weight()},{Pick("north", "south", "east")},{Answers(group)},{Described(group)}";
            for (int purchases = isLong ? _random.Next(1, 5) : 1; purchases > 0; purchases--)
            {
                string purchase = $",{_random.Next(40) + (10 * group)},{Pick("pen", "ink", "pad")}";
                text.Append(person).Append(isLong ? purchase : "").Append('\n');
            }
        }

        Csv = text.ToString();
    }

    public string Csv { get; }

    public IReadOnlyList<string> Flags => _flags;

    /// <summary>"none", "counts", or survey weights that are "fractions" or "whole".</summary>
    public string Weights { get; }

    public bool IgnoresBlanks { get; }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private bool Chance(double chance) => _random.NextDouble() < chance;

    private bool Maybe(double chance, params string[] flags)
    {
        bool isTaken = Chance(chance);
        _flags.AddRange(isTaken ? flags : []);
        return isTaken;
    }

    private string Weight() =>
        Chance(0.02) ? "0"
        : Weights == "fractions" ? Invariant($"{Math.Exp((2.5 * _random.NextDouble()) - 1):0.000}")
        : $"{_random.Next(1, 5)}";

    private string OrBlank(string cell) => Chance(_blanks) ? "" : cell;

    private string[] Ticked(int group, params string[] options) =>
        [.. options.Select((option, j) => Chance(j == group ? 0.8 : 0.35) ? option : "")];

    private string Listed(int group, params string[] options) =>
        string.Join(';', Ticked(group, options).Where(option => option != ""));

    /// <summary>The clustered columns. Where there are blanks, a few people answer next to nothing.</summary>
    private string Answers(int group)
    {
        string[] cells =
        [
            Chance(0.02) ? "odd" : $"plan{(Chance(0.8) ? group : _random.Next(4))}",
            $"device{(Chance(0.7) ? group % 3 : _random.Next(3))}",
            .. Enumerable.Range(0, 5).Select(j => $"{(Chance(0.6) ? _random.Next(1, 6) : 1 + ((group + j) % 5))}"),
            Listed(group, "tea", "ale", "gin"),
            .. Ticked(group, "Cat", "Dog", "Fish"),
            Invariant($"{(20 * group) + (60 * _random.NextDouble()):0.00}"),
        ];
        double blanks = _blanks > 0 && Chance(0.08) ? Pick(0.8, 1) : _blanks;
        return string.Join(',', cells.Select(cell => Chance(blanks) ? "" : cell));
    }

    private string Described(int group) =>
        string.Join(
            ',',
            OrBlank(Chance(0.5) && group == 0 ? "red" : Pick("red", "green", "blue")),
            OrBlank($"{150 + (5 * group) + _random.Next(40)}"),
            OrBlank(Listed(group, "golf", "chess", "yoga")),
            OrBlank($"{_random.Next(1, 6)}"),
            Chance(0.85) ? "" : Pick("often", "seldom")
        );
}
