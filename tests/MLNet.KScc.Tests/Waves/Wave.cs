using System.Globalization;
using Variable = MLNet.KScc.Tests.NumericSav.Variable;

namespace MLNet.KScc.Tests;

/// <summary>
/// An invented SPSS study of three groups, with each kind of variable whose cells differ from its codes: ratings with a
/// missing code, a scale whose labels are other numbers, an amount with a refusal, tick boxes and a set of mentions.
/// </summary>
internal sealed class Wave
{
    public const int Rows = 360;
    public const string Agreement = "1=Strongly disagree,2=Disagree,3=Neutral,4=Agree,5=Strongly agree,9=Skipped";

    public Wave()
    {
        var random = new Random(3);
        int Lean(int row, int item, int points) =>
            random.NextDouble() < 0.7 ? (row + item) % 3 * (points - 1) / 2 : random.Next(points);
        Variable Of(
            string name,
            string label,
            string labels,
            Func<int, double> value,
            int level = NumericSav.Nominal
        ) => new(level, labels, [.. Enumerable.Range(0, Rows).Select(value)]) { Name = name, Label = label };
        const string Drinks = "1=Tea,2=Cocoa,3=Ale,4=Milk";
        Variables =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(j =>
                    Of($"q{j}", $"Claim {j} of 2025", Agreement, i => i % 17 == j ? 9 : 1 + Lean(i, j, 5)) with
                    {
                        Missing = [9],
                    }
                ),
            Of("pets", "How many pets?", "1=0,2=1,3=2,4=3", i => 1 + Lean(i, 0, 4)),
            Of(
                "spend",
                "Monthly spend",
                "999=Refused",
                i => i % 23 == 0 ? 999 : 20 + (i % 3 * 60) + random.Next(70),
                NumericSav.Scale
            ),
            Of("own1", "Kettle", "0=No,1=Yes", i => Lean(i, 0, 3) / 2),
            Of("own2", "Samovar", "0=No,1=Yes", i => Lean(i, 1, 3) / 2),
            Of("first", "First drink", Drinks, i => 1 + Lean(i, 2, 4)),
            Of("second", "Second drink", Drinks, i => i % 2 == 0 ? double.MinValue : 1 + random.Next(4)),
            Of("wave", "Wave", "1=Spring,2=Autumn", i => i % 3 == 0 && i % 4 > 0 || i % 5 == 0 ? 2 : 1),
            Of("wt", "Weight of 2025", "", _ => Math.Round(0.4 + (1.5 * random.NextDouble()), 3), NumericSav.Scale),
        ];
    }

    public Variable[] Variables { get; private init; }

    public byte[] Sav =>
        new NumericSav(Variables)
        {
            Sets = [(7, "$own=D1 1 7 You own own1 own2\n$drinks=C 6 Drinks first second\n")],
            Weight = DeclaresWeight ? Variables.Length : 0,
        }.Bytes();

    public bool DeclaresWeight { get; init; }

    /// <summary>The rows as codes, with null for no value.</summary>
    public IEnumerable<double?[]> Cases =>
        Enumerable
            .Range(0, Rows)
            .Select(i =>
                Array.ConvertAll(Variables, v => v.Values[i] == double.MinValue ? (double?)null : v.Values[i])
            );

    /// <summary>The study as CSV with variable names and codes.</summary>
    public string Codes(string format = "G") =>
        string.Join(',', Variables.Select(variable => variable.Name))
        + string.Concat(
            Cases.Select(row =>
                "\n" + string.Join(',', row.Select(code => code?.ToString(format, CultureInfo.InvariantCulture)))
            )
        );

    /// <summary>The same answers with another dictionary.</summary>
    public Wave With(Func<Variable, Variable> change) =>
        new() { Variables = [.. Variables.Select(change)], DeclaresWeight = DeclaresWeight };

    /// <summary>The same answers, with a new year in each question and other words for some answers.</summary>
    public Wave Reworded() =>
        With(one =>
            one with
            {
                Label = one.Label.Replace("2025", "2026").Replace("pets", "animals").Replace("Kettle", "A kettle"),
                Labels = one
                    .Labels.Replace("Neutral", "Undecided")
                    .Replace("Cocoa", "Chocolate")
                    .Replace("Refused", "No reply"),
            }
        );
}
