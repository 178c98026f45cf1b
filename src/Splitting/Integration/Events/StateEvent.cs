namespace Splitting;

/// <summary>A continuous function whose change of sign is an event.</summary>
public delegate double EventFunction(double t, ReadOnlySpan<double> y);

/// <summary>May change <paramref name="y"/>, the state at an event.</summary>
public delegate void EventAction(double t, Span<double> y);

/// <summary>Which changes of sign count, as the run goes on. In a backward run that is as time falls.</summary>
public enum EventDirection
{
    /// <summary>Both.</summary>
    Either,

    /// <summary>From negative to positive.</summary>
    Rising,

    /// <summary>From positive to negative.</summary>
    Falling,
}

/// <summary>Something for a run to look out for. A zero where the run starts, or just after an action, is no event.</summary>
/// <param name="Function">The event is where this reaches zero from either side.</param>
public sealed record StateEvent(EventFunction Function)
{
    /// <summary>By default <see cref="EventDirection.Either"/>.</summary>
    public EventDirection Direction { get; init; }

    /// <summary>True stops the run at the event, after any action.</summary>
    public bool IsTerminal { get; init; }

    /// <summary>Is called at the event. The run goes on from the state that it leaves, as from a breakpoint.</summary>
    public EventAction? Action { get; init; }
}

/// <summary>An event that has happened.</summary>
public sealed class EventRecord
{
    internal EventRecord(int index, double time, double[] state) => (Index, Time, State) = (index, time, state);

    /// <summary>Its place in <see cref="SolveOptions.Events"/>.</summary>
    public int Index { get; }

    /// <summary>When it happened.</summary>
    public double Time { get; }

    /// <summary>The state then, before any action.</summary>
    public double[] State { get; }
}
