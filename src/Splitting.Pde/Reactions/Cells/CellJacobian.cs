using Splitting.LinearAlgebra;

namespace Splitting.Pde.Cells;

/// <summary>
/// The block-diagonal Jacobian of a traced reaction. Only the state is stored; the tapes do the rest each time.
/// </summary>
internal sealed class CellJacobian(CellMap solve, Lazy<CellMap> multiply, int dimension) : IJacobianAction, ILinearizedSolver
{
    private readonly double[] _y = new double[dimension];
    private double _t,
        _gamma;

    public double Radius => 0;

    public int Axes => 0;

    public void Linearize(double t, ReadOnlySpan<double> y)
    {
        _t = t;
        y.CopyTo(_y);
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> result) => multiply.Value.Run(_t, 0, _y, x, result);

    public bool TryFactor(double gamma)
    {
        _gamma = gamma;
        return true;
    }

    public void Precondition(Span<double> x) => solve.Run(_t, _gamma, _y, x, x);

    bool ILinearizedSolver.TryLinearize(double t, ReadOnlySpan<double> y)
    {
        Linearize(t, y);
        return true;
    }

    bool ILinearizedSolver.TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        solve.Run(_t, gamma, _y, b, x);
        return true;
    }
}
