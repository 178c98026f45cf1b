using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Pde.Cells;

/// <summary>
/// The block-diagonal Jacobian of a traced reaction. Only the state is stored; the kernels do the rest each time.
/// </summary>
internal sealed class CellJacobian(CellLaw law, Processor processor) : IJacobianAction, ILinearizedSolver
{
    private readonly CellKernel _solve = law.Solve(processor);
    private readonly double[] _y = new double[law.Species * law.Cells];
    private CellKernel? _product;
    private double _t;
    private double _gamma;

    public double Radius => 0;

    public int Axes => 0;

    public void Linearize(double t, ReadOnlySpan<double> y)
    {
        _t = t;
        y.CopyTo(_y);
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> result) =>
        (_product ??= law.Product(processor)).RunAll([_t], law.RowsOf(_y), law.RowsOf(x), law.RowsOf(result));

    public bool TryFactor(double gamma)
    {
        _gamma = gamma;
        return true;
    }

    public void Precondition(Span<double> x) => TrySolve(_gamma, x, x);

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        _solve.RunAll([_t, gamma], law.RowsOf(_y), law.RowsOf(b), law.RowsOf(x));
        return true;
    }

    bool ILinearizedSolver.TryLinearize(double t, ReadOnlySpan<double> y)
    {
        Linearize(t, y);
        return true;
    }
}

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
