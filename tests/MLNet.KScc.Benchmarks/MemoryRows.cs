using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Benchmarks;

/// <summary>A million objects of 20 properties beside their CSV file, and the scorer on such an object.</summary>
internal static class MemoryRows
{
    private const int Rows = 1_000_000;

    private enum Level
    {
        Bronze,
        Silver,
        Gold,
        Platinum,
    }

    public static void Run()
    {
        var random = new Random(1);
        var folder = Directory.CreateTempSubdirectory("kscc-objects-");
        try
        {
            Compare("20 texts", i => Texts(random, i % 6), Path.Combine(folder.FullName, "texts.csv"));
            Compare("mixed types", i => Mixed(random, i % 6), Path.Combine(folder.FullName, "mixed.csv"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Compare<T>(string title, Func<int, T> make, string path)
    {
        List<T> rows = [.. Enumerable.Range(0, Rows).Select(make)];
        var properties = typeof(T).GetProperties();
        static string Cell(object value) => value is string[] list ? string.Join(';', list) : $"{value}";
        File.WriteAllLines(
            path,
            rows.Select(row => string.Join(',', properties.Select(property => Cell(property.GetValue(row)))))
                .Prepend(string.Join(',', properties.Select(property => property.Name)))
        );

        foreach (
            var (name, options) in (ReadOnlySpan<(string, SegmentationOptions)>)
                [("quick", new() { RunChecks = false }), ("default", new()), ("auto", new(auto: true))]
        )
        {
            Segmentation fit = null;
            Segmentation ofFile = null;
            double FromFile() => Measure.Seconds(() => ofFile = Segmentation.Fit(TableFile.Open(path), options));
            double FromObjects() => Measure.Seconds(() => fit = Segmentation.Fit(rows, options));

            // The first pair warms up.
            (double File, double Objects)[] pairs =
            [
                .. Enumerable.Range(0, 10).Select(_ => (FromFile(), FromObjects())).Skip(1),
            ];
            double Median(Func<(double File, double Objects), double> figure) =>
                pairs.Select(figure).Order().ElementAt(4);

            if (fit.ToJson() != ofFile.ToJson())
                throw new InvalidOperationException("The objects and their file gave different results.");
            var scorer = new KSccScorer(fit.Pipeline);
            double seconds = Measure.Median(() => Measure.Seconds(() => rows.ForEach(row => scorer.Score(row))));
            Console.WriteLine(
                $"{title}, {name}: file {Median(pair => pair.File):0.00} s, objects {Median(pair => pair.Objects):0.00} s "
                    + $"({Median(pair => pair.Objects / pair.File):0.00}x); scoring {seconds / Rows * 1e6:0.0} microseconds a row"
            );
        }
    }

    /// <summary>A group's favourite of some categories with probability 0.6, and otherwise any of them.</summary>
    private static int Pick(Random random, int group, int column, int categories) =>
        random.NextDouble() < 0.6
            ? ((group * (1 + (column % 5))) + (group / 3 * column)) % categories
            : random.Next(categories);

    /// <summary>Each text is a string of its own, as it would be after a query.</summary>
    private static TextRow Texts(Random random, int group)
    {
        int column = 0;
        string T() => $"answer {Pick(random, group, column, 3 + (column++ % 6))}";
        return new(T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T(), T());
    }

    private static MixedRow Mixed(Random random, int group)
    {
        int column = 0;
        int Next(int categories) => Pick(random, group, column++, categories);
        string T() => $"answer {Next(5)}";
        Level E() => (Level)Next(4);
        int? N() => Next(5) is var rating && random.Next(20) > 0 ? 1 + rating : null;
        bool B() => Next(2) == 1;
        decimal spend = ((Next(6) * 2000) + random.Next(2000)) * 0.01m;
        var joined = new DateOnly(2020, 1, 1).AddDays(random.Next(2000));
        int basket = Next(6);
        string[] buys =
        [
            .. Enumerable.Range(0, 6).Where(i => i == basket || random.Next(8) == 0).Select(i => $"item {i}"),
        ];
        return new(
            T(),
            T(),
            T(),
            T(),
            T(),
            T(),
            T(),
            T(),
            E(),
            E(),
            E(),
            E(),
            N(),
            N(),
            N(),
            B(),
            B(),
            spend,
            joined,
            buys
        );
    }

    private sealed record TextRow(
        string Q1,
        string Q2,
        string Q3,
        string Q4,
        string Q5,
        string Q6,
        string Q7,
        string Q8,
        string Q9,
        string Q10,
        string Q11,
        string Q12,
        string Q13,
        string Q14,
        string Q15,
        string Q16,
        string Q17,
        string Q18,
        string Q19,
        string Q20
    );

    private sealed record MixedRow(
        string Q1,
        string Q2,
        string Q3,
        string Q4,
        string Q5,
        string Q6,
        string Q7,
        string Q8,
        Level Q9,
        Level Q10,
        Level Q11,
        Level Q12,
        int? Q13,
        int? Q14,
        int? Q15,
        bool Q16,
        bool Q17,
        decimal Spend,
        DateOnly Joined,
        string[] Buys
    );
}
