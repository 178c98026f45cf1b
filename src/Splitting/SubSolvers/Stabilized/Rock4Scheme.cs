namespace Splitting.SubSolvers;

/// <summary>A step with a <see cref="RockTableau"/>.</summary>
internal sealed class Rock4Scheme : StabilizedScheme
{
    private readonly double[][] _increments,
        _slopes;
    private readonly double[] _stage,
        _error;

    public Rock4Scheme(Term term)
        : base(term)
    {
        (_increments, _slopes, _stage, _error) = (NewVectors(2), NewVectors(4), NewVector(), NewVector());

        // The finishing stages multiply the recurrence's rounding, some ulps, by up to W(−interval), which is about
        // interval⁴/100. This limit holds the product near the tolerance.
        double headroom = Context.Tolerances.LeastRelative / 5e-16;
        LongestInterval = Math.Clamp(
            Math.Pow(100 * headroom, 0.25),
            5,
            0.35 * RockTableau.MostStages * RockTableau.MostStages - 3
        );
    }

    public override int ErrorOrder => 4;

    protected override double LongestInterval { get; }

    public double Attempt(in FlowPoint point, double h, RockTableau tableau, Span<double> next)
    {
        // As in RKC, the recurrence runs on Yⱼ − y.
        (double[] mu, double[] kappa) = (tableau.Polynomial.Mu, tableau.Polynomial.Kappa);
        (double[] older, double[] newer) = (_increments[0], _increments[1]);
        Array.Clear(older);
        Array.Clear(newer);
        Array.Clear(_error);
        point.Slope.CopyTo(_slopes[0]);
        for (int j = 0; j < mu.Length; j++)
        {
            Context.Vectors.Combine(1 + kappa[j], newer, -kappa[j], older, h * mu[j], _slopes[0], older);
            (older, newer) = (newer, older);
            Visit(point, h, tableau, j + 1, newer, _slopes[0], next);
        }

        for (int i = 0; i < 4; i++)
        {
            Context.Vectors.AddStages(1, newer, h, tableau.Finish[i], _slopes, older);
            if (i < 3)
                Visit(point, h, tableau, mu.Length + 1 + i, older, _slopes[i + 1], next);
        }

        Context.Vectors.AddScaled(point.Y, 1, older, next);
        Context.Vectors.Subtract(older, _error, _error);
        return Context.Tolerances.Norm(_error, point.Y, next);
    }

    protected override double Attempt(in FlowPoint point, double h, double interval, Span<double> next) =>
        Attempt(point, h, RockTableau.Covering(interval), next);

    private void Visit(
        in FlowPoint point,
        double h,
        RockTableau tableau,
        int stage,
        double[] increment,
        double[] slope,
        Span<double> scratch
    )
    {
        Context.Vectors.AddScaled(_error, tableau.Embedded[stage], increment, _error);
        Context.Vectors.AddScaled(point.Y, 1, increment, _stage);
        double time = tableau.Times[stage];
        if (time <= 1 || time * Math.Abs(h) <= point.FlowLength - point.Elapsed || Term.Is(OperatorTraits.Autonomous))
        {
            point.Evaluate(point.Time + time * h, _stage, slope);
            return;
        }

        // F must not be called beyond the end of the flow, so a cubic in time extrapolates it from just inside.
        ReadOnlySpan<double> weights = [4, -6, 4, -1];
        Array.Clear(slope);
        for (int k = 0; k < weights.Length; k++)
        {
            point.Evaluate(point.Time + (1 - k * (time - 1)) * h, _stage, scratch);
            Context.Vectors.AddScaled(slope, weights[k], scratch, slope);
        }
    }
}
