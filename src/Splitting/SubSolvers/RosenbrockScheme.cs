namespace Splitting.SubSolvers;

/// <summary>A step of <see cref="Rodas"/> for any term, on its linearised solve.</summary>
internal sealed class RosenbrockScheme : EmbeddedScheme
{
    private readonly Rodas _rodas;
    private readonly ILinearizedSolver _linear;
    private readonly double[][] _stages;
    private readonly double[] _rhs,
        _timeDerivative;
    private bool _hasJacobian;

    public RosenbrockScheme(Term term, Rodas rodas)
        : base(term)
    {
        _rodas = rodas;
        (_linear, _stages, _rhs) = (term.CreateLinearizedSolver(), NewVectors(_rodas.Stages), NewVector());
        _timeDerivative = term.Is(OperatorTraits.Autonomous) ? [] : NewVector();
    }

    public override int ErrorOrder => _rodas.Order;

    public override void Prepare(in FlowPoint point) => _hasJacobian = false;

    public override double Attempt(in FlowPoint point, double h, Span<double> next)
    {
        if (!_hasJacobian && !(_hasJacobian = _linear.TryLinearize(point.Time, point.Y)))
            return double.NaN;
        bool timed = _timeDerivative.Length > 0 && TryDifferenceInTime(point, h);
        double gamma = _rodas.Gamma * h;
        for (int i = 0; i < _rodas.Stages; i++)
        {
            double t = point.Time + _rodas.Times[i] * h;
            Context.Vectors.AddStages(1, point.Y, 1, _rodas.A[i], _stages, next);
            if (i > 0)
                point.Evaluate(t, next, _rhs);
            Context.Vectors.AddStages(gamma, i > 0 ? _rhs : point.Slope, _rodas.Gamma, _rodas.C[i], _stages, _rhs);
            if (timed && _rodas.D[i] != 0)
                Context.Vectors.AddScaled(_rhs, gamma * h * _rodas.D[i], _timeDerivative, _rhs);
            if (!Context.CheckFinite(t, _rhs) || !_linear.TrySolve(gamma, _rhs, _stages[i]))
                return double.NaN;
        }

        Context.Vectors.AddStages(1, point.Y, 1, _rodas.A[^1], _stages, next);
        return _rodas.Caution * Context.Tolerances.Norm(_stages[^1], point.Y, next);
    }

    // The method's order rests on this derivative, so the difference is of second order. It stays inside the step.
    private bool TryDifferenceInTime(in FlowPoint point, double h)
    {
        double t = Context.Run.Window.Clamp(point.Time),
            least = 2 * TimeWindow.Ulp(t);
        if (Math.Abs(h) < 8 * least)
            return false;
        double near = t + Math.CopySign(Math.Max(Math.Abs(h) / 512, least), h) - t,
            far = t + 2 * near - t;
        point.Evaluate(t + near, point.Y, _timeDerivative);
        point.Evaluate(t + far, point.Y, _rhs);
        Context.Vectors.Subtract(_timeDerivative, point.Slope, _timeDerivative);
        Context.Vectors.Subtract(_rhs, point.Slope, _rhs);
        Context.Vectors.Combine(far / near / (far - near), _timeDerivative, -near / far / (far - near), _rhs, _timeDerivative);
        return true;
    }
}
