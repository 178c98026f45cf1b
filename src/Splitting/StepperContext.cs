using Splitting.Kernels;
using Splitting.Persistence;

namespace Splitting;

/// <summary>What a method is given to make its <see cref="Stepper"/> for one run.</summary>
public sealed class StepperContext
{
    internal StepperContext(RunState run, Tolerances tolerances, Term[] terms)
    {
        (Run, Tolerances) = (run, tolerances);
        Terms = Array.AsReadOnly(terms);
    }

    /// <summary>The length of the state.</summary>
    public int Dimension => Tolerances.Dimension;

    /// <summary>The problem's terms, in the order listed.</summary>
    public IReadOnlyList<Term> Terms { get; }

    internal RunState Run { get; }

    internal Tolerances Tolerances { get; }

    internal Tolerances InnerTolerances => Terms[0].Context.Tolerances;

    /// <summary>True if a step that fails, or misses the tolerance, will be tried shorter.</summary>
    internal bool IsAdaptive { get; init; }

    /// <summary>True if there are outputs or events that an <see cref="IInterpolatingStepper"/> would have to interpolate.</summary>
    internal bool InterpolatesOutput { get; init; }

    internal Vectors Vectors => Run.Vectors;

    /// <summary>True if every flow is solved to the tolerance.</summary>
    internal bool FlowsAreExact => Terms.All(term => term.FlowOrder is null);

    /// <summary>The order of a splitting of these terms, which a sub-solver with fixed steps may lower.</summary>
    internal int Limit(int order) => Terms.Aggregate(order, (least, term) => Math.Min(least, term.FlowOrder ?? order));

    /// <summary>
    /// The same run with one term moved to the front or to the back; this one if <paramref name="stiffTerm"/> is null.
    /// </summary>
    internal StepperContext Placing(int? stiffTerm, bool first)
    {
        if (stiffTerm is not { } index)
            return this;
        if ((uint)index >= (uint)Terms.Count)
            throw Errors.OutOfRange("method", $"StiffTerm is {index}; give the index of a term, from 0 to {Terms.Count - 1}.");
        IEnumerable<Term> others = Terms.Where((_, i) => i != index);
        return With(first ? others.Prepend(Terms[index]) : others.Append(Terms[index]));
    }

    internal StepperContext With(IEnumerable<Term> terms) =>
        new(Run, Tolerances, [.. terms]) { IsAdaptive = IsAdaptive, InterpolatesOutput = InterpolatesOutput };

    /// <summary>For a method inside another, whose steps are chosen for it.</summary>
    internal StepperContext WithFixedSteps() => new(Run, Tolerances, [.. Terms]);

    /// <summary>For a stepper that hands more than its history from one step to the next.</summary>
    internal Stepper Remembered<T>(T stepper)
        where T : Stepper, IRemembering
    {
        Run.Memory?.Add("method", stepper);
        return stepper;
    }

    /// <summary>The sum of the norms of the terms' slopes: how many tolerances they could move the state in a unit of time.</summary>
    internal double Speed(double t, ReadOnlySpan<double> y, Span<double> scratch)
    {
        double speed = 0;
        for (int j = 0; j < Terms.Count; j++)
        {
            Terms[j].Evaluate(t, y, scratch);
            speed += Tolerances.Norm(scratch, y, y);
        }

        return speed;
    }

    internal double[][] NewVectors(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Dimension])];

    /// <summary>Makes a method's stepper, and checks it, since the method may be a user's.</summary>
    internal Stepper CreateStepper(IMethod method, string name)
    {
        Stepper? stepper = method.CreateStepper(this);
        if (stepper is null)
            throw Errors.Argument(name, $"{method} made no stepper; return one from CreateStepper.");
        return stepper.Order >= 1
            ? stepper
            : throw Errors.Argument(name, $"{method} has Order {stepper.Order}; it must be 1 or more.");
    }
}
