namespace Splitting.MpiCases;

/// <summary>The manual's example.</summary>
internal static class Manual
{
    public static void Check(MpiWorld world, string folder)
    {
        // begin-snippet: mpi
        CartesianGrid grid = world.Slab(
            Axis.Uniform(0, 1, points: 16),
            Axis.Uniform(0, 1, points: 16),
            Axis.Periodic(0, 1, points: 12)
        );
        var logistic = Kinetics.Define(species: 1, (t, y, rate) => rate[0] = y[0] * (1 - y[0]));
        var problem = new SplitProblem(new Reaction(grid, logistic), new Diffusion(grid, 0.01));
        var series = new VtkSeries(Path.Combine(folder, "front.pvd"), grid, "u");
        Solution solution = problem.Solve(grid.CreateState(p => p.X), t0: 0, t1: 1, new SolveOptions { Observer = series.Write });
        double[] whole = world.Gather(grid.Species(solution.FinalState, species: 0));
        // end-snippet

        whole.Should().HaveCount(world.Rank == 0 ? 16 * 16 * 12 : 0).And.NotContain(u => u < 0.1 || u > 1);
    }
}
