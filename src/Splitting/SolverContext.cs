using Splitting.Kernels;

namespace Splitting;

/// <summary>What a term is given to make a solver for one run.</summary>
public sealed class SolverContext
{
    internal SolverContext(RunState run, Tolerances tolerances, int termIndex, TermCounters counters) =>
        (Run, Tolerances, TermIndex, Counters) = (run, tolerances, termIndex, counters);

    /// <summary>The run's token. A solver that may work for long should check it.</summary>
    public CancellationToken CancellationToken => Run.CancellationToken;

    /// <summary>The number of threads that the run may use.</summary>
    public int MaxThreads => Run.Processor.Threads;

    internal RunState Run { get; }

    internal Tolerances Tolerances { get; }

    internal int TermIndex { get; }

    internal TermCounters Counters { get; }

    /// <summary>
    /// The share of its right-hand side that an iterative linear solve may leave, while Newton's method will mend it.
    /// </summary>
    internal double LinearReduction { get; set; }

    internal int Dimension => Tolerances.Dimension;

    internal Processor Processor => Run.Processor;

    /// <summary>Null unless other ranks share this solver's state.</summary>
    internal Agreement? Peers => Reductions.Peers;

    internal Vectors Vectors => Run.Vectors;

    internal Reductions Reductions => Tolerances.Reductions;

    /// <summary>
    /// The size of an error in the state <paramref name="y"/>, where 1 is the most that a solver should leave. That is
    /// the run's tolerance times <see cref="SolveOptions.InnerToleranceRatio"/>.
    /// </summary>
    public double ErrorNorm(ReadOnlySpan<double> error, ReadOnlySpan<double> y)
    {
        Errors.RequireLength(error.Length, Dimension, nameof(error));
        Errors.RequireLength(y.Length, Dimension, nameof(y));
        return Tolerances.Norm(error, y, y);
    }

    /// <summary>True if a solver succeeded on every rank.</summary>
    internal bool Agree(bool solved) => Peers is null ? solved : Run.Agree(Peers, solved);

    /// <inheritdoc cref="Reductions.Any"/>
    internal bool Any(bool own) => Reductions.Any(own);

    /// <summary>Records why this term failed, for the message if no shorter step helps. Always false.</summary>
    internal bool Fail(FailureKind kind, double t, int component = -1)
    {
        Run.Failure = new Failure(kind, TermIndex, t, component);
        return false;
    }

    /// <summary>Checks what a solver returned. One that failed, and knows more, has already recorded its reason.</summary>
    internal bool Outcome(bool solved, FailureKind kind, double t, ReadOnlySpan<double> y)
    {
        if (!Agree(solved))
            return Run.Failure.Kind == FailureKind.Unknown && Fail(kind, t);
        Run.Failure = default;
        return CheckFinite(t, y);
    }

    /// <summary>
    /// For factors with a negative determinant: true if the solve has turned b or a part of it round, and a shorter step can cure that. A step
    /// beyond the pole of a growing mode would damp it, or carry it through a blow-up, with a small error estimate.
    /// </summary>
    internal bool PassedPole(ReadOnlySpan<double> b, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < x.Length && Run.CanShortenSteps; i++)
        {
            if (x[i] * b[i] < 0 && Math.Abs(x[i]) > Tolerances.Absolute(i))
                return true;
        }

        return Run.CanShortenSteps && Reductions.Dot(x, b) < 0;
    }

    /// <summary>True if every value is finite; otherwise records the first that is not.</summary>
    internal bool CheckFinite(double t, ReadOnlySpan<double> values) =>
        Reductions.AllFinite(values) || Fail(FailureKind.NotFinite, t, Errors.FirstNotFinite(values));
}
