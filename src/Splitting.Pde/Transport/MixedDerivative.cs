using Splitting.Kernels;
using Splitting.Pde.Transport;

namespace Splitting.Pde;

/// <summary>The term <c>m·∂²u/∂x∂y</c> for two axes, by differences of order 2. It is explicit without being marked so.</summary>
/// <remarks>At the outermost points the differences are one-sided, so it needs no boundary data.</remarks>
public sealed class MixedDerivative : GridTerm
{
    /// <summary>The same operator for each of the species. The axes are 0 for x, 1 for y and 2 for z.</summary>
    public MixedDerivative(CartesianGrid grid, int firstAxis, int secondAxis, Coefficient coefficient, int species = 1)
        : base(
            WithAxis(WithAxis(grid, firstAxis, nameof(firstAxis)), secondAxis, nameof(secondAxis)),
            firstAxis != secondAxis
                ? new Product(Slope(grid, firstAxis, species), Slope(grid, secondAxis, species), coefficient)
                : throw Errors.Argument(
                    nameof(secondAxis),
                    $"secondAxis is {secondAxis}, as is firstAxis; use an AxisTerm for one axis."
                )
        )
    { }

    private static BandedTerm Slope(CartesianGrid grid, int axis, int species)
    {
        var points = new CartesianGrid([
            .. grid.Axes.Select(
                (each, k) =>
                    k != axis || each.Whole.IsPeriodic ? each
                    : each.Cut is { } cut ? Axis.FromPoints(cut.Whole.Points).CutAmong(cut.Ranks)
                    : Axis.FromPoints(each.Points)
            ),
        ]);
        return new(new AxisRule(points, axis, 0, 1, 0, 0) { Lower = Boundary.OneSided, Upper = Boundary.OneSided }, species);
    }

    private sealed class Product : IStructuredOperator
    {
        private readonly BandedTerm _inner,
            _outer;
        private readonly Coefficient _coefficient;
        private readonly AlignedArray? _steady;

        public Product(BandedTerm inner, BandedTerm outer, Coefficient coefficient)
        {
            (_inner, _outer, _coefficient) = (inner, outer, coefficient);
            if (!coefficient.DependsOnTime)
                coefficient.Sample(0, Grid, (_steady = new(Grid.PointCount)).Value);
        }

        public int Dimension => _inner.Dimension;

        public string Name => nameof(MixedDerivative);

        // It is affine too, but a solve for it would rest on differences, and one Newton step would not be exact.
        public OperatorTraits Traits => OperatorTraits.Explicit | (_steady is null ? 0 : OperatorTraits.Autonomous);

        private CartesianGrid Grid => _inner.Rule.Grid;

        public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Evaluator(Processor.Serial)(t, y, dydt);

        public RightHandSide CreateEvaluator(SolverContext context) => Evaluator(context.Processor);

        private RightHandSide Evaluator(Processor processor)
        {
            (AlignedArray slope, AlignedArray factors, double sampledAt) = (
                new(Dimension),
                _steady ?? new(Grid.PointCount),
                double.NaN
            );
            return (t, y, dydt) =>
            {
                if (_steady is null && t != sampledAt)
                {
                    sampledAt = double.NaN;
                    _coefficient.Sample(t, Grid, factors);
                    sampledAt = t;
                }

                Errors.RequireStates(y, dydt, Dimension);
                _inner.Steady!.Apply(processor, t, y, [], slope);
                _outer.Steady!.ApplyScaled(processor, slope, factors, dydt);
            };
        }
    }
}
