using Splitting.Kernels;
using Splitting.Operators;

namespace Splitting.Tests.Support;

public static class Runs
{
    /// <summary>A term as a stepper would see it, to call its capabilities one at a time.</summary>
    public static Term TermOf(ISplitOperator term, double tolerance = 1e-10, int? width = null)
    {
        var run = new RunState(new Processor(Environment.ProcessorCount, width ?? Processor.WidestWidth), CancellationToken.None);
        Tolerances tolerances = Tolerances.Create([tolerance], [tolerance], term.Dimension, run.Processor).ForInnerSolvers();
        return new RunTerm(term, new SolverContext(run, tolerances, termIndex: 0, new TermCounters()));
    }
}
