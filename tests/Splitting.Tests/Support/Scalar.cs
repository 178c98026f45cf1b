namespace Splitting.Tests.Support;

/// <summary>The ways to make terms from one scalar equation.</summary>
public enum Split
{
    OneTerm,
    CommutingShares,
    NotCommuting,
}

public static class Scalar
{
    public static ISplitOperator Term(Func<double, double, double> f) =>
        SplitOperator.Create(1, (t, y, dydt) => dydt[0] = f(t, y[0]));

    public static SplitProblem Problem(Split split, Func<double, double, double> f) =>
        split switch
        {
            Split.OneTerm => new(Term(f)),
            Split.CommutingShares => new(Term((t, y) => 0.25 * f(t, y)), Term((t, y) => 0.75 * f(t, y))),
            _ => new(Term((t, y) => 0.25 * f(t, y) + Twist(y)), Term((t, y) => 0.75 * f(t, y) - Twist(y))),
        };

    private static double Twist(double y) => 0.3 * y * Math.Cos(y) / (1 + y * y);
}
