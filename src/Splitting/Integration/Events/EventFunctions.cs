namespace Splitting.Integration;

/// <summary>The events' functions along the last attempt at a step. Among ranks, a function's value is the least of theirs.</summary>
internal sealed class EventFunctions(StateEvent[] events, Trajectory path, StepInterior interior)
{
    private readonly double[] _y = new double[path.Context.Dimension];
    private readonly double[] _slope = new double[events.Any(given => given.Action is not null) ? path.Context.Dimension : 0];

    /// <summary>Valid until the next call of any method.</summary>
    public ReadOnlySpan<double> StateAt(double t)
    {
        interior.StateAt(t, _y);
        return _y;
    }

    public void Sample(double t, Span<double> values)
    {
        StateAt(t);
        for (int i = 0; i < events.Length; i++)
            values[i] = Value(i, t);
    }

    /// <summary>The same on the tangent at the start of the step.</summary>
    public void SampleAlongSlope(double t, double end, Span<double> values)
    {
        path.State.Span.CopyTo(_y);
        path.Context.Run.Window = path.Breakpoints.Window(path.Time, end);
        foreach (Term term in path.Context.Terms)
        {
            term.Evaluate(path.Time, path.State, _slope);
            path.Context.Vectors.AddScaled(_y, t - path.Time, _slope, _y);
        }

        for (int i = 0; i < events.Length; i++)
            values[i] = Value(i, t);
    }

    /// <summary>The far end of a short bracket round the root of a function that has this sign on the near side.</summary>
    /// <remarks>Regula falsi with the Illinois rule, and a halving whenever three tries have not halved the bracket.</remarks>
    public double Root(int i, double sign, double near, double far, double resolution)
    {
        (double atNear, double atFar, double width, int lastMoved) = (Signed(near), Signed(far), Math.Abs(far - near), 0);
        for (int tries = 1; atFar < 0 && Math.Abs(far - near) > resolution; tries++)
        {
            double t = near + (far - near) * atNear / (atNear - atFar);
            if (!(t > Math.Min(near, far) && t < Math.Max(near, far)) || (tries % 3 == 0 && Math.Abs(far - near) > width / 2))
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
            StateAt(t);
            return sign * Value(i, t);
        }
    }

    private double Value(int i, double t)
    {
        double own = events[i].Function(t, _y);
        double least = path.Context.Tolerances.Reductions.Min(double.IsFinite(own) ? own : double.NaN);
        return double.IsNaN(least) ? throw new RunStopped(new(FailureKind.BadEvent, Term: -1, t, i)) : least;
    }
}
