namespace Splitting;

/// <summary>The work of a run.</summary>
public sealed class SolveStatistics
{
    internal SolveStatistics(IMethod method, long accepted, long rejected, int vectorWidth, TermStatistics[] terms) =>
        (Method, AcceptedSteps, RejectedSteps, VectorWidth, Terms) = (
            method,
            accepted,
            rejected,
            vectorWidth,
            Array.AsReadOnly(terms)
        );

    /// <summary>The method that was given, or that the library chose.</summary>
    public IMethod Method { get; }

    /// <summary>Steps that advanced the run.</summary>
    public long AcceptedSteps { get; }

    /// <summary>Steps that were taken back and tried shorter.</summary>
    public long RejectedSteps { get; }

    /// <summary>The doubles in one SIMD vector: 8 with AVX-512, 4 with AVX2, 2 with SSE or Arm, 1 with none.</summary>
    public int VectorWidth { get; }

    /// <summary>The work for each term, in the order listed.</summary>
    public IReadOnlyList<TermStatistics> Terms { get; }

    /// <summary>A line for the run, and one for each term.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            [$"{Method.GetType().Name}: {AcceptedSteps} steps, {RejectedSteps} rejected", .. Terms.Select(term => $"  {term}")]
        );
}
