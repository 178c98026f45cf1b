using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Finds the events in a step, in order.</summary>
/// <remarks>
/// The step is searched in pieces that are halved until each function is far from zero or nearly straight on them. The pieces grow
/// only slowly, from step to step too, so that they cannot come to stride over an oscillation. An event's time is the first that is
/// known to lie beyond its root, so a run that goes on from there does not meet it again.
/// </remarks>
internal sealed class EventScanner(StateEvent[] events, Trajectory path, StepInterior interior)
{
    // Shares of the step. Roots an instant apart differ only by the rounding of the state.
    private const double Instant = 1e-12,
        FirstPiece = 1e-3,
        ShortestPiece = 1e-5,
        LongestPiece = 0.37;
    private const double Growth = 1.5;

    // An action that is due again within so many instants would go on for ever.
    private const double Chatter = 1e4;

    private readonly EventFunctions _functions = new(events, path, interior);
    private readonly double[][] _values = [.. Enumerable.Range(0, 4).Select(_ => new double[events.Length])];
    private readonly List<EventRecord> _records = [];

    // For each event, the side of zero on which it was last seen, or 0; when it last acted; and, if the run has stopped on its root,
    // the time until which its side cannot be told. Then the length of the next piece.
    private readonly double[] _memory = new double[3 * events.Length + 1],
        _memoryBefore = new double[3 * events.Length + 1];
    private double _end,
        _instant,
        _cut,
        _seenUntil;
    private int _recordsBefore,
        _firstDue;
    private bool _knowsSigns;

    public int Count => events.Length;

    /// <summary>Those of the present stretch.</summary>
    public EventRecord[] Records => [.. _records];

    public bool HasStopped { get; private set; }

    private Span<double> Signs => _memory.AsSpan(0, Count);

    private Span<double> LastActions => _memory.AsSpan(Count, Count);

    private Span<double> BlindUntil => _memory.AsSpan(2 * Count, Count);

    private ref double Piece => ref _memory[^1];

    public void Begin()
    {
        _records.Clear();
        (HasStopped, _recordsBefore) = (false, 0);
    }

    /// <summary>The state has been changed.</summary>
    public void ForgetSigns() => _knowsSigns = false;

    /// <summary>The run has been moved to another time, or has turned round.</summary>
    public void Forget() => (_knowsSigns, Piece) = (false, 0);

    /// <summary>Records the events of the last attempt. Returns the time of the first that ends it early, or else its end.</summary>
    public double Scan(double end)
    {
        (double a, double length) = (path.Time, Math.Abs(end - path.Time));
        (double[] atA, double[] atMiddle, double[] atB) = (_values[0], _values[1], _values[2]);
        (_end, _cut, _seenUntil, _recordsBefore) = (end, double.NaN, double.NaN, _records.Count);
        _memory.CopyTo(_memoryBefore, 0);
        _instant = Math.CopySign(Instant * length + 256 * TimeWindow.Ulp(Math.Max(Math.Abs(a), Math.Abs(end))), end - a);
        if (Piece == 0)
        {
            Piece = FirstPiece * length;
            LastActions.Fill(double.NaN);
            BlindUntil.Fill(a + _instant);
        }

        _functions.Sample(a, atA);
        if (!TryLeaveRoots(ref a, atA))
            return _cut;
        while (a != end)
        {
            double shortest = Math.Max(ShortestPiece * length, 4 * Math.Abs(_instant));
            double size = Math.Max(Math.Min(Piece, LongestPiece * length), shortest);
            double b = size >= Math.Abs(end - a) ? end : a + Math.CopySign(size, _instant),
                middle = (a + b) / 2;
            _functions.Sample(middle, atMiddle);
            _functions.Sample(b, atB);
            if (size > shortest && !IsPlain(atA, atMiddle, atB))
            {
                Piece = Math.Min(size, Math.Abs(b - a)) / 2;
                continue;
            }

            Piece = Math.Max(Piece, Growth * Math.Abs(b - a));
            if (!TryCross(a, middle, atMiddle) || !TryCross(middle, b, atB))
                return _cut;
            (a, atA, atB) = (b, atB, atA);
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
            (HasStopped, BlindUntil[i]) = (HasStopped || events[i].IsTerminal, t + 8 * _instant);
            if (events[i].Action is not { } action)
                continue;
            if (Math.Abs(t - LastActions[i]) < Chatter * Math.Abs(_instant))
                throw new RunStopped(new(FailureKind.EventsAccumulate, Term: -1, t, i));
            action(t, y);
            (acted, LastActions[i]) = (true, t);
            if (path.IsForbidden(y, out _))
                throw new RunStopped(new(FailureKind.BadAction, Term: -1, t, i));
        }

        return acted;
    }

    /// <summary>The step that was scanned has not been taken after all.</summary>
    public void TakeBack()
    {
        _records.RemoveRange(_recordsBefore, _records.Count - _recordsBefore);
        (_knowsSigns, HasStopped) = (false, false);
        _memoryBefore.CopyTo(_memory, 0);
    }

    public void Persist(Archive archive)
    {
        _knowsSigns = archive.Value(_knowsSigns);
        archive.Values(_memory);
    }

    private static bool IsPlain(double[] a, double[] middle, double[] b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            double clearance = Math.Min(Math.Abs(middle[i]), Math.Min(Math.Abs(a[i]), Math.Abs(b[i])));
            if (Math.Abs(middle[i] - (a[i] + b[i]) / 2) > Math.Max(clearance / 4, Math.Abs(b[i] - a[i]) / 8))
                return false;
        }

        return true;
    }

    /// <summary>False if either is NaN.</summary>
    private bool IsAfter(double t, double other) => (t - other) / _instant > 0;

    // The functions that sit on a root are given time to move off it, while the others are watched as ever.
    private bool TryLeaveRoots(ref double a, double[] atA)
    {
        double until = double.NaN;
        for (int i = 0; i < Count; i++)
        {
            Signs[i] =
                !double.IsNaN(BlindUntil[i]) ? 0
                : _knowsSigns ? Signs[i]
                : Math.Sign(atA[i]);
            until = double.IsNaN(until) || IsAfter(BlindUntil[i], until) ? BlindUntil[i] : until;
        }

        _knowsSigns = true;
        if (double.IsNaN(until))
            return true;
        double b =
            IsAfter(until, _end) || IsAfter(a + _instant, _end) ? _end
            : IsAfter(until, a + _instant) ? until
            : a + _instant;
        _functions.Sample(b, atA);
        if (!TryCross(a, a = b, atA))
            return false;

        // After an action the slope decides. A polynomial that is right only to the tolerance could let a ball through its floor.
        double[] bySlope = _values[3];
        for (int i = 0, probes = 0; i < Count && !IsAfter(until, b); i++)
        {
            if (double.IsNaN(BlindUntil[i]))
                continue;
            if (!double.IsNaN(LastActions[i]) && probes++ == 0)
                _functions.SampleAlongSlope(b, _end, bySlope);
            (Signs[i], BlindUntil[i]) = (Math.Sign(double.IsNaN(LastActions[i]) ? atA[i] : bySlope[i]), double.NaN);
        }

        return true;
    }

    private bool IsDue(int i, double value) =>
        Signs[i] != 0
        && Signs[i] * value <= 0
        && events[i].Direction != (Signs[i] > 0 ? EventDirection.Rising : EventDirection.Falling);

    private void See(int i, double value) => Signs[i] = double.IsNaN(BlindUntil[i]) ? Math.Sign(value) : 0;

    /// <summary>For a piece in which each function has at most one root. False if an event has cut the step.</summary>
    private bool TryCross(double a, double b, double[] atB)
    {
        while (double.IsNaN(_seenUntil) || IsAfter(b, _seenUntil))
        {
            (double first, int index) = (double.NaN, -1);
            for (int i = 0; i < Count; i++)
            {
                if (
                    IsDue(i, atB[i])
                    && _functions.Root(i, Signs[i], a, b, Math.Abs(_instant) / 128) is var root
                    && (index < 0 || IsAfter(first, root))
                )
                    (first, index) = (root, i);
            }

            if (index < 0)
            {
                for (int i = 0; i < Count; i++)
                    See(i, atB[i]);
                return true;
            }

            Fire(a = first, index);
            if (!double.IsNaN(_cut))
                return false;
        }

        return true;
    }

    /// <summary>Records every event whose root lies within an instant of t.</summary>
    private void Fire(double t, int first)
    {
        double[] beyond = _values[3];
        _functions.Sample(_seenUntil = IsAfter(_end, t + _instant) ? t + _instant : _end, beyond);
        ReadOnlySpan<double> state = _functions.StateAt(t);
        _firstDue = _records.Count;
        for (int i = 0; i < Count; i++)
        {
            bool fires = i == first || IsDue(i, beyond[i]);
            See(i, fires && beyond[i] * Signs[i] >= 0 ? 0 : beyond[i]);
            if (!fires)
                continue;
            _records.Add(new(i, t, [.. state]));
            if (events[i] is not { IsTerminal: false, Action: null })
                (_cut, _knowsSigns) = (t, false);
        }
    }
}
