using System.Numerics.Tensors;

namespace Splitting.LinearAlgebra;

/// <summary>The equation <c>(I − γJ) x = b</c>, known by its action.</summary>
internal interface IShiftedSystem
{
    /// <summary><c>result = (I − γJ) x</c>.</summary>
    void Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Applies an approximate inverse in place.</summary>
    void Precondition(Span<double> x);
}

/// <summary>
/// Restarted GMRES, preconditioned on the left and scaled by the error weights, so that the residual that it minimises
/// is close to the error that the run's tolerance measures.
/// </summary>
internal sealed class Gmres(SolverContext context)
{
    private const int Restart = 30,
        Cycles = 12;

    // The Rosenbrock method multiplies the error of a stage by up to thirty.
    private const double Target = 3e-3;

    private readonly double[]?[] _basis = new double[Restart + 1][];
    private readonly double[] _weights = new double[context.Dimension],
        _unscaled = new double[context.Dimension];
    private readonly double[,] _triangle = new double[Restart, Restart];
    private readonly double[] _cos = new double[Restart],
        _sin = new double[Restart],
        _rhs = new double[Restart + 1];

    /// <summary>Sets the state against which errors are judged.</summary>
    public void ScaleBy(ReadOnlySpan<double> y) => context.Tolerances.Weights(y, _weights);

    /// <summary><paramref name="caution"/> is how far the preconditioned residual may understate the error.</summary>
    public bool TrySolve(IShiftedSystem system, double gamma, ReadOnlySpan<double> b, Span<double> x, double caution = 1)
    {
        x.Clear();
        double goal = 0;
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            context.Run.Poll();
            double[] first = Basis(0);
            if (cycle == 0)
                Array.Clear(first);
            else
                system.Multiply(gamma, x, first);
            context.Vectors.Subtract(b, first, first);
            double residual = Scale(system, first);
            if (!double.IsFinite(residual))
                return false;
            if (cycle == 0)
            {
                double wanted = Math.Max(
                    Math.Min(
                        Target * (context.Tolerances.IsMaximum ? 1 : Math.Sqrt(context.Reductions.WholeDimension)),
                        1e-2 * residual
                    ),
                    context.LinearReduction * residual
                );
                goal = Math.Max(wanted / caution, 1e-14 * residual);
            }

            if (residual <= goal)
                return true;

            TensorPrimitives.Divide(first, residual, first);
            _rhs[0] = residual;
            int size = 0;
            while (size < Restart && Math.Abs(_rhs[size]) > goal)
                Extend(system, gamma, size++);
            if (!double.IsFinite(_rhs[size]))
                return false;
            AddCorrection(size, x);
            if (Math.Abs(_rhs[size]) <= goal)
                return true;
        }

        return false;
    }

    // All the vectors are made at the first solve, so that later steps allocate nothing.
    private double[] Basis(int k)
    {
        for (int j = 0; _basis[Restart] is null; j++)
            _basis[j] = new double[context.Dimension];
        return _basis[k]!;
    }

    private double Scale(IShiftedSystem system, double[] vector)
    {
        system.Precondition(vector);
        TensorPrimitives.Divide<double>(vector, _weights, vector);
        return context.Reductions.Length(vector);
    }

    // One step of Arnoldi's process, with the Givens rotations that keep the small matrix triangular.
    private void Extend(IShiftedSystem system, double gamma, int k)
    {
        double[] next = Basis(k + 1);
        TensorPrimitives.Multiply<double>(Basis(k), _weights, _unscaled);
        system.Multiply(gamma, _unscaled, next);
        Scale(system, next);
        for (int j = 0; j <= k; j++)
        {
            _triangle[j, k] = context.Reductions.Dot(next, Basis(j));
            context.Vectors.AddScaled(next, -_triangle[j, k], Basis(j), next);
        }

        double length = context.Reductions.Length(next);
        if (length > 0)
            TensorPrimitives.Divide(next, length, next);
        for (int j = 0; j < k; j++)
        {
            (double a, double b) = (_triangle[j, k], _triangle[j + 1, k]);
            (_triangle[j, k], _triangle[j + 1, k]) = (_cos[j] * a + _sin[j] * b, _cos[j] * b - _sin[j] * a);
        }

        double pivot = double.Hypot(_triangle[k, k], length);
        (_cos[k], _sin[k], _triangle[k, k]) = (_triangle[k, k] / pivot, length / pivot, pivot);
        (_rhs[k], _rhs[k + 1]) = (_cos[k] * _rhs[k], -_sin[k] * _rhs[k]);
    }

    private void AddCorrection(int size, Span<double> x)
    {
        Array.Clear(_unscaled);
        for (int j = size - 1; j >= 0; j--)
        {
            for (int k = j + 1; k < size; k++)
                _rhs[j] -= _triangle[j, k] * _rhs[k];
            _rhs[j] /= _triangle[j, j];
            context.Vectors.AddScaled(_unscaled, _rhs[j], Basis(j), _unscaled);
        }

        TensorPrimitives.MultiplyAdd(_unscaled, _weights, x, x);
    }
}
