using System.Collections.Concurrent;
using Splitting.Kernels;
using Splitting.Pde.Tracing;

namespace Splitting.Pde.Cells;

/// <summary>The kernels that have been traced from one law, for any number of terms and runs.</summary>
internal sealed class KernelCache : ConcurrentDictionary<(string Name, string Layout), Kernel>;

/// <summary>A traced law with the values of its parameters, on a number of cells.</summary>
internal sealed record CellLaw(RateGraph Graph, KernelCache Cache, CellParameters Parameters, int Cells)
{
    // A copy for a coarser grid keeps this, since the code exists by then.
    private readonly bool _compiles = Cells >= CellKernel.WorthCompiling;

    public int Species => Graph.Species;

    /// <summary>A species-major state as a kernel's field.</summary>
    public Rows RowsOf(ReadOnlySpan<double> state) => new(state, Cells);

    /// <summary>The kernel of this name, which is traced only if no run has done so yet.</summary>
    public CellKernel Kernel(string name, Action<KernelBuilder> trace, Processor processor) =>
        new(Cache.GetOrAdd((name, Parameters.Layout), key =>
            {
                var builder = new KernelBuilder(key.Layout);
                trace(builder);
                return builder.Build();
            }), Parameters, Cells, processor, _compiles);

    /// <summary>From the scalar t and a state to the rates.</summary>
    public CellKernel Rates(Processor processor) =>
        Kernel(nameof(Rates), k => k.Write(2, Graph.Rates(k.Scalar(), k.Read(1, Species))), processor);

    /// <summary>From t and a state to the Jacobian's <see cref="RateGraph.Pattern"/>, a row for each entry.</summary>
    public CellKernel Entries(Processor processor) =>
        Kernel(nameof(Entries), k => k.Write(2, Graph.Entries(k.Scalar(), k.Read(1, Species))), processor);

    /// <summary>
    /// From t, γ, a state and b to <c>(I − γJ)⁻¹ b</c>. It factors afresh, which for a sparse law costs little more than fetching
    /// stored factors from memory would.
    /// </summary>
    public CellKernel Solve(Processor processor) =>
        Kernel(
            nameof(Solve),
            k =>
            {
                (Expr t, Expr shift) = (k.Scalar(), 1 / k.Scalar());
                var lu = new TracedLu(Graph.ShiftedJacobian(shift, t, k.Read(1, Species)));
                k.Write(3, lu.Solve([.. k.Read(2, Species).Select(b => shift * b)]));
            },
            processor
        );
}
