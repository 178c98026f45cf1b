using Splitting.Kernels;
using Splitting.Operators;

namespace Splitting.Analysis;

/// <summary>Sets terms up for a stepper that is run by hand, with no driver.</summary>
internal static class Standalone
{
    /// <summary>An absolute tolerance near the rounding of this state.</summary>
    public static double Negligible(ReadOnlySpan<double> y) => 1e-15 * (y.ContainsAnyExcept(0) ? ErrorMeasures.Maximum(y, y) : 1);

    public static StepperContext Context(
        IReadOnlyList<ISplitOperator> terms,
        double relative,
        double absolute,
        Processor processor
    )
    {
        var run = new RunState(processor, CancellationToken.None);
        Tolerances outer = Tolerances.Create([absolute], [relative], terms[0].Dimension, processor),
            inner = outer.ForInnerSolvers();
        return new StepperContext(
            run,
            outer,
            [.. terms.Select((term, j) => new RunTerm(term, new SolverContext(run, inner, j, new TermCounters())))]
        );
    }
}
