using Splitting.Analysis;
using Splitting.Kernels;
using Splitting.Methods;

namespace Splitting;

/// <summary>One iterate of a step of <see cref="DeferredCorrectionSplitting"/>, with the paper's estimates for it.</summary>
public sealed class DcsIterate
{
    private DcsIterate(double[][] nodes, DcsEstimate estimate, double h) =>
        (Nodes, Defect, EstimatedError, MaxStep) = (
            nodes,
            estimate.Defect,
            estimate.Error,
            estimate.Sweep == 0 ? double.NaN : h / estimate.Gain
        );

    /// <summary>The state at each node. The last is the step's result.</summary>
    public IReadOnlyList<double[]> Nodes { get; }

    /// <summary>By how much the result misses the quadrature of F, after filtering if the method filters.</summary>
    public double Defect { get; }

    /// <summary>
    /// The estimated distance to the Radau solution; infinite if the defect has not fallen below the predictor's.
    /// </summary>
    public double EstimatedError { get; }

    /// <summary>
    /// The step at which this sweep would stop reducing the defect, if its gain is proportional to h. NaN for the
    /// predictor.
    /// </summary>
    public double MaxStep { get; }

    /// <summary>Takes one step with sub-solvers as tight as they go, and reports the predictor and then each sweep.</summary>
    /// <remarks>The list ends early if a sweep fails. <paramref name="measure"/> is by default the maximum norm.</remarks>
    public static IReadOnlyList<DcsIterate> Trace(
        SplitProblem problem,
        DeferredCorrectionSplitting method,
        ReadOnlySpan<double> y,
        double t,
        double h,
        ErrorMeasure? measure = null
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        Errors.RequireLength(y.Length, problem.Dimension, nameof(y));
        Errors.RequireFinite(y, nameof(y));
        Errors.RequireFinite(t, nameof(t));
        Errors.RequireFinite(h, nameof(h));
        measure ??= ErrorMeasures.Maximum;
        StepperContext context = Standalone.Context(problem.Terms, 1e-13, Standalone.Negligible(y), Processor.Serial);
        var stepper = (DcsStepper)method.CreateStepper(context);
        context.Run.BeginStep(t, Kernels.AlignedArray.Of(y.ToArray()));

        List<DcsIterate> iterates = [];
        DcsEstimate estimate = default;
        for (
            bool good = stepper.TryPredict(t, h, y);
            good && stepper.TryMeasure(out _);
            good = iterates.Count <= stepper.Sweeps && stepper.TrySweep()
        )
        {
            double[][] nodes = [.. stepper.Nodes.Values.Select(node => node.ToArray())];
            double defect = measure(stepper.Defect, y);
            estimate =
                iterates.Count == 0
                    ? DcsEstimate.Start(defect)
                    : estimate.After(defect, measure(StudyRuns.Difference(nodes[^1], iterates[0].Nodes[^1]), y));
            iterates.Add(new DcsIterate(nodes, estimate, h));
        }

        return iterates;
    }
}
