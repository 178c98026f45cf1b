using Splitting.Pde;

namespace Splitting.Tests.Pde;

public class GridTests
{
    [Fact]
    public void Each_kind_of_axis_has_its_own_points()
    {
        Axis.Uniform(1, 2, 5).Points.Should().Equal(1, 1.25, 1.5, 1.75, 2);
        Axis.Periodic(1, 2, 4).Points.Should().Equal(1, 1.25, 1.5, 1.75);
        Axis.Interior(1, 2, 3).Points.Should().Equal(1.25, 1.5, 1.75);
        Axis.FromPoints([0, 1, 4]).WithoutLowerEnd().WithoutLowerEnd().Points.Should().Equal(1, 4);
        Axis.Uniform(0, 0.3, 50).Points[^1].Should().Be(0.3);
    }

    [Fact]
    public void A_state_is_species_major_with_x_fastest()
    {
        var grid = new CartesianGrid(Axis.Uniform(1, 2, 2), Axis.Uniform(10, 20, 2), Axis.Uniform(100, 200, 2));

        double[] state = grid.CreateState(_ => 0, p => p.X + p.Y + p.Z);

        grid.Species(state, 1).Should().Equal(111, 112, 121, 122, 211, 212, 221, 222);
        grid.Species(state.AsSpan(), 1)[2].Should().Be(121);
    }

    [Fact]
    public void A_species_is_a_view_of_the_state()
    {
        double[] state = new double[6];
        new CartesianGrid(Axis.Uniform(0, 1, 3)).Species(state, 1).AsSpan().Fill(7);

        state.Should().Equal(0, 0, 0, 7, 7, 7);
    }

    [Fact]
    public void A_sum_is_refused_beside_a_term_on_a_grid_of_another_shape()
    {
        var wide = new Diffusion(new CartesianGrid(Axis.Uniform(0, 1, 6), Axis.Uniform(0, 1, 4)), 1);
        var tall = new Diffusion(new CartesianGrid(Axis.Uniform(0, 1, 4), Axis.Uniform(0, 1, 6)), 1);

        Action mix = () => _ = new SplitProblem(SplitOperator.Sum(wide, wide), tall);

        mix.Should().Throw<ArgumentException>().WithMessage("*6 × 4*4 × 6*");
    }
}
