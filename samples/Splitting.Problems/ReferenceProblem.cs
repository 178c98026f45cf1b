using System.Buffers.Binary;

namespace Splitting.Problems;

/// <summary>A problem that starts at t = 0, with a trusted solution at its end.</summary>
/// <param name="Name">What the gallery and the benchmarks call it.</param>
/// <param name="Problem">The equations.</param>
/// <param name="Species">The number of species in the state.</param>
/// <param name="Start">The state at t = 0.</param>
/// <param name="End">The time of the reference.</param>
/// <param name="Reference">The solution at <paramref name="End"/>.</param>
public sealed record ReferenceProblem(
    string Name,
    SplitProblem Problem,
    int Species,
    double[] Start,
    double End,
    double[] Reference
)
{
    /// <summary>Integrates to the end.</summary>
    public Solution Solve(IMethod method, SolveOptions options) => Problem.Solve(method, Start, 0, End, options);

    /// <summary>For each species, the root mean square error over the largest reference value; then the worst of these.</summary>
    public double Error(double[] state)
    {
        int cells = Reference.Length / Species;
        return state
            .Chunk(cells)
            .Zip(Reference.Chunk(cells))
            .Select(s =>
                Math.Sqrt(s.First.Zip(s.Second, (u, exact) => (u - exact) * (u - exact)).Average()) / s.Second.Max(Math.Abs)
            )
            .Aggregate(Math.Max);
    }

    /// <summary>A stored solution: little-endian doubles, species-major, with no header.</summary>
    internal static double[] Load(string name)
    {
        using Stream stream = typeof(ReferenceProblem).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return [.. bytes.Chunk(sizeof(double)).Select(value => BinaryPrimitives.ReadDoubleLittleEndian(value))];
    }
}
