using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>A part of a sum whose Jacobian cannot be stored, as it reaches across ranks. Its own solve, if it has one, preconditions.</summary>
internal sealed class EvaluatedAction(RunTerm part) : IJacobianAction
{
    private readonly Differences _differences = new(part);
    private readonly SpectralRadius _radius = new(part);
    private readonly ILinearizedSolver? _solver = part.CreateOwnLinearizedSolver();
    private readonly double[] _b = new double[part.Context.Dimension];
    private double _gamma;

    public double Radius { get; private set; }

    public int Axes => 0;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _differences.MoveTo(t, y);
        _radius.Reset();
        Radius = _solver is null ? 0 : _radius.Estimate(t, y, iterations: 5);
        return _solver?.TryLinearize(t, y) != false;
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> result) => _differences.Multiply(x, result);

    public bool TryFactor(double gamma)
    {
        _gamma = gamma;
        return true;
    }

    public bool TryPrecondition(Span<double> x)
    {
        x.CopyTo(_b);
        return _solver?.TrySolve(_gamma, _b, x) != false;
    }
}
