namespace Splitting.SubSolvers;

/// <summary>The 5(4) pair of Dormand and Prince (1980). Its last stage is the first of the next step.</summary>
internal sealed class DormandPrinceScheme : EmbeddedScheme
{
    private static readonly double[] Times = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private static readonly double[] LastTwoStages = [.. Weights[6].Select((w, j) => j < 5 ? w - Weights[5][j] : w)];

    private readonly double[][] _slopes;
    private readonly double[] _work;

    public DormandPrinceScheme(Term term)
        : base(term) => (_slopes, _work) = (NewVectors(7), NewVector());

    public override int ErrorOrder => 5;

    public override double Attempt(in FlowPoint point, double h, Span<double> next)
    {
        point.Slope.CopyTo(_slopes[0]);
        for (int stage = 1; stage < 7; stage++)
        {
            Context.Vectors.AddStages(1, point.Y, h, Weights[stage], _slopes, next);
            point.Evaluate(point.Time + Times[stage] * h, next, _slopes[stage]);
        }

        Context.Vectors.AddStages(0, point.Y, h, ErrorWeights, _slopes, _work);
        double error = Context.Tolerances.Norm(_work, point.Y, next);
        if (double.IsNaN(error))
            Context.CheckFinite(point.Time + h, _work);
        return error;
    }

    public override ReadOnlySpan<double> Accept(double h) => _slopes[6];

    /// <summary>
    /// <c>|hλ|</c> for the dominant eigenvalue in the last step. The last two stages share a time, so their difference
    /// quotient measures the Jacobian.
    /// </summary>
    public double Stiffness()
    {
        Context.Vectors.Subtract(_slopes[6], _slopes[5], _work);
        double change = Context.Reductions.Length(_work);
        Context.Vectors.AddStages(0, _slopes[0], 1, LastTwoStages, _slopes, _work);
        return change > 0 ? change / Context.Reductions.Length(_work) : 0;
    }
}
