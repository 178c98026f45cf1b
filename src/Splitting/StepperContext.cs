using Splitting.Kernels;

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

    internal Vectors Vectors => Run.Vectors;

    /// <summary>Makes a method's stepper, and checks it, since the method may be a user's.</summary>
    internal Stepper CreateStepper(IMethod method, string name)
    {
        Stepper? stepper = method.CreateStepper(this);
        if (stepper is null) throw Errors.Argument(name, $"{method} made no stepper; return one from CreateStepper.");
        return stepper.Order >= 1 ? stepper : throw Errors.Argument(name, $"{method} has Order {stepper.Order}; it must be 1 or more.");
    }
}
