namespace Splitting.SubSolvers;

/// <summary>The second-order Runge–Kutta–Chebyshev method of Sommeijer, Shampine and Verwer (1997).</summary>
internal sealed class Rkc2Scheme : StabilizedScheme
{
    private const double Damping = 2.0 / 13,
        IntervalOverStagesSquared = 1 / 1.54;

    private readonly double[][] _increments;
    private readonly double[] _stage,
        _slope;
    private readonly double _mostTightening;

    public Rkc2Scheme(Term term)
        : base(term)
    {
        (_increments, _stage, _slope) = (NewVectors(2), NewVector(), NewVector());

        // Rounding grows like the square of the stage count, and must stay below the tolerance.
        double headroom = Context.Tolerances.LeastRelative / 2e-15,
            stages = Math.Clamp(Math.Sqrt(headroom), 10, 500);
        LongestInterval = IntervalOverStagesSquared * (stages * stages - 1);
        _mostTightening = Math.Clamp(headroom / 100, 1, 100);
    }

    public override int ErrorOrder => 3;

    protected override double LongestInterval { get; }

    public override ReadOnlySpan<double> Accept(double h) => _slope;

    protected override double Attempt(in FlowPoint point, double h, double interval, Span<double> next)
    {
        int stages = Math.Max(2, (int)Math.Ceiling(Math.Sqrt(1 + interval / IntervalOverStagesSquared)));
        double w0 = 1 + Damping / stages / stages;
        Chebyshev last = Chebyshev.First(w0);
        for (int j = 2; j <= stages; j++)
            last = last.Next(w0);
        double w1 = last.Slope / last.Curvature;

        // The recurrence runs on Yⱼ − y, which keeps a steady state exactly and the rounding small.
        (double[] older, double[] newer) = (_increments[0], _increments[1]);
        Chebyshev t = Chebyshev.First(w0);
        double bOlder = 1 / (4 * w0 * w0),
            bNewer = bOlder,
            time = w1 * bNewer;
        Array.Clear(older);
        Context.Vectors.AddScaled(older, time * h, point.Slope, newer);
        for (int j = 2; j <= stages; j++)
        {
            Context.Vectors.AddScaled(point.Y, 1, newer, _stage);
            point.Evaluate(point.Time + time * h, _stage, _slope);
            double a = 1 - bNewer * t.Value;
            t = t.Next(w0);
            double b = t.Curvature / (t.Slope * t.Slope),
                mu = 2 * b / bNewer;
            Context.Vectors.Combine(
                mu * w0,
                newer,
                -b / bOlder,
                older,
                mu * w1 * h,
                _slope,
                -a * mu * w1 * h,
                point.Slope,
                older
            );
            (older, newer, bOlder, bNewer, time) = (newer, older, bNewer, b, w1 * t.Curvature / t.Slope);
        }

        Context.Vectors.AddScaled(point.Y, 1, newer, next);
        point.Evaluate(point.Time + h, next, _slope);
        Context.Vectors.Combine(-0.8, newer, 0.4 * h, point.Slope, 0.4 * h, _slope, _stage);

        // The errors of the many short steps that order 2 needs add up, so each gets only its share of the tolerance.
        return Context.Tolerances.Norm(_stage, point.Y, next) * Math.Min(point.FlowLength / Math.Abs(h), _mostTightening);
    }

    /// <summary>A Chebyshev polynomial and its first two derivatives at one point, with those of one degree less.</summary>
    private readonly record struct Chebyshev(double Value, double Slope, double Curvature, (double, double, double) Before)
    {
        public static Chebyshev First(double x) => new(x, 1, 0, (1, 0, 0));

        public Chebyshev Next(double x)
        {
            (double value, double slope, double curvature) = Before;
            return new(
                2 * x * Value - value,
                2 * Value + 2 * x * Slope - slope,
                4 * Slope + 2 * x * Curvature - curvature,
                (Value, Slope, Curvature)
            );
        }
    }
}
