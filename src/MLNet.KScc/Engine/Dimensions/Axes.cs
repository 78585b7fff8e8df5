using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dimensions;

/// <summary>The leading eigenvectors of the features' covariances, which are the principal axes of a table.</summary>
/// <param name="Vectors">For each feature, its element of every axis. The axes are in the lanes, the greatest first.</param>
/// <param name="Strengths">
/// Each axis's eigenvalue. Variances are left out of the matrix, so it is above 0 only where variables go together.
/// </param>
internal sealed record Axes(Vector512<float>[] Vectors, double[] Strengths)
{
    /// <summary>How many axes are found. That is the number of lanes of a vector.</summary>
    public const int Count = 16;

    /// <summary>
    /// This multiple of the identity is added to the matrix. Otherwise its negative eigenvalues, which reach -1, would
    /// converge along with the positive ones.
    /// </summary>
    private const float Shift = 0.5f;

    /// <summary>Finds the axes among some people by subspace iteration, from a random start.</summary>
    [MethodImpl(Hot.Loop)]
    public static Axes Of(
        FeatureTable table,
        Subsample among,
        DimensionWorkspace space,
        int steps,
        SplitMix random,
        CancellationToken cancellation
    )
    {
        var axes = new Vector512<float>[table.Features];
        var product = new Vector512<float>[table.Features];
        var elements = MemoryMarshal.Cast<Vector512<float>, float>(axes.AsSpan());
        for (int i = 0; i < elements.Length; i++)
            elements[i] = i % Count < table.Features ? (float)random.NextDouble() - 0.5f : 0;
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Multiply(axes, among, space, product);
            for (int f = 0; f < axes.Length; f++)
                axes[f] = product[f] + (axes[f] * Shift);
            Orthonormalise(axes);
        }

        // The axes now span the right space. The eigenvectors of the matrix within that space put them in order.
        table.Multiply(axes, among, space, product);
        var (strengths, turn) = Rotations.Eigenvectors(Products(axes, product));
        var turnedElements = MemoryMarshal.Cast<Vector512<float>, float>(product.AsSpan());
        for (int i = 0; i < elements.Length; i++)
            turnedElements[i] = (float)Along(axes[i / Count], turn[i % Count]);
        return new(product, strengths);
    }

    /// <summary>The sum of the first lanes of a vector times a factor for each.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Along(in Vector512<float> lanes, double[] factors)
    {
        var elements = Elements(in lanes);
        double sum = 0;
        for (int a = 0; a < factors.Length; a++)
            sum += elements[a] * factors[a];
        return sum;
    }

    /// <summary>The weighted sum of products of each lane of some vectors with each lane of others.</summary>
    [MethodImpl(Hot.Loop)]
    public static double[][] Products(Vector512<float>[] left, Vector512<float>[] right, float[]? weights = null)
    {
        var sums = new Vector512<float>[Count];
        for (int i = 0; i < left.Length; i++)
        {
            var weighted = right[i] * (weights?[i] ?? 1);
            var elements = Elements(in left[i]);
            for (int a = 0; a < Count; a++)
                sums[a] += weighted * elements[a];
        }

        double[][] products = Arrays.Matrix<double>(Count, Count);
        for (int i = 0; i < Count * Count; i++)
            products[i / Count][i % Count] = Elements(in sums[i / Count])[i % Count];
        return products;
    }

    /// <summary>One axis, with an element for each feature.</summary>
    public double[] Axis(int axis)
    {
        var elements = new double[Vectors.Length];
        for (int f = 0; f < elements.Length; f++)
            elements[f] = Elements(in Vectors[f])[axis];
        return elements;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<float> Elements(ref readonly Vector512<float> lanes) =>
        MemoryMarshal.Cast<Vector512<float>, float>(new ReadOnlySpan<Vector512<float>>(in lanes));

    /// <summary>The modified Gram-Schmidt method. An axis that depends on the earlier ones becomes 0.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Orthonormalise(Vector512<float>[] axes)
    {
        var elements = MemoryMarshal.Cast<Vector512<float>, float>(axes.AsSpan());
        Span<float> parts = stackalloc float[Count];
        for (int a = 0; a < Count; a++)
        {
            Vector512<float> products = default;
            for (int f = 0; f < axes.Length; f++)
                products += axes[f] * elements[(f * Count) + a];
            products.CopyTo(parts);
            float scale = parts[a] > 1e-9f ? 1 / MathF.Sqrt(parts[a]) : 0;
            parts[..(a + 1)].Clear();
            var inLaterAxes = Vector512.Create<float>(parts) * scale;
            for (int f = 0; f < axes.Length; f++)
            {
                float element = elements[(f * Count) + a] *= scale;
                axes[f] -= inLaterAxes * element;
            }
        }
    }
}
