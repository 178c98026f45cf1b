namespace Splitting.Methods;

/// <summary>A Strang step for the terms <c>Fⱼ + cⱼ</c>.</summary>
internal sealed class BalancedStepper(StepperContext context, Balancing form) : Stepper
{
    private readonly int _n = context.Dimension,
        _count = context.Terms.Count;

    // The constants, and last a flag that is 1 once a step has set them.
    private readonly double[] _constants = new double[Sizes.Of(context.Terms.Count, context.Dimension, 1)];
    private readonly double[][] _rates = [.. context.Terms.Select(_ => new double[context.Dimension])];
    private readonly double[] _ones = [.. context.Terms.Select(_ => 1.0)],
        _work = new double[context.Dimension];

    public override int Order { get; } = context.Limit(2);

    public override Span<double> History => Rebalances ? _constants : [];

    private bool Rebalances => form is Balancing.Rebalanced or Balancing.RebalancedFromRates;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (!Rebalances || (form == Balancing.RebalancedFromRates && _constants[^1] == 0))
        {
            for (int j = 0; j < _count; j++)
                context.Terms[j].Evaluate(t, y, _rates[j]);
            Balance();
        }

        // From here on a rate gathers the term's own mean rate: what its flows add, less its constant.
        for (int j = 0; j < _count && Rebalances; j++)
            context.Vectors.Scale(-1, Constant(j), _rates[j]);
        y.CopyTo(next);
        for (int j = 0; j < _count - 1; j++)
        {
            if (!TryAdvance(j, t, h / 2, h, next))
                return false;
        }

        if (!TryAdvance(_count - 1, t, h, h, next))
            return false;
        for (int j = _count - 2; j >= 0; j--)
        {
            if (!TryAdvance(j, t + h / 2, h / 2, h, next))
                return false;
        }

        if (Rebalances)
            Balance();
        return true;
    }

    private Span<double> Constant(int term) => _constants.AsSpan(term * _n, _n);

    /// <summary>Sets <c>cⱼ = share·ΣR − Rⱼ</c> from the rates R.</summary>
    private void Balance()
    {
        context.Vectors.AddStages(0, _rates[0], 1, _ones, _rates, _work);
        for (int j = 0; j < _count; j++)
        {
            double share =
                form != Balancing.OneSided ? 1.0 / _count
                : j == _count - 1 ? 1
                : 0;
            context.Vectors.Combine(share, _work, -1, _rates[j], Constant(j));
        }

        _constants[^1] = 1;
    }

    private bool TryAdvance(int term, double t, double length, double h, Span<double> y)
    {
        if (Rebalances)
            y.CopyTo(_work);
        if (!context.Terms[term].TryAdvance(t, length, y, Constant(term)))
            return false;
        if (!Rebalances)
            return true;
        context.Vectors.Subtract(y, _work, _work);
        context.Vectors.AddScaled(_rates[term], 1 / h, _work, _rates[term]);
        return true;
    }
}
