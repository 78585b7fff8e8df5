namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// Two methods that rotate pairs of vectors in turn until little changes. They use only square roots, which give the
/// same bits on every processor, as sines do not.
/// </summary>
internal static class Rotations
{
    private const int MaxSweeps = 30;

    /// <summary>
    /// The eigenvalues of a small symmetric matrix, from the greatest down, and an eigenvector for each (Jacobi's
    /// method). The matrix is overwritten.
    /// </summary>
    public static (double[] Values, double[][] Vectors) Eigenvectors(double[][] matrix)
    {
        double[][] vectors = Identity(matrix.Length);
        bool hasTurned = true;
        for (int sweep = 0; sweep < MaxSweeps && hasTurned; sweep++)
        {
            hasTurned = false;
            for (int a = 0; a < matrix.Length; a++)
            {
                for (int b = a + 1; b < matrix.Length; b++)
                {
                    double between = (matrix[a][b] + matrix[b][a]) / 2;
                    if (Math.Abs(between) < 1e-7)
                        continue;
                    var (cos, sin) = HalfAngle(matrix[a][a] - matrix[b][b], 2 * between);
                    Turn(vectors[a], vectors[b], cos, sin);
                    Turn(matrix[a], matrix[b], cos, sin);
                    foreach (double[] row in matrix)
                        Turn(row.AsSpan(a, 1), row.AsSpan(b, 1), cos, sin);
                    hasTurned = true;
                }
            }
        }

        int[] order = [.. Enumerable.Range(0, matrix.Length).OrderByDescending(a => matrix[a][a])];
        return (Array.ConvertAll(order, a => matrix[a][a]), Array.ConvertAll(order, a => vectors[a]));
    }

    /// <summary>
    /// Kaiser's varimax. It rotates axes in place so that each has a few large elements and many near 0, which makes it
    /// a dimension that can be named. <paramref name="turns"/> has a vector for each axis, which is rotated alike.
    /// </summary>
    public static void Varimax(ReadOnlySpan<double[]> axes, ReadOnlySpan<double[]> turns)
    {
        bool hasTurned = true;
        for (int sweep = 0; sweep < MaxSweeps && hasTurned; sweep++)
        {
            hasTurned = false;
            for (int a = 0; a < axes.Length; a++)
            {
                for (int b = a + 1; b < axes.Length; b++)
                {
                    var (cos, sin) = VarimaxAngle(axes[a], axes[b]);
                    if (Math.Abs(sin) < 1e-3)
                        continue;
                    Turn(axes[a], axes[b], cos, sin);
                    Turn(turns[a], turns[b], cos, sin);
                    hasTurned = true;
                }
            }
        }
    }

    public static double[][] Identity(int size)
    {
        double[][] identity = Arrays.Matrix<double>(size, size);
        for (int a = 0; a < size; a++)
            identity[a][a] = 1;
        return identity;
    }

    /// <summary>The rotation of two orthonormal axes that gives their squared elements the greatest variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Cos, double Sin) VarimaxAngle(double[] first, double[] second)
    {
        double x = 0,
            y = 0;
        for (int i = 0; i < first.Length; i++)
        {
            double difference = (first[i] * first[i]) - (second[i] * second[i]),
                product = 2 * first[i] * second[i];
            x += (difference * difference) - (product * product);
            y += 2 * difference * product;
        }

        // The point (x, y) lies at four times the angle.
        var (cos, sin) = HalfAngle(x, y);
        return HalfAngle(cos, sin);
    }

    /// <summary>The cosine and sine of half the angle at which the point (x, y) lies.</summary>
    private static (double Cos, double Sin) HalfAngle(double x, double y)
    {
        double length = Math.Sqrt((x * x) + (y * y));
        if (length < 1e-15)
            return (1, 0);
        double cos = Math.Clamp(x / length, -1, 1);
        return (Math.Sqrt((1 + cos) / 2), Math.CopySign(Math.Sqrt((1 - cos) / 2), y));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(Span<double> first, Span<double> second, double cos, double sin)
    {
        for (int i = 0; i < first.Length; i++)
            (first[i], second[i]) = ((cos * first[i]) + (sin * second[i]), (cos * second[i]) - (sin * first[i]));
    }
}
