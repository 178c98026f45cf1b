namespace Splitting.Methods;

/// <summary>Continues the last step's polynomial. Its history is that step's size and its knots.</summary>
internal sealed class PredictingStarter(StarterSetup setup) : Starter
{
    private readonly Collocation _nodes = setup.Nodes;
    private readonly SbdfStarter _euler = new(setup, order: 1, shareSolvers: true);
    private readonly double[] _history = new double[Sizes.Of(setup.Nodes.Knots.Length, setup.Context.Dimension, 1)];
    private readonly double[][] _knots = setup.Context.NewVectors(setup.Nodes.Knots.Length);
    private bool _predicted;

    public override int Order => 1;

    public override Span<double> History => _history;

    public override bool TryStart()
    {
        // Far beyond its own step a polynomial magnifies the old step's errors more than it helps.
        double ratio = _nodes.Step / _history[0];
        _predicted = ratio > 0 && Math.Pow(2 + 4 * ratio, _knots.Length - 1) < 1e6;
        if (!_predicted)
            return _euler.TryStart();
        for (int i = 0; i < _knots.Length; i++)
            Stored(i).CopyTo(_knots[i]);
        for (int k = _nodes.FirstFree; k < _nodes.Rule.Count; k++)
            _nodes.Extend(_knots, 1 + ratio * _nodes.Rule.Nodes[k], _nodes.Values[k]);
        return _nodes.TryEvaluateAll();
    }

    public override void Remember()
    {
        _history[0] = _nodes.Step;
        for (int i = 0; i < _knots.Length; i++)
            _nodes.Knots[i].CopyTo(Stored(i));
    }

    public override bool TryFallBack()
    {
        _history[0] = 0;
        return _predicted;
    }

    private Span<double> Stored(int knot) => _history.AsSpan(1 + knot * _nodes.Start.Length, _nodes.Start.Length);
}
