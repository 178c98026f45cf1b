namespace Splitting.Methods;

/// <summary>The paper's error estimate after a sweep, from the defects of the iterates so far.</summary>
/// <param name="Sweep">k: the sweeps made.</param>
/// <param name="FirstDefect">D₀, the predictor's.</param>
/// <param name="Defect">Dₖ.</param>
/// <param name="Gain">Dₖ/Dₖ₋₁. The step divided by it is the paper's maximum step for this sweep.</param>
/// <param name="Moved">The distance of the end value from the predictor's.</param>
internal readonly record struct DcsEstimate(int Sweep, double FirstDefect, double Defect, double Gain, double Moved)
{
    /// <summary>θ: the share of the predictor's error that is left.</summary>
    public double Left => Defect == 0 ? 0 : Defect / FirstDefect;

    /// <summary>The distance to the Radau solution: if a share θ is left, the move so far was the other <c>1 − θ</c>.</summary>
    public double Error =>
        Sweep == 0 ? Defect
        : Left < 1 ? Left / (1 - Left) * Moved
        : double.PositiveInfinity;

    public static DcsEstimate Start(double defect) => new(0, defect, defect, 1, 0);

    public DcsEstimate After(double defect, double moved) =>
        new(Sweep + 1, FirstDefect, defect, defect == 0 ? 0 : defect / Defect, moved);
}
