namespace Splitting.Methods;

/// <summary>Runs a splitting's table: one <see cref="FlowSequence"/>, or a weighted mean of several.</summary>
internal sealed class SplittingStepper : Stepper
{
    private readonly StepperContext _context;
    private readonly (double Weight, FlowSequence Sequence)[] _branches;
    private readonly double[] _branch;

    /// <param name="context">The run.</param>
    /// <param name="method">The scheme's name, for errors.</param>
    /// <param name="order">Its order with exact flows.</param>
    /// <param name="branches">For each, its weight and its sub-steps as a term's index and a fraction of the step.</param>
    public SplittingStepper(
        StepperContext context,
        string method,
        int order,
        params (double Weight, IEnumerable<(int Term, double Fraction)> Steps)[] branches
    )
    {
        (_context, Order, IsExact) = (context, context.Limit(order), context.Terms.Count == 1 && context.FlowsAreExact);
        _branches = IsExact
            ? [(1, new FlowSequence(context, method, [(0, 1)]))]
            : Array.ConvertAll(branches, branch => (branch.Weight, new FlowSequence(context, method, branch.Steps)));
        _branch = _branches.Length > 1 ? new double[context.Dimension] : [];
        IsSymmetric = _branches is [{ Sequence.IsPalindrome: true }] && context.FlowsAreExact;
    }

    public override int Order { get; }

    internal override bool IsExact { get; }

    internal override bool IsSymmetric { get; }

    internal override bool MergesSteps => _branches is [{ Sequence.JoinsItself: true }];

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (_branches.Length == 1)
            return TryRun(_branches[0].Sequence, t, h, count: 1, y, next);

        // Increments are averaged, not states, so that weights which sum to 1 only within rounding cause no drift.
        y.CopyTo(next);
        foreach ((double weight, FlowSequence sequence) in _branches)
        {
            if (!TryRun(sequence, t, h, count: 1, y, _branch))
                return false;
            _context.Vectors.Subtract(_branch, y, _branch);
            _context.Vectors.AddScaled(next, weight, _branch, next);
        }

        return true;
    }

    internal override bool TrySteps(
        double t,
        double h,
        int count,
        ReadOnlySpan<double> y,
        Span<double> next,
        Span<double> scratch
    ) => MergesSteps ? TryRun(_branches[0].Sequence, t, h, count, y, next) : base.TrySteps(t, h, count, y, next, scratch);

    private static bool TryRun(FlowSequence sequence, double t, double h, int count, ReadOnlySpan<double> y, Span<double> next)
    {
        y.CopyTo(next);
        return sequence.TryAdvance(t, h, count, next);
    }
}
