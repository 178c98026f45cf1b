namespace Splitting.LinearAlgebra;

/// <summary>Solves <c>(I − γJ) x = b</c> for a stored J, and keeps the factors while J and γ stay the same.</summary>
internal sealed class MatrixSolver(SolverContext context) : IShiftedSystem
{
    /// <summary>Up to this dimension a dense matrix is as cheap as a sparse one.</summary>
    public const int SmallDimension = 24;

    private const int Refinements = 8;

    private SparseRows? _jacobian;
    private IShiftedFactors? _factors;
    private Gmres? _gmres;
    private double[] _residual = [];
    private double _gamma = double.NaN;

    /// <summary>Makes room for the factors of this matrix.</summary>
    public void Analyze(SparseRows jacobian)
    {
        long n = jacobian.Dimension;
        bool dense = n <= SmallDimension || 4L * jacobian.Values.Length > n * n;
        (_jacobian, _factors, _gamma) = (jacobian, dense ? new DenseLu((int)n) : new SparseLu(jacobian), double.NaN);
        _gmres = _factors is SparseLu { IsComplete: false } ? new Gmres(context) : null;
        _residual = _factors is SparseLu { IsComplete: true } ? new double[n] : [];
    }

    /// <summary>Sets the matrix, and the state against which an iterative solve judges its error.</summary>
    public void Use(SparseRows jacobian, ReadOnlySpan<double> y, bool valuesChanged)
    {
        if (jacobian != _jacobian)
            Analyze(jacobian);
        _gmres?.ScaleBy(y);
        if (valuesChanged)
            _gamma = double.NaN;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (gamma != _gamma)
        {
            context.Counters.Factorizations++;
            _gamma = _factors!.TryFactor(_jacobian!, gamma) ? gamma : double.NaN;
            if (double.IsNaN(_gamma))
                return false;
        }

        if (_gmres is not null)
            return _gmres.TrySolve(this, gamma, b, x);
        b.CopyTo(x);
        _factors!.SolveInPlace(x);

        // The sparse factors are not pivoted, so their answer is checked, and refined if a pivot was poor.
        for (int round = 0; _factors is SparseLu && !Satisfies(gamma, b, x); round++)
        {
            if (round == Refinements)
                return false;
            _factors.SolveInPlace(_residual);
            context.Vectors.AddScaled(x, 1, _residual, x);
        }

        // A step that has passed the pole of a growing mode turns that mode round. It would be damped, or carried through a
        // blow-up, with a small error estimate.
        return !(context.Run.CanShortenSteps && _factors.DeterminantIsNegative && context.Reductions.Dot(x, b) < 0);
    }

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        x.CopyTo(result);
        _jacobian!.MultiplyAdd(-gamma, x, result);
    }

    void IShiftedSystem.Precondition(Span<double> x) => _factors!.SolveInPlace(x);

    /// <summary>Leaves the residual, and tells whether rounding explains it.</summary>
    private bool Satisfies(double gamma, ReadOnlySpan<double> b, ReadOnlySpan<double> x)
    {
        (int[] starts, int[] columns, double[] values) = (_jacobian!.Starts, _jacobian.Columns, _jacobian.Values);
        double residuals = 0,
            sizes = 0;
        for (int row = 0; row < x.Length; row++)
        {
            double sum = 0,
                size = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                double product = values[at] * x[columns[at]];
                (sum, size) = (sum + product, size + Math.Abs(product));
            }

            residuals += Math.Abs(_residual[row] = b[row] - x[row] + gamma * sum);
            sizes += Math.Abs(gamma) * size + Math.Abs(b[row]);
        }

        return residuals <= 1e-13 * sizes;
    }
}
