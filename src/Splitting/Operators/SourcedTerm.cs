using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>A term plus a constant vector that changes from one flow to the next.</summary>
internal sealed class SourcedTerm(Term inner) : Term(inner.Context, inner.Traits)
{
    private readonly double[] _source = new double[inner.Context.Dimension],
        _work = new double[inner.Context.Dimension];
    private bool _hasSource;

    public override bool IsExplicit => inner.IsExplicit;

    internal override string Name => inner.Name;

    internal override int? FlowOrder => inner.FlowOrder;

    internal override bool HasOwnFlow => inner.HasOwnFlow;

    public void SetSource(ReadOnlySpan<double> source)
    {
        _hasSource = !source.IsEmpty;
        source.CopyTo(_source);
    }

    public override void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        inner.Evaluate(t, y, dydt);
        if (_hasSource)
            Context.Vectors.AddScaled(dydt, 1, _source, dydt);
    }

    public override bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source = default) =>
        inner.TryAdvance(t, h, y, source.IsEmpty && _hasSource ? _source : Plus(source, 1));

    public override bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) =>
        inner.TrySolve(t, gamma, Plus(b, gamma), y);

    public override bool TryLinearize(double t, ReadOnlySpan<double> y) => inner.TryLinearize(t, y);

    public override bool TrySolveLinearized(double gamma, ReadOnlySpan<double> b, Span<double> x) =>
        inner.TrySolveLinearized(gamma, b, x);

    internal override ILinearizedSolver CreateLinearizedSolver() => inner.CreateLinearizedSolver();

    internal override IImplicitSolver CreateImplicitSolver(double reduction = 0) =>
        new Solver(this, inner.CreateImplicitSolver(reduction));

    internal override IJacobianMatrix CreateJacobianMatrix() => inner.CreateJacobianMatrix();

    internal override IEnumerable<ISplitOperator> Summands => inner.Summands;

    internal override Term[] CreateParts() => [this];

    internal override void Reset() => inner.Reset();

    private ReadOnlySpan<double> Plus(ReadOnlySpan<double> x, double scale)
    {
        if (!_hasSource)
            return x;
        Context.Vectors.AddScaled(x, scale, _source, _work);
        return _work;
    }

    private sealed class Solver(SourcedTerm term, IImplicitSolver solver) : IImplicitSolver
    {
        public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) =>
            solver.TrySolve(t, gamma, term.Plus(b, gamma), y);

        public void Reset() => solver.Reset();
    }
}
