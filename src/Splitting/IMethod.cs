namespace Splitting;

/// <summary>An immutable description of a time-stepping scheme. Implement it to add a scheme of your own.</summary>
public interface IMethod
{
    /// <summary>Makes the stepper for one run.</summary>
    Stepper CreateStepper(StepperContext context);
}
