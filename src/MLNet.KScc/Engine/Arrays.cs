using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine;

/// <summary>Small operations on arrays that several parts of the library need.</summary>
internal static class Arrays
{
    /// <summary>Compares arrays of integers by their elements, so that they can be the keys of a dictionary.</summary>
    public static IEqualityComparer<int[]> ByContent { get; } =
        EqualityComparer<int[]>.Create((left, right) => left.AsSpan().SequenceEqual(right), Hash);

    /// <summary>A matrix of zeros, as an array of its rows.</summary>
    public static T[][] Matrix<T>(int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => new T[columns])];

    /// <summary>The sum of each column of a matrix, added from the first row to the last.</summary>
    public static double[] ColumnSums(double[][] matrix) =>
        [.. matrix[0].Select((_, column) => Lanes.Sum(Array.ConvertAll(matrix, row => row[column])))];

    /// <summary>Each count divided by the sum of all. If that sum is 0, every share is 0.</summary>
    public static double[] Shares(double[] counts)
    {
        double total = Math.Max(double.Epsilon, Lanes.Sum(counts));
        return Array.ConvertAll(counts, count => count / total);
    }

    [MethodImpl(Hot.Loop)]
    private static int Hash(int[] values)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(values.AsSpan()));
        return hash.ToHashCode();
    }
}
