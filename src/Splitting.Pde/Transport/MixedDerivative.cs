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
                ? new Product(Slope(grid, firstAxis, 1, species), Slope(grid, secondAxis, coefficient, species))
                : throw Errors.Argument(
                    nameof(secondAxis),
                    $"secondAxis is {secondAxis}, as is firstAxis; use an AxisTerm for one axis."
                )
        )
    { }

    private static BandedTerm Slope(CartesianGrid grid, int axis, Coefficient coefficient, int species)
    {
        var points = new CartesianGrid([
            .. grid.Axes.Select((each, k) => k != axis || each.IsPeriodic ? each : Axis.FromPoints(each.Points)),
        ]);
        return new(
            new AxisRule(points, axis, 0, coefficient, 0, 0) { Lower = Boundary.OneSided, Upper = Boundary.OneSided },
            species
        );
    }

    private sealed class Product(BandedTerm inner, BandedTerm outer) : IStructuredOperator
    {
        public int Dimension => inner.Dimension;

        public string Name => nameof(MixedDerivative);

        // It is affine too, but a solve for it would rest on differences, and one Newton step would not be exact.
        public OperatorTraits Traits => outer.Traits & OperatorTraits.Autonomous | OperatorTraits.Explicit;

        public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) =>
            Compose(inner.Evaluate, outer.Evaluate)(t, y, dydt);

        public RightHandSide CreateEvaluator(SolverContext context) =>
            Compose(inner.CreateEvaluator(context), outer.CreateEvaluator(context));

        private RightHandSide Compose(RightHandSide first, RightHandSide second)
        {
            var slope = new double[Dimension];
            return (t, y, dydt) =>
            {
                first(t, y, slope);
                second(t, slope, dydt);
            };
        }
    }
}
