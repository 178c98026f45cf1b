using System.Runtime.CompilerServices;
using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>
/// The linearised solve of a term that can only be evaluated: by a dense Jacobian if it is small, by a sparse one if
/// probing finds a pattern, and otherwise by GMRES on differences, with no matrix at all.
/// </summary>
internal sealed class DifferenceSolver : ILinearizedSolver, IShiftedSystem
{
    private const int LargestDense = 300;

    private readonly Term _term;
    private readonly Differences _differences;
    private readonly MatrixSolver _matrixSolver;

    // The latest pattern that any solver of this term has found.
    private readonly StrongBox<SparseRows?> _known;
    private ColoredJacobian? _jacobian;
    private Gmres? _matrixFree;
    private int _checksToSkip,
        _falseAlarms;

    public DifferenceSolver(Term term)
    {
        (_term, _differences, _matrixSolver) = (term, new Differences(term), new MatrixSolver(term.Context));
        _known = term.Context.Run.Shared(term, () => new StrongBox<SparseRows?>());
        if (term.Context.Dimension > MatrixSolver.SmallDimension)
            return;
        _jacobian = new ColoredJacobian(SparseRows.Full(term.Context.Dimension));
        _matrixSolver.Analyze(_jacobian.Matrix);
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _differences.MoveTo(t, y);
        if (_jacobian is null && _matrixFree is null)
        {
            if (_known.Value is { } pattern)
                _jacobian = new ColoredJacobian(pattern.EmptyCopy());
            else
                FindPattern();
        }

        _jacobian?.Update(_differences);
        if (PatternIsInDoubt() && FindPattern())
            _jacobian?.Update(_differences);

        if (_jacobian is null)
            _matrixFree!.ScaleBy(y);
        else
            _matrixSolver.Use(_jacobian.Matrix, y, valuesChanged: true);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) =>
        _jacobian is null ? _matrixFree!.TrySolve(this, gamma, b, x) : _matrixSolver.TrySolve(gamma, b, x);

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        double squares = 0;
        for (int j = 0; j < x.Length; j++)
            squares += x[j] / _differences.Steps[j] * (x[j] / _differences.Steps[j]);
        double scale = squares > 0 ? Math.Sqrt(x.Length / squares) : 1;
        _differences.Along(scale, x, result);
        _term.Context.Vectors.AddScaled(x, -gamma / scale, result, result);
    }

    void IShiftedSystem.Precondition(Span<double> x)
    {
        // Nothing is known about the term that could serve as an approximate inverse.
    }

    // A branch in the user's code, such as an upwind choice, can bring in couplings that the first probe did not see.
    private bool PatternIsInDoubt()
    {
        long n = _term.Context.Dimension;
        return _jacobian is not null
            && _jacobian.Matrix.Values.Length < n * n
            && _checksToSkip-- <= 0
            && !_differences.AgreeWith(_jacobian.Matrix, 1e-4);
    }

    /// <summary>True if the pattern grew.</summary>
    private bool FindPattern()
    {
        int n = _term.Context.Dimension;
        var entries = SparsityProbe.Find(_term, _differences.Time, _differences.Y);
        if (entries is null)
        {
            _jacobian = n <= LargestDense ? new ColoredJacobian(SparseRows.Full(n)) : null;
            _matrixFree = n <= LargestDense ? null : new Gmres(_term.Context);
            return true;
        }

        var pattern = SparseRows.WithPattern(n, entries.Concat(_jacobian?.Matrix.Entries() ?? []));
        if (pattern.Values.Length == _jacobian?.Matrix.Values.Length)
        {
            // A kink also fails the check, and would otherwise be probed at every step.
            _checksToSkip = 1 << Math.Min(2 * ++_falseAlarms, 20);
            return false;
        }

        (_jacobian, _known.Value, _checksToSkip) = (new ColoredJacobian(pattern), pattern, 0);
        return true;
    }
}
