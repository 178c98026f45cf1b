namespace Splitting;

/// <summary>The closed interval of one step, less a few ulps at a breakpoint.</summary>
internal readonly record struct TimeWindow(double Earliest, double Latest)
{
    /// <summary>The distance from <paramref name="t"/> to the next larger magnitude.</summary>
    public static double Ulp(double t) => Math.BitIncrement(Math.Abs(t)) - Math.Abs(t);

    /// <summary>True if two times differ by no more than the rounding of the sums that usually make them.</summary>
    public static bool Coincide(double a, double b) => Math.Abs(a - b) <= 4 * Ulp(Math.Max(Math.Abs(a), Math.Abs(b)));

    /// <summary>Pulls back a stage time that rounding has pushed outside. A time that a scheme put further out stays.</summary>
    /// <remarks>A window of no width stops the clock: every time becomes that instant.</remarks>
    public double Clamp(double t)
    {
        if (Earliest == Latest)
            return Earliest;
        if (t >= Earliest && t <= Latest)
            return t;
        double nearest = t < Earliest ? Earliest : Latest;
        return Math.Abs(t - nearest) <= 32 * Ulp(Math.Max(Math.Abs(Earliest), Math.Abs(Latest))) ? nearest : t;
    }
}
