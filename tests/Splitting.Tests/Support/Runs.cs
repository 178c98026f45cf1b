using Splitting.Analysis;
using Splitting.Kernels;

namespace Splitting.Tests.Support;

public static class Runs
{
    /// <summary>A term as a stepper would see it, to call its capabilities one at a time.</summary>
    public static Term TermOf(ISplitOperator term, double tolerance = 1e-10, int? width = null) =>
        ContextOf([term], tolerance, width).Terms[0];

    /// <summary>A context for making a stepper outside the driver.</summary>
    public static StepperContext ContextOf(IReadOnlyList<ISplitOperator> terms, double tolerance, int? width = null) =>
        Standalone.Context(
            terms,
            tolerance,
            tolerance,
            new Processor(Environment.ProcessorCount, width ?? Processor.WidestWidth)
        );
}
