using System.Runtime.CompilerServices;
using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Operators;

/// <summary>
/// The Jacobian of a term that can only be evaluated: dense if it is small, and sparse if the user has declared a pattern or
/// probing finds one.
/// </summary>
internal sealed class DifferenceJacobian : IJacobianMatrix, IRemembering
{
    private const int LargestDense = 300;

    private readonly Term _term;
    private readonly Differences _differences;

    // The latest pattern that any user of this term has found.
    private readonly StrongBox<SparseRows?> _known;
    private ColoredJacobian? _jacobian;
    private bool _isTooFull;
    private int _checksToSkip;
    private int _falseAlarms;

    public DifferenceJacobian(Term term, SparseRows? declared = null)
    {
        (_term, _differences) = (term, new Differences(term));
        _known = term.Context.Run.Shared(term, () => new StrongBox<SparseRows?>(declared));
        if (declared is null && term.Context.Dimension <= IShiftedFactors.SmallDimension)
            _jacobian = new ColoredJacobian(SparseRows.Full(term.Context.Dimension));
        else
            term.Context.Run.Memory?.Add("differences", this);
    }

    public SparseRows? Expected => _jacobian?.Matrix;

    public SparseRows? At(double t, ReadOnlySpan<double> y, out bool changed)
    {
        changed = true;
        if (_isTooFull)
            return null;
        _differences.MoveTo(t, y);
        if (_jacobian is null)
        {
            if (_known.Value is { } pattern)
                _jacobian = new ColoredJacobian(pattern.EmptyCopy());
            else
                FindPattern();
        }

        _jacobian?.Update(_differences);
        if (PatternIsInDoubt() && FindPattern())
            _jacobian?.Update(_differences);
        return _jacobian?.Matrix;
    }

    public void Persist(Archive archive)
    {
        SparseRows? own = SparseRows.Persist(archive, _jacobian?.Matrix, _term.Context.Dimension);
        _known.Value = SparseRows.Persist(archive, _known.Value, _term.Context.Dimension);
        (_isTooFull, _checksToSkip, _falseAlarms) = (
            archive.Value(_isTooFull),
            archive.Value(_checksToSkip),
            archive.Count(_falseAlarms)
        );
        if (archive.IsLoading && own is not null)
            _jacobian = new ColoredJacobian(own.EmptyCopy());
    }

    // A declaration may be wrong, and a branch in the user's code, such as an upwind choice, can bring in new couplings.
    private bool PatternIsInDoubt()
    {
        long n = _term.Context.Dimension;
        return _jacobian is not null
            && _jacobian.Matrix.Values.Length < n * n
            && _term.Context.Run.Memory?.IsReplaying != true
            && _checksToSkip-- <= 0
            && !_differences.AgreeWith(_jacobian.Matrix, 1e-4);
    }

    /// <summary>True if the pattern grew.</summary>
    private bool FindPattern()
    {
        int n = _term.Context.Dimension;
        var entries = SparsityProbe.Find(_term, _differences.Time, _differences.Y);
        if (entries is null && (n <= LargestDense || _jacobian is null || !IsLongRowed(_jacobian.Matrix)))
        {
            _isTooFull = n > LargestDense;
            _jacobian = _isTooFull ? null : new ColoredJacobian(SparseRows.Full(n));
            return true;
        }

        var pattern = SparseRows.WithPattern(n, (entries ?? []).Concat(_jacobian?.Matrix.Entries() ?? []));
        if (pattern.Values.Length == _jacobian?.Matrix.Values.Length)
        {
            // A kink also fails the check, and would otherwise be probed at every step.
            _checksToSkip = 1 << Math.Min(2 * ++_falseAlarms, 20);
            return false;
        }

        (_jacobian, _known.Value, _checksToSkip) = (new ColoredJacobian(pattern), pattern, 0);
        return true;
    }

    // Only a declaration gives rows that are too long for the probe, which then proves nothing against it.
    private static bool IsLongRowed(SparseRows matrix) =>
        matrix.Values.Length > (long)SparsityProbe.LongestAverageRow * matrix.Dimension;
}
