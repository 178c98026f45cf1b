using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>The two requests that kernels make of the compiler.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised from the first call, with an inlining budget of its own.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
