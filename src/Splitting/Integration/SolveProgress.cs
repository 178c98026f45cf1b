namespace Splitting;

/// <summary>The report of one accepted step.</summary>
public readonly struct SolveProgress
{
    internal SolveProgress(double time, double stepSize, double fraction) =>
        (Time, StepSize, Fraction) = (time, stepSize, fraction);

    /// <summary>The time at the end of the step.</summary>
    public double Time { get; }

    /// <summary>The step, which is negative in a backward run.</summary>
    public double StepSize { get; }

    /// <summary>How much of this call's interval is done, from 0 to 1.</summary>
    public double Fraction { get; }
}
