namespace Splitting;

/// <summary>A stepper that estimates the error of each step.</summary>
internal abstract class EstimatingStepper : Stepper
{
    /// <summary>The estimate shrinks like <c>h</c> to this power.</summary>
    public abstract int ErrorOrder { get; }

    /// <summary>True if the estimate is blind to a wrong balance between a stiff term and the others.</summary>
    public abstract bool NeedsAudit { get; }

    /// <summary>True while the audit takes steps, which must teach the stepper nothing.</summary>
    public bool IsProbing { get; set; }

    /// <summary>
    /// The error of the last step, from <paramref name="y"/> to <paramref name="next"/>, where 1 is the tolerance.
    /// </summary>
    public abstract double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next);

    /// <summary>Lets a scheme with step-size rules of its own change the factor that the controller has chosen.</summary>
    public virtual double Adjust(double factor, bool accepted) => factor;
}

/// <summary>A stepper whose error control also covers the inside of a step, so that the run need not land on outputs.</summary>
internal interface IInterpolatingStepper
{
    /// <summary>The most that the degree of the last step's polynomial can be.</summary>
    int Degree { get; }

    /// <summary>Replaces the state at the end of the last step by that at a time within it.</summary>
    void Interpolate(double t, Span<double> y);
}
