namespace Splitting.SubSolvers;

/// <summary><c>y⁺ = y + h (I − θhJ)⁻¹ (F + c)</c>, with F and J at <c>(t + θh, y)</c>, which needs no <c>∂F/∂t</c>.</summary>
internal sealed class LinearlyImplicitFlow(Term term, double theta) : IFlowSolver
{
    private readonly ILinearizedSolver _linear = term.CreateLinearizedSolver();
    private readonly double[] _slope = new double[term.Context.Dimension],
        _solved = new double[term.Context.Dimension];

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        term.Evaluate(t + theta * h, y, _slope);
        term.Context.Vectors.Combine(h, _slope, source.IsEmpty ? 0 : h, source.IsEmpty ? y : source, _slope);
        term.Context.Counters.SubSteps++;
        if (
            !term.Context.CheckFinite(t, _slope)
            || !_linear.TryLinearize(t + theta * h, y)
            || !_linear.TrySolve(theta * h, _slope, _solved)
        )
            return false;
        term.Context.Vectors.AddScaled(y, 1, _solved, y);
        return true;
    }
}
