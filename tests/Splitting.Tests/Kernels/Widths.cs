using Splitting.Kernels;

namespace Splitting.Tests.Kernels;

/// <summary>Every vector width runs on every machine: the runtime emulates those that the hardware lacks.</summary>
public static class Widths
{
    public static TheoryData<int> All => [1, 2, 4, 8];

    /// <summary>Every remainder of every width, and the edges of a chunk.</summary>
    public static IEnumerable<int> AwkwardLengths => [.. Enumerable.Range(0, 70), 255, 4095, 4096, 4097, 40_001];

    internal static Processor Of(int width) => new(Environment.ProcessorCount, width);
}
