using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>The vector instructions that rows are assigned with. All give the same clusters.</summary>
internal enum Kernel
{
    /// <summary><see cref="SumKernel"/> alone, with no shortcut. Tests compare the others with it.</summary>
    Portable,

    /// <summary><see cref="Screen"/> on SSSE3 or ARM64.</summary>
    Shuffle128,

    /// <summary><see cref="Screen"/> on AVX2.</summary>
    Shuffle256,

    /// <summary><see cref="Screen"/> on AVX-512.</summary>
    Shuffle512,
}

/// <summary>The kernels that this processor can run.</summary>
internal static class Kernels
{
    public static Kernel Fastest { get; } =
        Avx512BW.IsSupported ? Kernel.Shuffle512
        : Avx2.IsSupported ? Kernel.Shuffle256
        : Ssse3.IsSupported || AdvSimd.Arm64.IsSupported ? Kernel.Shuffle128
        : Kernel.Portable;

    public static IEnumerable<Kernel> Supported => Enum.GetValues<Kernel>().Where(kernel => kernel <= Fastest);
}
