using Splitting.Kernels;

namespace Splitting.Pde.Cells;

/// <summary>The block-diagonal Jacobian of a traced reaction. Only the state is stored; the kernel does the rest each time.</summary>
internal sealed class CellJacobian(CellLaw law, Processor processor) : ILinearizedSolver
{
    private readonly CellKernel _solve = law.Solve(processor);
    private readonly double[] _y = new double[law.Species * law.Cells];
    private double _t;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _t = t;
        y.CopyTo(_y);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        _solve.RunAll([_t, gamma], law.RowsOf(_y), law.RowsOf(b), law.RowsOf(x));
        return true;
    }
}
