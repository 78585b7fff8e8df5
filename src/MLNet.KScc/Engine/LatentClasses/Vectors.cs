using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>Arithmetic on one type of vector, so that one <see cref="ExpectationKernel"/> serves two widths.</summary>
internal interface IVectors<T>
{
    static abstract T Add(T left, T right);

    static abstract T Multiply(T left, T right);

    static abstract T Scale(T vector, double factor);
}

/// <summary>The runtime's own vectors, which have at most 256 bits even on a processor with wider ones.</summary>
internal readonly struct UsualVectors : IVectors<Vector<double>>
{
    public static Vector<double> Add(Vector<double> left, Vector<double> right) => left + right;

    public static Vector<double> Multiply(Vector<double> left, Vector<double> right) => left * right;

    public static Vector<double> Scale(Vector<double> vector, double factor) => vector * factor;
}

internal readonly struct WideVectors : IVectors<Vector512<double>>
{
    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    public static Vector512<double> Scale(Vector512<double> vector, double factor) => vector * factor;
}

/// <summary>How the factors of a row combine: probabilities multiply, and logarithms add.</summary>
internal interface ICombination<T>
{
    static abstract T Of(T left, T right);
}

internal readonly struct Multiplying<T, TVectors> : ICombination<T>
    where TVectors : struct, IVectors<T>
{
    public static T Of(T left, T right) => TVectors.Multiply(left, right);
}

internal readonly struct Adding<T, TVectors> : ICombination<T>
    where TVectors : struct, IVectors<T>
{
    public static T Of(T left, T right) => TVectors.Add(left, right);
}
