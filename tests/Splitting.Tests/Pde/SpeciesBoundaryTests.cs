using Splitting.Pde;

namespace Splitting.Tests.Pde;

public class SpeciesBoundaryTests
{
    private static readonly CartesianGrid Grid = new(Axis.Uniform(0, 1, 9).WithoutLowerEnd(), Axis.Uniform(0, 1, 5));

    [Theory]
    [InlineData(AdvectionScheme.ThirdOrder)]
    [InlineData(AdvectionScheme.Limited)]
    public void Each_advected_species_moves_as_it_would_alone(AdvectionScheme scheme)
    {
        Boundary inflow = Boundary.Dirichlet((t, p) => t + p.Y);
        Advection all = Wind(3)
            .WithBoundary(GridSide.XLower, species: 0, Boundary.Dirichlet(2))
            .WithBoundary(GridSide.XLower, species: 2, inflow)
            .WithBoundary(GridSide.YUpper, species: 1, Boundary.Flux(0.3));

        ShouldEqualTheParts(
            all,
            Wind(1).WithBoundary(GridSide.XLower, Boundary.Dirichlet(2)),
            Wind(1).WithBoundary(GridSide.YUpper, Boundary.Flux(0.3)),
            Wind(1).WithBoundary(GridSide.XLower, inflow)
        );

        Advection Wind(int species) => new(Grid, [1, 0.2], scheme, species);
    }

    [Fact]
    public void A_species_of_an_axis_term_can_have_its_own_ambient_value()
    {
        ShouldEqualTheParts(
            Cooled(species: 2, ambient: 1).WithBoundary(GridSide.XUpper, species: 1, Boundary.Robin(5, 3)),
            Cooled(species: 1, ambient: 1),
            Cooled(species: 1, ambient: 3)
        );
    }

    [Fact]
    public void Species_cannot_have_different_kinds_of_condition()
    {
        AxisTerm term = Cooled(species: 2, ambient: 1);

        foreach (Boundary other in new[] { Boundary.Robin(4, 1), Boundary.Flux(1), Boundary.OneSided })
            term.Invoking(t => t.WithBoundary(GridSide.XUpper, 1, other))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*another kind*");
        term.Invoking(t => t.WithBoundary(GridSide.XUpper, 2, Boundary.Robin(5, 1)))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("species");
    }

    private static AxisTerm Cooled(int species, double ambient) =>
        new AxisTerm(Grid, axis: 0, a: 0.1, b: 0.2, species: species).WithBoundary(GridSide.XUpper, Boundary.Robin(5, ambient));

    private static void ShouldEqualTheParts(ISplitOperator whole, params ISplitOperator[] parts) =>
        Run(whole).ShouldBeNear(parts.SelectMany(Run), 1e-13);

    private static double[] Run(ISplitOperator term)
    {
        double[] start = [.. Enumerable.Repeat(Grid.CreateState(p => p.X), term.Dimension / Grid.PointCount).SelectMany(u => u)];
        return new SplitProblem(term.AsExplicit()).Solve(new HundsdorferVerwer(), start, 0, 0.3, new() { Steps = 30 }).FinalState;
    }
}
