using CsCheck;

namespace MLNet.KScc.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own Sample fixes only its first case.
    /// </summary>
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (int i = 0; i < cases; i++)
            generator.Sample(
                property,
                seed: new PCG(1, (ulong)(i + 1) * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
    }

    /// <summary>
    /// Tables with constant columns, duplicates and, if asked for, missing cells. At least three rows are distinct.
    /// </summary>
    public static Gen<string[][]> Tables(bool blanks = false) =>
        (
            from categories in Gen.Frequency((1, Gen.Const(1)), (6, Gen.Int[2, 6]), (1, Gen.Int[17, 60])).Array[1, 7]
            from cells in Gen.Int[0, 9999].Array[categories.Length].Array[4, 70]
            from copies in Gen.Int[0, 20]
            let rows = cells.Select(row =>
                row.Select((cell, j) => blanks && cell >= 8000 ? "" : $"v{cell % categories[j]:00}").ToArray()
            )
            select rows.Concat(rows.Take(copies)).ToArray()
        ).Where(rows => rows.Where(row => !row.Contains("")).DistinctBy(row => string.Join(',', row)).Count() >= 3);

    /// <summary>Each value is within an absolute distance of the expected one.</summary>
    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double distance) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= distance);

    public static void Close(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));

    public static void Close(IEnumerable<double> expected, IEnumerable<float> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach (var (want, got) in expected.Zip(actual))
            Close(want, got, tolerance);
    }
}
