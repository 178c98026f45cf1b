using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>The state at any time within the last attempt at a step.</summary>
/// <remarks>
/// It comes from the stepper's own polynomial if it has one. Otherwise it comes from the <see cref="StateTrail"/> if that meets the
/// tolerance, which an adaptive run sees to, or else from stepping again.
/// </remarks>
internal sealed class StepInterior
{
    // A jump in the result as the step shrinks to nothing, as from a flow that projects, cannot be resolved.
    private const int MostRefusals = 30;

    // Beyond this the polynomial magnifies the errors in its states.
    private const double MostGrowth = 2;

    private readonly Trajectory _path;
    private readonly IInterpolatingStepper? _own;
    private readonly StateTrail? _trail;
    private readonly double[] _scratch;
    private double[]? _history;
    private double _end;
    private bool _isCovered;
    private int _refusals;

    /// <param name="path">The run.</param>
    /// <param name="isOftenNeeded">False if at most a few outputs will ask, so that no trail is worth keeping.</param>
    public StepInterior(Trajectory path, bool isOftenNeeded)
    {
        (_path, IsTracked) = (path, isOftenNeeded);
        _own = path.Context is { IsAdaptive: true, InterpolatesOutput: true } ? path.Stepper as IInterpolatingStepper : null;
        _trail = isOftenNeeded && _own is null ? new StateTrail(path.Context) : null;
        _scratch = new double[isOftenNeeded ? path.Context.Dimension : 0];
        _history = _trail is null ? null : new double[path.Stepper.History.Length];
    }

    /// <summary>True if it must see every step.</summary>
    public bool IsTracked { get; }

    /// <summary>The longest next step whose inside is likely to be known to the tolerance.</summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    /// <summary>The degree of a polynomial that can stand for the inside of the step.</summary>
    public int Degree => _own?.Degree ?? StateTrail.Capacity;

    /// <summary>True if the next step can pass over an output rather than land on it.</summary>
    public bool Reaches(double output) =>
        _own is not null || (_trail?.IsFull == true && LongestStep > 1.5 * Math.Abs(output - _path.Time));

    /// <summary>Prepares for questions about the attempt. False if its inside is needed, and a shorter step must be taken for that.</summary>
    public bool TryCover(double end, bool isNeeded)
    {
        (_end, _isCovered) = (end, false);
        if (_trail is null)
            return true;
        bool insists = isNeeded && _path.Context.IsAdaptive,
            seeds = insists && !_trail.IsFull;
        if (_trail.IsEmpty)
            _trail.Add(_path.Time, _path.State);
        double error = (seeds ? TrySeed(end) : _trail.IsFull) ? _trail.Error(end, _path.Next, _path.State, _scratch) : double.NaN;
        if (insists || !double.IsNaN(error))
        {
            double factor = double.IsNaN(error) ? 0.25 : 0.9 * Math.Pow(error, -1.0 / StateTrail.Capacity);
            LongestStep = Math.Abs(end - (error <= 1 ? _trail.LastTime : _path.Time)) * Math.Clamp(factor, 0.1, MostGrowth);
        }

        _isCovered = error <= 1;
        if (_isCovered || !insists || ++_refusals > MostRefusals || LongestStep < 64 * TimeWindow.Ulp(_path.Time))
            return true;
        if (seeds || _refusals > 1)
            _trail.Clear();
        return false;
    }

    /// <param name="t">A time in the step.</param>
    /// <param name="y">Receives the state.</param>
    /// <param name="stepsAgain">Insists on the method's own result.</param>
    public void StateAt(double t, Span<double> y, bool stepsAgain = false)
    {
        if (t == _end || TimeWindow.Coincide(t, _path.Time))
        {
            (t == _end ? _path.Next : _path.State).Span.CopyTo(y);
        }
        else if (_own is not null)
        {
            _path.Next.Span.CopyTo(y);
            _own.Interpolate(t, y);
        }
        else if (_isCovered && !stepsAgain)
        {
            _trail!.Interpolate(t, _end, _path.Next, y);
        }
        else if (!TryStepAgain(t, y))
        {
            throw new RunStopped(_path.Context.Run.Failure, _path.Context.IsAdaptive ? 0 : null);
        }

        _path.Signs?.Clip(y);
    }

    /// <summary>Replaces the attempt's result by the state at an earlier time.</summary>
    public void CutAt(double t)
    {
        StateAt(t, _scratch);
        _scratch.CopyTo(_path.Next);
    }

    /// <summary>Called when the run has moved. No polynomial may reach back across a jump or a kink.</summary>
    public void Follow(bool isSmooth)
    {
        if (!isSmooth || (_refusals > 0 && !_isCovered))
            Forget();
        _refusals = 0;
        _trail?.Add(_path.Time, _path.State);
    }

    public void Forget()
    {
        _trail?.Clear();
        (_refusals, LongestStep) = (0, double.PositiveInfinity);
    }

    public void Persist(Archive archive)
    {
        LongestStep = archive.Value(LongestStep);
        _trail?.Persist(archive);
    }

    private bool TryStepAgain(double t, Span<double> y) =>
        _path.TryStepAgain(t, y, _history ??= new double[_path.Stepper.History.Length]);

    // With too few states behind it, the step gets them from within.
    private bool TrySeed(double end)
    {
        _trail!.Clear();
        _trail.Add(_path.Time, _path.State);
        for (int k = 1; k < StateTrail.Capacity; k++)
        {
            double t = _path.Time + (end - _path.Time) * k / StateTrail.Capacity;
            if (TimeWindow.Coincide(t, _trail.LastTime) || !TryStepAgain(t, _scratch))
                return false;
            _trail.Add(t, _scratch);
        }

        return true;
    }
}
