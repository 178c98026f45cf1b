using System.Numerics;

namespace Splitting.Analysis;

/// <summary>The term <c>z·y</c> for one complex unknown, held as two reals, with its flow and solves in closed form.</summary>
internal sealed class TestEquationTerm
    : IHasFlow,
        IHasImplicitSolve,
        IHasLinearizedSolve,
        IFlowSolver,
        IImplicitSolver,
        ILinearizedSolver
{
    public int Dimension => 2;

    public Complex Z { get; set; }

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Write(Z * Read(y), dydt);

    public IFlowSolver CreateFlowSolver(SolverContext context) => this;

    public IImplicitSolver CreateImplicitSolver(SolverContext context) => this;

    public ILinearizedSolver CreateLinearizedSolver(SolverContext context) => this;

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source) =>
        Write(Complex.Exp(h * Z) * Read(y) + (source.IsEmpty ? 0 : h * Phi1(h * Z) * Read(source)), y);

    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) => TrySolve(gamma, b, y);

    public bool TryLinearize(double t, ReadOnlySpan<double> y) => true;

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => Write(Read(b) / (1 - gamma * Z), x);

    private static Complex Read(ReadOnlySpan<double> y) => new(y[0], y[1]);

    private static bool Write(Complex value, Span<double> y)
    {
        (y[0], y[1]) = (value.Real, value.Imaginary);
        return Complex.IsFinite(value);
    }

    // The quotient cancels near 0, where the series converges quickly.
    private static Complex Phi1(Complex w)
    {
        if (w.Magnitude > 0.5)
            return (Complex.Exp(w) - 1) / w;
        Complex sum = 1;
        for (int k = 16; k >= 2; k--)
            sum = 1 + sum * w / k;
        return sum;
    }
}
