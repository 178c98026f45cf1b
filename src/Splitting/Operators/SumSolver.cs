using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Operators;

/// <summary>
/// The linearised solve of a sum that has a <see cref="ICoupledSystem"/> in it: GMRES, preconditioned by that system's inverse and
/// by the solves of the other parts. The product is poor when several are very stiff in the same modes; for such a γ the assembled
/// matrix takes over.
/// </summary>
internal sealed class SumSolver(ProductSolver product, Term term) : ILinearizedSolver, IRemembering
{
    // Below this, factoring everything costs little more than factoring one part.
    private const int LargestAssembled = 4000;

    private readonly double[] _y = new double[term.Context.Dimension];
    private readonly Deferred<AssembledSolver> _assembled = term.Context.Run.Defer(() => new AssembledSolver(term));
    private double _t;
    private double _tooLong = double.PositiveInfinity;
    private bool _hasProduct;
    private bool _isAssembled;

    /// <summary>Null if the assembled matrix is the better way, as it is along one axis, where it is a narrow band.</summary>
    public static ILinearizedSolver? For(IEnumerable<ISplitOperator> summands, Term term)
    {
        List<ISplitOperator> rest = [.. WithoutSlabPatterns(summands)];
        ICoupledSystem? coupled = Couple(rest, term.Context);
        if (term.Context.Peers is not null)
        {
            IJacobianAction[] others = [.. rest.Select(part => ActionAmongRanks(part, term.Context))];
            return new ProductSolver(coupled is null ? others : [coupled, .. others], term.Context);
        }

        if (coupled is null)
            return null;
        if (rest.Count == 0 && coupled.IsExact)
            return new Direct(coupled);
        if (coupled.Axes < 2 || (rest.Count > 0 && term.Context.Dimension <= LargestAssembled))
            return null;
        var solver = new SumSolver(
            new([coupled, .. rest.Select(part => new StoredAction(RunTerm.OfPart(part, term.Context)))], term.Context),
            term
        );
        term.Context.Run.Memory?.Add("sum", solver);
        return solver;
    }

    /// <summary>The update of a sum that is one coupled system and nothing else; otherwise null.</summary>
    public static INewtonUpdate? UpdateFor(IEnumerable<ISplitOperator> summands, SolverContext context)
    {
        List<ISplitOperator> rest = [.. summands];
        return Couple(rest, context) is { } coupled && rest.Count == 0 ? coupled : null;
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        (_t, _hasProduct) = (t, product.TryLinearize(t, y));
        _isAssembled = _isAssembled && term.Context.Run.Memory?.IsReplaying == true && _assembled.Value.TryLinearize(t, y);
        y.CopyTo(_y);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (_hasProduct && Math.Abs(gamma) < _tooLong && product.TrySolve(gamma, b, x))
            return true;

        // An adaptive run does better to shorten its step.
        if (_hasProduct && term.Context.Run.CanShortenSteps)
            return false;
        _tooLong = Math.Min(_tooLong, Math.Abs(gamma));
        return (_isAssembled = _isAssembled || _assembled.Value.TryLinearize(_t, _y)) && _assembled.Value.TrySolve(gamma, b, x);
    }

    public void Persist(Archive archive) => (_tooLong, _isAssembled) = (archive.Value(_tooLong), archive.Value(_isAssembled));

    // A Jacobian on a slab is never stored, so a declared pattern would only hide the term's structure.
    private static IEnumerable<ISplitOperator> WithoutSlabPatterns(IEnumerable<ISplitOperator> summands) =>
        summands.SelectMany(part =>
            part is ConfiguredOperator { Structure: { Ranks: not null } known } ? WithoutSlabPatterns(known.Summands) : [part]
        );

    // The own solve of a part with several axes is the run's GMRES, which cannot be its own preconditioner.
    private static IJacobianAction ActionAmongRanks(ISplitOperator part, SolverContext context) =>
        Couple([part], context) is { Axes: > 1 } system ? system : new EvaluatedAction(RunTerm.OfPart(part, context));

    private static ICoupledSystem? Couple(List<ISplitOperator> summands, SolverContext context) =>
        summands
            .ToArray()
            .OfType<IStructuredOperator>()
            .Select(part => part.Couple(summands, context))
            .FirstOrDefault(found => found is not null);

    private sealed class Direct(ICoupledSystem system) : ILinearizedSolver
    {
        public bool TryLinearize(double t, ReadOnlySpan<double> y) => system.TryLinearize(t, y);

        public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
        {
            b.CopyTo(x);
            return system.TryFactor(gamma) && system.TryPrecondition(x);
        }
    }

    /// <summary>Any other part, by its stored Jacobian and the factors of that.</summary>
    private sealed class StoredAction(Term part) : IJacobianAction
    {
        private readonly IJacobianMatrix _jacobian = part.CreateJacobianMatrix();
        private readonly MatrixSolver _solver = new(part.Context);
        private readonly double[] _b = new double[part.Context.Dimension];
        private SparseRows? _matrix;
        private double _gamma;

        public double Radius { get; private set; }

        public int Axes => 0;

        public bool TryLinearize(double t, ReadOnlySpan<double> y)
        {
            if (_jacobian.Mass is not null || (_matrix = _jacobian.At(t, y, out bool changed)) is null)
                return false;
            _solver.Use(_matrix, y, changed);
            Radius = changed || Radius == 0 ? _matrix.InfinityNorm() : Radius;
            return true;
        }

        public void Multiply(ReadOnlySpan<double> x, Span<double> result)
        {
            result.Clear();
            _matrix!.MultiplyAdd(1, x, result);
        }

        public bool TryFactor(double gamma)
        {
            _gamma = gamma;
            return true;
        }

        public bool TryPrecondition(Span<double> x)
        {
            x.CopyTo(_b);
            return _solver.TrySolve(_gamma, _b, x);
        }
    }
}
