using Splitting.Pde;

namespace Splitting.Tests.Pde;

/// <summary>Terms that are sound alone, and would give a wrong answer as they are put together or run.</summary>
public class MismatchTests
{
    private static readonly CartesianGrid Tube = new(Axis.Interior(0, 1, 9));
    private static readonly Diffusion Spread = new(Tube, 0.1, 0);
    private static readonly Advection Flow = new(Tube, [1], species: 2);
    private static readonly Boundary One = Boundary.Dirichlet(1);

    [Fact]
    public void An_inlet_that_only_one_term_knows_is_refused()
    {
        Refusal(Spread, Flow.WithBoundary(GridSide.XLower, One))
            .Should()
            .Match("*XLower: Advection has*species 0*Diffusion has none*");
        Refusal(Spread.WithBoundary(GridSide.XLower, One), Flow.AsExplicit())
            .Should()
            .Match("*Diffusion has*Advection has none*");
    }

    [Fact]
    public void Data_that_the_other_term_has_no_use_for_are_accepted()
    {
        Refusal(Spread.WithBoundary(GridSide.XUpper, One), Flow).Should().BeNull("the flow leaves there");
        Refusal(Spread, Flow.WithBoundary(GridSide.XLower, species: 1, One)).Should().BeNull("that species does not diffuse");
        Refusal(Spread, Flow.WithBoundary(GridSide.XLower, Boundary.Dirichlet(0))).Should().BeNull();
        Refusal(Spread.WithBoundary(GridSide.XLower, Boundary.NoFlux), Flow.WithBoundary(GridSide.XLower, One)).Should().BeNull();
        new SplitProblem(Spread.WithBoundary(GridSide.XLower, One)).Preconditioned(Spread).Terms.Should().HaveCount(2);
    }

    [Fact]
    public void Grids_with_as_many_points_in_other_places_are_refused()
    {
        foreach (Axis other in new[] { Axis.Interior(0, 10, 9), Axis.Uniform(0, 1, 9), Axis.Stretched(0.1, 0.9, 9, 0.5, 0.1) })
            Refusal(Flow, new Diffusion(new CartesianGrid(other), 1, 1)).Should().Contain("same grid");
        Refusal(Flow, new Diffusion(new CartesianGrid(Axis.Interior(0, 1, 9)), 1, 1)).Should().BeNull();
    }

    [Fact]
    public void An_axis_term_runs_backward_only_if_it_diffuses_that_way()
    {
        double[] wave = Tube.CreateState(p => Math.Sin(Math.PI * p.X));
        var forward = new SplitProblem(new AxisTerm(Tube, 0, a: Coefficient.Of(p => p.X)));
        var backward = new SplitProblem(new AxisTerm(Tube, 0, a: Coefficient.Of(p => -p.X)));

        forward
            .Invoking(problem => problem.Solve(wave, 0.1, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*AxisTerm*backward*");
        backward.Solve(wave, 0.1, 0).FinalState.ShouldBeNear(forward.Solve(wave, 0, 0.1).FinalState, 1e-6);
    }

    private static string Refusal(params ISplitOperator[] terms) => Record.Exception(() => new SplitProblem(terms))?.Message;
}
