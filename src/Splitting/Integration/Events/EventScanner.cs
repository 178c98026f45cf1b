using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Finds the events in a step, in order.</summary>
/// <remarks>
/// The step is cut in three, and a piece is halved for as long as some function is neither far from zero nor nearly straight on it.
/// An event's time is the first that is known to lie beyond its root, so a run that goes on from there does not meet it again.
/// </remarks>
internal sealed class EventScanner(StateEvent[] events, Trajectory path, StepInterior interior)
{
    private const int Halvings = 10;

    // Roots this near each other, as a share of the step, differ only by the rounding of the state.
    private const double Instant = 1e-12;

    // An action that is due again within so many instants would go on for ever.
    private const double Chatter = 1e4;

    // Uneven, so that neither a symmetry nor a period that fits the step can hide a root from every sample.
    private static readonly double[] Cuts = [0.29, 0.62, 1];

    private readonly double[] _y = new double[path.Context.Dimension];
    private readonly double[] _slope = new double[events.Any(given => given.Action is not null) ? path.Context.Dimension : 0];
    private readonly double[][] _values = [.. Enumerable.Range(0, Halvings + 4).Select(_ => new double[events.Length])];

    // The side of zero on which each function was last seen, or 0; and when each last acted.
    private readonly double[] _signs = new double[events.Length];
    private readonly double[] _lastActions = [.. events.Select(_ => double.NaN)];
    private readonly double[] _actionsBefore = new double[events.Length];
    private readonly List<EventRecord> _records = [];
    private double _end,
        _instant,
        _cut,
        _seenUntil;
    private int _recordsBefore,
        _firstDue;

    // After an action, signs are not read until the state has had time to move off the root.
    private double _blindUntil = double.NaN;
    private double _blindBefore;
    private bool _knowsSigns;

    public int Count => events.Length;

    /// <summary>Those of the present stretch.</summary>
    public EventRecord[] Records => [.. _records];

    public bool HasStopped { get; private set; }

    private double[] Probe => _values[^1];

    public void Begin()
    {
        _records.Clear();
        (HasStopped, _recordsBefore) = (false, 0);
    }

    public void ForgetSigns() => _knowsSigns = false;

    /// <summary>For a run that has been moved, or has turned round.</summary>
    public void Forget()
    {
        ForgetSigns();
        Array.Fill(_lastActions, _blindUntil = double.NaN);
    }

    /// <summary>Records the events of the last attempt. Returns the time of the first that ends it early, or else its end.</summary>
    public double Scan(double end)
    {
        (double start, double[] before, double[] after) = (path.Time, _values[^2], _values[^3]);
        (_end, _cut, _seenUntil, _recordsBefore) = (end, double.NaN, double.NaN, _records.Count);
        _blindBefore = _blindUntil;
        _lastActions.CopyTo(_actionsBefore, 0);
        _instant = Math.CopySign(
            Instant * Math.Abs(end - start) + 256 * TimeWindow.Ulp(Math.Max(Math.Abs(start), Math.Abs(end))),
            end - start
        );
        if ((_blindUntil - end) / _instant >= 0)
            return end;
        double from =
            _knowsSigns ? start
            : (_blindUntil - Later(start)) / _instant > 0 ? _blindUntil
            : Later(start);
        Sample(from, before);
        if (!_knowsSigns)
            ReadSigns(from);
        foreach (double cut in Cuts)
        {
            double to = cut == 1 ? end : start + cut * (end - start);
            if ((to - from) / _instant <= 0)
                continue;
            Sample(to, after);
            if (!Search(from, before, to, after, depth: 0))
                return _cut;
            (from, before, after) = (to, after, before);
        }

        return end;
    }

    /// <summary>Carries out the actions that are due at the end of the step. True if there were any.</summary>
    public bool Act(double t, Span<double> y)
    {
        bool acted = false;
        for (int k = _firstDue; k < _records.Count && !double.IsNaN(_cut); k++)
        {
            int i = _records[k].Index;
            HasStopped |= events[i].IsTerminal;
            if (events[i].Action is not { } action)
                continue;
            if (Math.Abs(t - _lastActions[i]) < Chatter * Math.Abs(_instant) && t != _lastActions[i])
                throw new RunStopped(new(FailureKind.EventsAccumulate, Term: -1, t, i));
            action(t, y);
            (acted, _lastActions[i], _blindUntil) = (true, t, t + 8 * _instant);
            if (path.FirstForbidden(y) >= 0)
                throw new RunStopped(new(FailureKind.BadAction, Term: -1, t, i));
        }

        return acted;
    }

    /// <summary>The step that was scanned has not been taken after all.</summary>
    public void TakeBack()
    {
        _records.RemoveRange(_recordsBefore, _records.Count - _recordsBefore);
        (_knowsSigns, HasStopped, _blindUntil) = (false, false, _blindBefore);
        _actionsBefore.CopyTo(_lastActions, 0);
    }

    public void Persist(Archive archive)
    {
        (_knowsSigns, _blindUntil) = (archive.Value(_knowsSigns), archive.Value(_blindUntil));
        archive.Values(_signs);
        archive.Values(_lastActions);
    }

    private double Later(double t) => (_end - t) / _instant > 1 ? t + _instant : _end;

    // After an action the slope decides. A polynomial that is right only to the tolerance could let a ball through its floor.
    private void ReadSigns(double t)
    {
        if (!double.IsNaN(_blindUntil))
        {
            path.State.Span.CopyTo(_y);
            path.Context.Run.Window = path.Breakpoints.Window(path.Time, _end);
            foreach (Term term in path.Context.Terms)
            {
                term.Evaluate(path.Time, path.State, _slope);
                path.Context.Vectors.AddScaled(_y, t - path.Time, _slope, _y);
            }
        }

        for (int i = 0; i < Count; i++)
            _signs[i] = Math.Sign(Value(i, t));
        (_knowsSigns, _blindUntil) = (true, double.NaN);
    }

    private void Sample(double t, Span<double> values)
    {
        interior.StateAt(t, _y);
        for (int i = 0; i < Count; i++)
            values[i] = Value(i, t);
    }

    private double Value(int i, double t) =>
        events[i].Function(t, _y) is var value && double.IsFinite(value)
            ? value
            : throw new RunStopped(new(FailureKind.BadEvent, Term: -1, t, i));

    /// <summary>False if an event has cut the step.</summary>
    private bool Search(double a, double[] atA, double b, double[] atB, int depth)
    {
        (double middle, double[] atMiddle, bool isPlain) = ((a + b) / 2, _values[depth], true);
        Sample(middle, atMiddle);
        for (int i = 0; i < Count; i++)
        {
            double clearance = Math.Min(Math.Abs(atMiddle[i]), Math.Min(Math.Abs(atA[i]), Math.Abs(atB[i])));
            isPlain &= Math.Abs(atMiddle[i] - (atA[i] + atB[i]) / 2) <= Math.Max(clearance / 4, Math.Abs(atB[i] - atA[i]) / 8);
        }

        return isPlain || depth == Halvings || (b - a) / _instant < 4
            ? Cross(a, middle, atMiddle) && Cross(middle, b, atB)
            : Search(a, atA, middle, atMiddle, depth + 1) && Search(middle, atMiddle, b, atB, depth + 1);
    }

    private bool IsDue(int i, double value) =>
        _signs[i] != 0
        && _signs[i] * value <= 0
        && events[i].Direction != (_signs[i] > 0 ? EventDirection.Rising : EventDirection.Falling);

    // Each function has at most one root in the piece.
    private bool Cross(double a, double b, double[] atB)
    {
        while (!((b - _seenUntil) / _instant <= 0))
        {
            (double first, int index) = (double.NaN, -1);
            for (int i = 0; i < Count; i++)
            {
                if (IsDue(i, atB[i]) && Root(i, a, b) is var root && !((root - first) / _instant >= 0))
                    (first, index) = (root, i);
            }

            if (index >= 0 && Fire(a = first, index))
                return false;
            if (index >= 0)
                continue;
            for (int i = 0; i < Count; i++)
                _signs[i] = Math.Sign(atB[i]);
            break;
        }

        return true;
    }

    /// <summary>Records every event whose root lies within an instant of t. True if one of them cuts the step.</summary>
    private bool Fire(double t, int first)
    {
        Sample(_seenUntil = Later(t), Probe);
        interior.StateAt(t, _y);
        _firstDue = _records.Count;
        for (int i = 0; i < Count; i++)
        {
            bool fires = i == first || IsDue(i, Probe[i]);
            _signs[i] = fires && Probe[i] * _signs[i] >= 0 ? 0 : Math.Sign(Probe[i]);
            if (!fires)
                continue;
            _records.Add(new(i, t, [.. _y]));
            if (events[i] is not { IsTerminal: false, Action: null })
                (_cut, _knowsSigns) = (t, false);
        }

        return !double.IsNaN(_cut);
    }

    // Regula falsi with the Illinois rule, and a halving whenever that has not halved the bracket in three tries.
    private double Root(int i, double near, double far)
    {
        (double atNear, double atFar, double width, int lastMoved) = (Signed(near), Signed(far), Math.Abs(far - near), 0);
        for (int tries = 1; atFar < 0 && Math.Abs(far - near) > Math.Abs(_instant) / 128; tries++)
        {
            double t = near + (far - near) * atNear / (atNear - atFar);
            if (
                !((t - near) * Math.Sign(far - near) > 0 && (far - t) * Math.Sign(far - near) > 0)
                || (tries % 3 == 0 && Math.Abs(far - near) > width / 2)
            )
                t = (near + far) / 2;
            (width, double value) = (tries % 3 == 0 ? Math.Abs(far - near) : width, Signed(t));
            if (value > 0)
                (near, atNear, atFar, lastMoved) = (t, value, lastMoved < 0 ? atFar / 2 : atFar, -1);
            else
                (far, atFar, atNear, lastMoved) = (t, value, lastMoved > 0 ? atNear / 2 : atNear, 1);
        }

        return far;

        double Signed(double t)
        {
            interior.StateAt(t, _y);
            return _signs[i] * Value(i, t);
        }
    }
}
