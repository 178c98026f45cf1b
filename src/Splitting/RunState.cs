using System.Diagnostics;
using Splitting.Kernels;
using Splitting.Persistence;

namespace Splitting;

/// <summary>What the driver, the stepper and the solvers of one run share.</summary>
internal sealed class RunState(Processor processor, CancellationToken cancellationToken)
{
    private readonly Dictionary<object, object> _shared = new(ReferenceEqualityComparer.Instance);

    public Processor Processor { get; } = processor;

    public Vectors Vectors { get; } = new(processor);

    public CancellationToken CancellationToken { get; } = cancellationToken;

    /// <summary>Null unless the run can be saved.</summary>
    public RunMemory? Memory { get; init; }

    /// <summary>The last that <see cref="Stop"/> threw, as opposed to a user's code.</summary>
    public OperationCanceledException? Cancellation { get; private set; }

    /// <summary>The timestamp at which the run must stop.</summary>
    public long Deadline { get; set; } = long.MaxValue;

    /// <summary>The <see cref="Work"/> beyond which the run must stop.</summary>
    public long MostWork { get; set; } = long.MaxValue;

    /// <summary>True if the driver answers a failure with a shorter step.</summary>
    public bool CanShortenSteps { get; init; }

    /// <summary>True if nothing is split, so a flow lasts from one output to the next.</summary>
    public bool HasOneTerm { get; init; }

    /// <summary>The times at which terms may be called during the present step.</summary>
    public TimeWindow Window { get; set; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Why the present step failed, if a solver knows.</summary>
    public Failure Failure { get; set; }

    /// <summary>
    /// Steps tried one after another, by the driver and by sub-solvers. It shows when a run has slowed to a crawl.
    /// </summary>
    public long Work { get; set; }

    /// <summary>Where the present attempt at a step starts. Each attempt has a new number.</summary>
    public (long Number, double Time, AlignedArray State) Step { get; private set; }

    /// <summary>Stops a run that is cancelled or out of its limits. Any thread may call it, and every long loop must.</summary>
    /// <remarks>Ranks must stop together, so they leave that to their next <see cref="Agreement"/>.</remarks>
    public void Poll()
    {
        if (Processor.Peers is null && WishToStop() is > 0 and int wish)
            Stop(wish);
    }

    /// <summary>0 to go on; otherwise the reason, for <see cref="Stop"/>.</summary>
    public int WishToStop() =>
        CancellationToken.IsCancellationRequested ? int.MaxValue
        : Work > MostWork ? (int)FailureKind.StepLimit
        : Deadline != long.MaxValue && Stopwatch.GetTimestamp() > Deadline ? (int)FailureKind.TimeLimit
        : 0;

    public void Stop(int wish) =>
        throw (
            wish == int.MaxValue
                ? Cancellation = new OperationCanceledException(CancellationToken)
                : (Exception)new RunStopped(new((FailureKind)wish, Term: -1, Step.Time))
        );

    /// <summary>True if all ranks are. Otherwise all take the failure of one, which alone keeps its component.</summary>
    public bool Agree(Agreement peers, bool isGood)
    {
        Span<double> values = [isGood ? 1 : 0, (int)Failure.Kind, Failure.Term, Failure.Time];
        int rank = peers.Best(
            isGood ? 0
                : Failure.Component >= 0 ? 3
                : Failure.Kind != FailureKind.Unknown ? 2
                : 1,
            values
        );
        if (values[0] == 0)
            Failure = new((FailureKind)values[1], (int)values[2], values[3], rank == peers.Ranks.Rank ? Failure.Component : -1);
        return values[0] == 1;
    }

    public Deferred<T> Defer<T>(Func<T> create)
        where T : class => new(Memory, create);

    public void BeginStep(double t, AlignedArray y) => Step = (Step.Number + 1, t, y);

    /// <summary>An object that all the users of <paramref name="owner"/> in this run have in common.</summary>
    public T Shared<T>(object owner, Func<T> create)
        where T : class => (T)(_shared.GetValueOrDefault(owner) ?? (_shared[owner] = create()));
}
