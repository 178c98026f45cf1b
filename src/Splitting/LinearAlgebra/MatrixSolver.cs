using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>
/// Solves <c>(I − γM⁻¹J) x = b</c> for a stored J, as <c>(M − γJ) x = M b</c>, and keeps the factors while J and γ stay the same.
/// Without a mass matrix M is I.
/// </summary>
internal sealed class MatrixSolver(SolverContext context, MassMatrix? mass = null) : IShiftedSystem
{
    private const int Refinements = 8;

    private readonly SparseSum _sum = new(null, null);
    private readonly double[] _scratch = new double[context.Dimension];
    private readonly double[] _weighted = new double[mass is null ? 0 : context.Dimension];

    // What is factored is _shift·I − _scale·_matrix.
    private readonly double _shift = mass is null ? 1 : 0;
    private SparseRows? _jacobian;
    private SparseRows? _matrix;
    private IShiftedFactors? _factors;
    private Gmres? _gmres;
    private double[] _residual = [];
    private double _gamma = double.NaN;
    private double _scale;

    /// <summary>Makes room for the factors of this matrix.</summary>
    public void Analyze(SparseRows jacobian)
    {
        (_jacobian, _gamma) = (jacobian, double.NaN);
        Form(gamma: 0);
        _factors = IShiftedFactors.For(_matrix!);
        _gmres = _factors is SparseLu { IsComplete: false } ? new Gmres(context) : null;
        _residual = _factors is SparseLu { IsComplete: true } ? new double[context.Dimension] : [];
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
            Form(gamma);
            _gamma = _factors!.TryFactor(_matrix!, _shift, _scale) ? gamma : double.NaN;
            if (double.IsNaN(_gamma))
                return false;
        }

        Array.Clear(_weighted);
        mass?.Matrix.MultiplyAdd(1, b, _weighted);
        ReadOnlySpan<double> right = mass is null ? b : _weighted;
        if (_gmres is not null)
            return _gmres.TrySolve(this, _scale, right, x);
        right.CopyTo(x);
        _factors!.SolveInPlace(x, _scratch);

        // The sparse factors are not pivoted, so their answer is checked, and refined if a pivot was poor.
        for (int round = 0; _factors is SparseLu && !Satisfies(right, x); round++)
        {
            if (round == Refinements)
                return false;
            _factors.SolveInPlace(_residual, _scratch);
            context.Vectors.AddScaled(x, 1, _residual, x);
        }

        return !(_factors.DeterminantIsNegative != (mass?.DeterminantIsNegative == true) && context.PassedPole(b, x));
    }

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        context.Vectors.Scale(_shift, x, result);
        _matrix!.MultiplyAdd(-gamma, x, result);
    }

    void IShiftedSystem.Precondition(Span<double> x) => _factors!.SolveInPlace(x, _scratch);

    private void Form(double gamma) =>
        (_matrix, _scale) = mass is null ? (_jacobian, gamma) : (_sum.Of([mass.Matrix, _jacobian!], [1, -gamma]), -1);

    /// <summary>Leaves the residual, and tells whether rounding explains it.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Satisfies(ReadOnlySpan<double> b, ReadOnlySpan<double> x)
    {
        (int[] starts, int[] columns, double[] values) = (_matrix!.Starts, _matrix.Columns, _matrix.Values);
        (double residuals, double sizes) = (0, 0);
        for (int row = 0; row < x.Length; row++)
        {
            (double sum, double size) = (0, 0);
            for (int at = starts[row]; at < starts[row + 1]; at++)
            {
                double product = values[at] * x[columns[at]];
                (sum, size) = (sum + product, size + Math.Abs(product));
            }

            residuals += Math.Abs(_residual[row] = b[row] - _shift * x[row] + _scale * sum);
            sizes += Math.Abs(_scale) * size + Math.Abs(b[row]);
        }

        return residuals <= 1e-13 * sizes;
    }
}
