using Splitting.Quadratures;

namespace Splitting.Methods;

/// <summary>
/// Semi-implicit BDF from node to node, through the latest points (sᵢ, xᵢ) before the new time t:
/// <c>y − γ F_I(t, y) = γ Σ eᵢ (xᵢ/(t − sᵢ) + F_E(sᵢ, xᵢ))</c>, where <c>1/γ = Σ 1/(t − sᵢ)</c> and the eᵢ extrapolate to t.
/// Order 1 is IMEX Euler.
/// </summary>
internal sealed class SbdfStarter : Starter
{
    private readonly StepperContext _context;
    private readonly Collocation _nodes;
    private readonly ImexSplit _split;
    private readonly bool _sameSplit,
        _remainderChanges;

    // The last step's size, then its latest values before its end, newest first, each with its explicit slope.
    private readonly double[] _history;

    // The points in use, newest first: a value and its explicit slope for each, and its time from the start of the step.
    private readonly double[][] _points;
    private readonly double[] _times,
        _weights,
        _b;

    public SbdfStarter(StarterSetup setup, int order, bool shareSolvers = false)
    {
        (_context, _nodes, Order) = (setup.Context, setup.Nodes, order);
        _sameSplit = setup.Method.StarterExplicitTerms is null;

        // Euler sweeps solve with this starter's own γ, so the two can share factorisations.
        _split =
            _sameSplit && (shareSolvers || (order == 1 && setup.Method.Sweep is SdcSweep.Euler or SdcSweep.NeighboringProblem))
                ? setup.Split
                : new ImexSplit(_context, setup.Method, setup.Method.StarterExplicitTerms);
        _remainderChanges = _context.Terms.Any(term => term.Is(OperatorTraits.ChangesEachStep));
        _history = new double[order == 1 ? 0 : Sizes.Of(2 * (order - 1), _context.Dimension, 1)];
        (_points, _times, _weights, _b) = (
            _context.NewVectors(2 * order),
            new double[order],
            new double[2 * order],
            new double[_context.Dimension]
        );
    }

    public override int Order { get; }

    public override Span<double> History => _history;

    public override int Shortfall => Order > 1 && !(_history[0] / _nodes.Step is > 0.01 and < 1e6) ? Order - 1 : 0;

    public override bool TryStart()
    {
        int order = Order - Shortfall;
        for (int i = order - 2; i >= 0; i--)
            Recall(i);
        Push(0, _nodes.Start, _nodes.Rule.HasStart ? KnownSlope(0) : []);
        for (int k = _nodes.FirstFree; k < _nodes.Rule.Count; k++)
        {
            double time = _nodes.Rule.Nodes[k] * _nodes.Step,
                gamma = Weigh(time, order);
            _context.Vectors.AddStages(0, _nodes.Start, 1, _weights.AsSpan(0, 2 * order), _points, _b);
            _points[0].CopyTo(_nodes.Values[k], 0);
            if (order == 1)
                gamma = _nodes.Rule.Gap(k) * _nodes.Step;
            if (!_split.TrySolveInTurn(k, _nodes.TimeOf(k), gamma, _b, _nodes.Values[k]) || !_nodes.TryEvaluate(k))
                return false;
            if (k < _nodes.Rule.Count - 1)
                Push(time, _nodes.Values[k], KnownSlope(k));
        }

        return true;
    }

    public override void Remember()
    {
        if (Order == 1)
            return;
        _history[0] = _nodes.Step;
        for (int i = 0; i < Order - 1; i++)
        {
            _nodes.Values[NodeOf(i)].CopyTo(Stored(2 * i));
            ExplicitSlope(_nodes.TimeOf(NodeOf(i)), Stored(2 * i), KnownSlope(NodeOf(i)), Stored(2 * i + 1));
        }
    }

    public override void Reset()
    {
        base.Reset();
        _split.Reset();
    }

    private Span<double> Stored(int vector) => _history.AsSpan(1 + vector * _b.Length, _b.Length);

    /// <summary>The node that is <paramref name="age"/> places before the last one short of the step's end.</summary>
    private int NodeOf(int age) => _nodes.Rule.Count - 1 - age - (_nodes.Rule.HasEnd ? 1 : 0);

    /// <summary>Empty if the corrections do not have it.</summary>
    private ReadOnlySpan<double> KnownSlope(int node) =>
        _sameSplit && _split.Explicit is not null ? _nodes.Slope(node, _split.Stiff.Length) : [];

    // When a preconditioner has changed, the explicit remainder has changed with it.
    private void Recall(int age) =>
        Push((_nodes.Rule.Nodes[NodeOf(age)] - 1) * _history[0], Stored(2 * age), _remainderChanges ? [] : Stored(2 * age + 1));

    private void Push(double time, ReadOnlySpan<double> value, ReadOnlySpan<double> knownSlope)
    {
        (double[] newValue, double[] newSlope) = (_points[^2], _points[^1]);
        Array.Copy(_points, 0, _points, 2, _points.Length - 2);
        Array.Copy(_times, 0, _times, 1, _times.Length - 1);
        (_points[0], _points[1], _times[0]) = (newValue, newSlope, time);
        value.CopyTo(newValue);
        ExplicitSlope(_nodes.Time + time, value, knownSlope, newSlope);
    }

    private void ExplicitSlope(double t, ReadOnlySpan<double> value, ReadOnlySpan<double> known, Span<double> slope)
    {
        if (known.IsEmpty)
            _split.Explicit?.Evaluate(t, value, slope);
        else
            known.CopyTo(slope);
    }

    /// <summary>Sets the weights of the points, and returns γ.</summary>
    private double Weigh(double time, int order)
    {
        double sum = 0;
        for (int i = 0; i < order; i++)
            sum += 1 / (time - _times[i]);
        Span<double> e = stackalloc double[order];
        LagrangeBasis.Weigh(_times.AsSpan(0, order), time, e);
        for (int i = 0; i < order; i++)
            (_weights[2 * i], _weights[2 * i + 1]) = (e[i] * (1 / (time - _times[i]) / sum), e[i] / sum);

        return 1 / sum;
    }
}
