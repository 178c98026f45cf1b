using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Pde.Cells;

/// <summary>The same Jacobian as a stored matrix, for a sum with other terms or for a mass matrix.</summary>
internal sealed class CellMatrix(CellLaw law, Processor processor) : IJacobianMatrix
{
    private readonly CellKernel _kernel = law.Entries(processor);
    private readonly ScatteredMatrix _matrix = new(
        law.Species * law.Cells,
        [
            .. from entry in law.Graph.Pattern
            from cell in Enumerable.Range(0, law.Cells)
            select (entry.Row * law.Cells + cell, entry.Column * law.Cells + cell),
        ]
    );

    public SparseRows At(double t, ReadOnlySpan<double> y, out bool changed)
    {
        changed = true;
        _kernel.RunAll([t], law.RowsOf(y), law.RowsOf(_matrix.Parts));
        return _matrix.Assemble();
    }
}
