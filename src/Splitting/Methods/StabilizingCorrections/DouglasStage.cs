namespace Splitting.Methods;

/// <summary>The base of the schemes whose first stage is a Douglas step.</summary>
internal abstract class DouglasStage(CorrectionSweep sweep, double theta, bool linearized, bool keepsExplicit = true) : Stepper
{
    protected CorrectionSweep Sweep { get; } = sweep;

    protected double Theta { get; } = theta;

    /// <summary>F at the start of the step.</summary>
    protected Slopes Start { get; } = new(sweep, keepsExplicit: keepsExplicit);

    /// <summary>Null unless the scheme is linearised.</summary>
    protected double[]?[]? TimeDerivatives { get; } = linearized ? sweep.NewTimeDerivatives() : null;

    /// <summary>Sets the sweep's increment to forward Euler's.</summary>
    protected bool TryPredict(double t, double h, ReadOnlySpan<double> y)
    {
        if (!Start.TryEvaluate(t, y))
            return false;
        Sweep.Vectors.Scale(h, Start.Total, Sweep.Increment);
        if (TimeDerivatives is null)
            return true;
        Sweep.FindTimeDerivatives(h, y, Start, TimeDerivatives);
        return Sweep.TryLinearize(t + h / 2, y);
    }

    /// <summary>Corrects the sweep's increment, and adds it to y.</summary>
    protected bool TryCorrect(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        bool solved = TimeDerivatives is null
            ? Sweep.TryCorrect(t + h, Theta * h, y, Start)
            : Sweep.TryCorrectLinearly(Theta * h, Theta * h * h, TimeDerivatives);
        if (solved)
            Sweep.Vectors.AddScaled(y, 1, Sweep.Increment, next);
        return solved;
    }

    /// <summary>Adds <c>weight·(F₀(t, v) − F₀ at the start)</c> to <paramref name="target"/>, which may be v.</summary>
    protected void AddExplicitChange(double weight, double t, ReadOnlySpan<double> v, Span<double> target)
    {
        if (Sweep.Explicit is null)
            return;
        Sweep.Explicit.Evaluate(t, v, Sweep.Scratch);
        Sweep.Vectors.Combine(weight, Sweep.Scratch, -weight, Start.Explicit, 1, target, target);
    }
}
