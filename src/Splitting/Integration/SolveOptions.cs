namespace Splitting;

/// <summary>How a run is controlled. The values are checked, and the lists copied, when the run starts.</summary>
public sealed record SolveOptions
{
    /// <summary>
    /// Each step's error in a component may be <c>AbsoluteTolerance + RelativeTolerance·|y|</c>, in the <see cref="Norm"/>.
    /// The default is 1e-6. Values below 2e-14, which rounding does not allow, act as 2e-14.
    /// </summary>
    public double RelativeTolerance
    {
        get => GivenRelative ?? 1e-6;
        init => GivenRelative = value;
    }

    /// <summary>The error that does not matter however small a component is. The default is 1e-9.</summary>
    public double AbsoluteTolerance
    {
        get => GivenAbsolute ?? 1e-9;
        init => GivenAbsolute = value;
    }

    /// <summary>A relative tolerance for each component, in place of <see cref="RelativeTolerance"/>.</summary>
    public IReadOnlyList<double>? RelativeTolerances { get; init; }

    /// <summary>An absolute tolerance for each component, in place of <see cref="AbsoluteTolerance"/>.</summary>
    public IReadOnlyList<double>? AbsoluteTolerances { get; init; }

    /// <summary>By default the root mean square; with <see cref="StepController.AyatiDupont"/>, the maximum.</summary>
    public ErrorNorm Norm
    {
        get => GivenNorm ?? (Controller == StepController.AyatiDupont ? ErrorNorm.Maximum : ErrorNorm.RootMeanSquare);
        init => GivenNorm = value;
    }

    /// <summary>How adaptive steps are sized; by default <see cref="StepController.PowerLaw"/>.</summary>
    public StepController Controller { get; init; }

    /// <summary>
    /// The share of the tolerances that the solvers inside a step work to: above 0, and by default 0.1, the most.
    /// </summary>
    public double InnerToleranceRatio { get; init; } = 0.1;

    /// <summary>Takes this many equal steps. The tolerances then bind only the solvers inside a step.</summary>
    public int? Steps { get; init; }

    /// <summary>Takes steps of this positive size in the run's direction, and shortens the last to land.</summary>
    public double? StepSize { get; init; }

    /// <summary>The positive size of an adaptive run's first attempt. By default it is estimated.</summary>
    public double? InitialStep { get; init; }

    /// <summary>
    /// The longest step of an adaptive run, and so of its sub-solvers. Set it below the shortest event in a forcing that is
    /// flat in between, such as daylight, which a long step could pass over.
    /// </summary>
    public double? MaxStep { get; init; }

    /// <summary>
    /// The shortest step of an adaptive run, except to land. The run fails if such a step is rejected, or if a lone term's sub-steps are
    /// shorter on average.
    /// </summary>
    public double? MinStep { get; init; }

    /// <summary>A call fails when it has tried this many steps. For a lone term under a splitting they are its sub-solver's.</summary>
    public long? StepLimit { get; init; }

    /// <summary>A call fails when it has taken this much wall time, also in the middle of a step.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Rejects any step, of the method or of a sub-solver, that takes a component below zero by more than a millionth of its absolute
    /// tolerance. A smaller negative value becomes zero.
    /// </summary>
    public bool NonNegative { get; init; }

    /// <summary>The same for these components alone.</summary>
    public IReadOnlyList<int>? NonNegativeComponents { get; init; }

    /// <summary>What to look out for within each step.</summary>
    public IReadOnlyList<StateEvent>? Events { get; init; }

    /// <summary>Is given each output as the run passes it, on the thread of the run. The solution then keeps none.</summary>
    public OutputObserver? Observer { get; init; }

    /// <summary>Keeps about five states for each step, so that <see cref="Solution.At"/> can give the state at any time.</summary>
    public bool DenseOutput { get; init; }

    /// <summary>The times to report, from t0 towards t1; repeats are allowed. By default they are t0 and t1.</summary>
    public IReadOnlyList<double>? OutputTimes { get; init; }

    /// <summary>
    /// Times at which F jumps, in any order. No step crosses one, and F is called just beside it, on the side of the step.
    /// </summary>
    public IReadOnlyList<double>? Breakpoints { get; init; }

    /// <summary>The most threads to use, by default one for each core; under MPI, for each core of this rank's share. The results are the same bits for any value.</summary>
    public int MaxThreads
    {
        get => GivenThreads ?? Environment.ProcessorCount;
        init => GivenThreads = value;
    }

    /// <summary>Stops the run with an <see cref="OperationCanceledException"/>, also in the middle of a step.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>
    /// Is called after each accepted step, and may change the state, as for early exercise or clipping. The error control does
    /// not see what it does, so give an adaptive run a <see cref="MaxStep"/>.
    /// </summary>
    public StepHook? AfterStep { get; init; }

    /// <summary>Is told of every accepted step, on the thread of the run.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Null while the default stands, for a caller that has another default.</summary>
    internal double? GivenRelative { get; private init; }

    internal double? GivenAbsolute { get; private init; }

    internal int? GivenThreads { get; private init; }

    internal bool IsAdaptive => Steps is null && StepSize is null;

    /// <summary>True if the inside of every step must be known.</summary>
    internal bool WatchesEveryStep => DenseOutput || Events?.Count > 0;

    private ErrorNorm? GivenNorm { get; init; }

    /// <summary>Lets tests run a vector width that the machine would not choose.</summary>
    internal int VectorWidth { get; init; } = Kernels.Processor.WidestWidth;
}
