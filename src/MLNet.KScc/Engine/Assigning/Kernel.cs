using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// Which vector instructions are used to find each row's nearest cluster. All choices give the same clusters.
/// </summary>
internal enum Kernel
{
    /// <summary>
    /// Only the exact <see cref="SumKernel"/>, which runs on any processor. Tests use it as the reference for the
    /// others.
    /// </summary>
    Portable,

    /// <summary>The fast <see cref="Screen"/> with 128-bit vectors (SSSE3 or ARM64).</summary>
    Shuffle128,

    /// <summary>The fast <see cref="Screen"/> with 256-bit vectors (AVX2).</summary>
    Shuffle256,

    /// <summary>The fast <see cref="Screen"/> with 512-bit vectors (AVX-512).</summary>
    Shuffle512,
}

/// <summary>The kernels that this processor can run.</summary>
internal static class Kernels
{
    /// <summary>The supported kernels, from the slowest to the fastest.</summary>
    public static IReadOnlyList<Kernel> Supported { get; } =
        Array.FindAll([Kernel.Portable, Kernel.Shuffle128, Kernel.Shuffle256, Kernel.Shuffle512], IsSupported);

    public static Kernel Fastest { get; } = Supported[^1];

    private static bool IsSupported(Kernel kernel) =>
        kernel switch
        {
            Kernel.Shuffle512 => Avx512BW.IsSupported,
            Kernel.Shuffle256 => Avx2.IsSupported,
            Kernel.Shuffle128 => Ssse3.IsSupported || AdvSimd.Arm64.IsSupported,
            _ => true,
        };
}
