using System.Numerics;

namespace Splitting.SubSolvers;

/// <summary>A step of <see cref="RadauIIA"/> for any term, by simplified Newton on the term's real linearised solve.</summary>
/// <remarks>
/// A term offers no complex solve. With <c>U = (I − hJ/RealRoot)⁻¹</c>, the complex system's inverse is a multiple of
/// <c>U/(1 + κU)</c>, and a quadratic in U stands in for that quotient. It is exact where U is 0, ½ and 1, so for very
/// stiff and for slow modes. It is off by at most 3% on the negative axis and 16% in the left half-plane, which
/// Newton's method absorbs. One real factorisation serves the whole step.
/// </remarks>
internal sealed class RadauScheme : EmbeddedScheme
{
    private const int Iterations = 12;

    private static readonly Complex[] Quadratic = InterpolateQuotient(RadauIIA.ComplexRoot / RadauIIA.RealRoot - 1);

    private readonly ILinearizedSolver _linear;
    private readonly double[][] _z,
        _residual,
        _modes;
    private readonly double _rounding;
    private bool _hasJacobian;

    public RadauScheme(Term term)
        : base(term)
    {
        (_linear, _z, _residual, _modes) = (term.CreateLinearizedSolver(), NewVectors(3), NewVectors(3), NewVectors(3));
        _rounding = 2e-15 / Context.Tolerances.LeastRelative;
    }

    public override int ErrorOrder => RadauIIA.ErrorOrder;

    public override void Prepare(in FlowPoint point) => _hasJacobian = false;

    public override double Attempt(in FlowPoint point, double h, Span<double> next)
    {
        if (!_hasJacobian && !(_hasJacobian = _linear.TryLinearize(point.Time, point.Y)))
            return double.NaN;
        double gamma = h / RadauIIA.RealRoot,
            previous = 0;
        foreach (double[] z in _z)
            Array.Clear(z);
        for (int iteration = 0; ; iteration++)
        {
            double size = Iterate(point, h, next),
                rate = size / previous;
            if (double.IsNaN(size))
                return size;
            if (size == 0 || (iteration > 0 && (size <= _rounding || (rate < 1 && rate / (1 - rate) * size <= 0.003))))
                break;

            // This error shortens the step to about a half.
            if (iteration == Iterations || (iteration > 1 && rate > 0.8))
                return 10;
            previous = size;
        }

        Context.Vectors.AddStages(gamma, point.Slope, 1 / RadauIIA.RealRoot, RadauIIA.ErrorWeights, _z, _residual[0]);
        return _linear.TrySolve(gamma, _residual[0], _modes[0]) ? Context.Tolerances.Norm(_modes[0], point.Y, next) : double.NaN;
    }

    private static Complex[] InterpolateQuotient(Complex kappa)
    {
        (Complex half, Complex one) = (1 / (1 + kappa / 2), 1 / (1 + kappa));
        return [1, 4 * half - 3 - one, 2 + 2 * one - 4 * half];
    }

    /// <summary>Updates Z, leaves the step's result in <paramref name="next"/>, and returns the size of the update.</summary>
    private double Iterate(in FlowPoint point, double h, Span<double> next)
    {
        double gamma = h / RadauIIA.RealRoot,
            size = 0;
        for (int i = 0; i < 3; i++)
        {
            double t = point.Time + RadauIIA.Times[i] * h;
            Context.Vectors.AddScaled(point.Y, 1, _z[i], next);
            point.Evaluate(t, next, _residual[i]);
            Context.Vectors.AddStages(gamma, _residual[i], -1 / RadauIIA.RealRoot, RadauIIA.Inverse[i], _z, _residual[i]);
            if (!Context.CheckFinite(t, _residual[i]))
                return double.NaN;
        }

        for (int i = 0; i < 3; i++)
            Context.Vectors.AddStages(0, point.Y, 1, RadauIIA.ToModes[i], _residual, _modes[i]);
        if (!TrySolveModes(gamma, next))
            return double.NaN;
        for (int i = 0; i < 3; i++)
        {
            Context.Vectors.AddStages(0, point.Y, 1, RadauIIA.FromModes[i], _residual, _modes[i]);
            Context.Vectors.AddScaled(_z[i], 1, _modes[i], _z[i]);
        }

        Context.Vectors.AddScaled(point.Y, 1, _z[2], next);
        foreach (double[] update in _modes)
            size = Math.Max(size, Context.Tolerances.Norm(update, point.Y, next));
        return size;
    }

    // From the right-hand sides in _modes to the solutions in _residual, by Horner's rule in U.
    private bool TrySolveModes(double gamma, Span<double> scratch)
    {
        if (!_linear.TrySolve(gamma, _modes[0], _residual[0]))
            return false;
        for (int k = 2; k >= 0; k--)
        {
            (double kept, Complex c) = (k == 2 ? 0 : 1, Quadratic[k]);
            Context.Vectors.Combine(kept, _residual[1], c.Real, _modes[1], -c.Imaginary, _modes[2], scratch);
            if (!_linear.TrySolve(gamma, scratch, _residual[1]))
                return false;
            Context.Vectors.Combine(kept, _residual[2], c.Imaginary, _modes[1], c.Real, _modes[2], scratch);
            if (!_linear.TrySolve(gamma, scratch, _residual[2]))
                return false;
        }

        return true;
    }
}
