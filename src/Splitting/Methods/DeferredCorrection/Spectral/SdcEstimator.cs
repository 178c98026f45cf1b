namespace Splitting.Methods;

/// <summary>Adds to converged sweeps the error that they cannot see, that of the collocation solution itself.</summary>
internal sealed class SdcEstimator(SdcStepper stepper, StepperContext context) : EstimatingStepper, IInterpolatingStepper
{
    private readonly double[] _point = new double[context.Dimension],
        _defect = new double[context.Dimension];
    private readonly double[] _b = new double[context.Dimension],
        _filtered = new double[context.Dimension];
    private readonly double _allowance = stepper.Nodes.DefectAllowance;
    private double _error;

    public override int Order => stepper.Order;

    public override int ErrorOrder => Math.Min(stepper.Nodes.DefectOrder, Order + 1);

    public override Span<double> History => stepper.History;

    public override bool NeedsAudit => false;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (!stepper.TryStep(t, h, y, next))
            return false;
        _error = 0;
        for (int probe = 0; probe < stepper.Nodes.ProbeCount; probe++)
        {
            if (!stepper.Nodes.TryDefect(probe, _point, _b, _defect, out double time))
                return false;
            _error = Math.Max(_error, FilteredDefect(time, h, y, next));
        }

        // An end that is not the collocation polynomial's has the difference as a further error.
        stepper.Nodes.At(1, _b);
        context.Vectors.Subtract(_b, next, _b);
        _error = Math.Max(_error / _allowance, Order < stepper.Nodes.Rule.Order ? context.Tolerances.Norm(_b, y, next) : 0);
        return true;
    }

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) => _error;

    // A longer step needs more sweeps, and running out of them wastes the whole step.
    public override double Adjust(double factor, bool accepted) =>
        accepted ? Math.Min(factor, Math.Pow(0.7 * stepper.MostSweeps / stepper.Sweeps, 1.5)) : factor;

    public int Degree => stepper.Nodes.Rule.Count;

    public void Interpolate(double t, Span<double> y) => stepper.Nodes.Interpolate(t, y);

    public override void Reset() => stepper.Reset();

    // A stiff term damps the error that a defect causes. Each term alone gives an upper bound, so the least one holds.
    private double FilteredDefect(double time, double h, ReadOnlySpan<double> y, ReadOnlySpan<double> next)
    {
        double error = context.Tolerances.Norm(_defect, y, next);
        for (int g = 0; g < stepper.Split.Stiff.Length && error > Math.Max(_error, 0.01); g++)
        {
            double gamma = stepper.LastDiagonal * h;
            stepper.Split.Stiff[g].Evaluate(time, _point, _b);
            context.Vectors.Combine(1, _point, -gamma, _b, 1, _defect, _b);
            _point.CopyTo(_filtered, 0);
            if (!stepper.Split.Solver(stepper.Nodes.Rule.Count - 1, g).TrySolve(time, gamma, _b, _filtered))
                continue;
            context.Vectors.Subtract(_filtered, _point, _filtered);
            error = Math.Min(error, context.Tolerances.Norm(_filtered, y, next));
        }

        return error;
    }
}
