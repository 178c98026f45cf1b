namespace Splitting.Methods;

/// <summary>
/// One formula, for steps that are chosen for it. Extrapolated Euler steps of the same order fill the history. All of that is
/// exposed, since a method round this one may take back any number of steps.
/// </summary>
internal sealed class FixedBdfStepper(StepperContext context, int order) : Stepper
{
    // After a sliver, the old states say too little about a step this many times as long.
    private const double MostGrowth = 4;

    private readonly Increments _past = new(context, order);
    private readonly IImplicitSolver _solver = context.Terms[0].CreateImplicitSolver();
    private readonly Stepper _starter = context.CreateStepper(new ExtrapolatedDouglas { Columns = Math.Max(order, 2) }, "method");
    private readonly double[] _b = new double[context.Dimension];

    // Each past step's size and change, newest first.
    private readonly double[] _history = new double[Sizes.Of(order, 1 + context.Dimension)];

    public override int Order => order;

    public override Span<double> History => _history;

    private int Pitch => 1 + _b.Length;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (h / _history[0] is not (> 0 and <= MostGrowth))
            History.Clear();
        if (!(_history[^Pitch] == 0 ? _starter.TryStep(t, h, y, next) : TryFormula(t, h, y, next)))
            return false;
        History[..^Pitch].CopyTo(History[Pitch..]);
        _history[0] = h;
        context.Vectors.Subtract(next, y, History[1..Pitch]);
        return true;
    }

    public override void Reset()
    {
        base.Reset();
        _solver.Reset();
    }

    private bool TryFormula(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        for (int at = (order - 1) * Pitch; at >= 0; at -= Pitch)
        {
            History.Slice(at + 1, _b.Length).CopyTo(_past.Spare);
            _past.Add(_history[at]);
        }

        double gamma = h / _past.Harmonic(h, order).Sum;
        _past.Predict(order, h, y, -gamma, next, _b);
        context.Vectors.AddScaled(next, 1, _b, _b);

        // A long step's prediction can be wild, and Newton's method has no shorter one to fall back on.
        y.CopyTo(next);
        return _solver.TrySolve(t + h, gamma, _b, next);
    }
}
