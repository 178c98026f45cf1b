using System.Diagnostics;
using Splitting.Kernels;
using Splitting.Pde;

namespace Splitting.Tests.Integration;

/// <summary>These measure the whole process, so they run alone.</summary>
[Collection(nameof(ResourceTests))]
[CollectionDefinition(nameof(ResourceTests), DisableParallelization = true)]
public class ResourceTests
{
    private static readonly Kinetics Decay = Kinetics.Define(1, (_, y, rate) => rate[0] = -Expr.Parameter("k") * y[0]);

    [Fact]
    public void Ten_thousand_short_solves_leak_neither_threads_nor_memory()
    {
        Solve(20_000);
        (long memory, int threads) = (GC.GetTotalMemory(forceFullCollection: true), Process.GetCurrentProcess().Threads.Count);

        for (int k = 0; k < 10_000; k++)
            Solve(k % 100 == 0 ? 20_000 : 8);

        GC.GetTotalMemory(forceFullCollection: true).Should().BeLessThan(memory + 500_000);
        Process.GetCurrentProcess().Threads.Count.Should().BeLessThan(threads + 10);
    }

    [Fact]
    public void Idle_workers_sleep_and_do_not_hold_the_process()
    {
        Solve(20_000);

        ThreadTeam.Threads.Should().HaveCountGreaterThanOrEqualTo(Math.Min(Environment.ProcessorCount - 1, 1));
        const System.Threading.ThreadState Idle =
            System.Threading.ThreadState.Background | System.Threading.ThreadState.WaitSleepJoin;
        SpinWait
            .SpinUntil(() => ThreadTeam.Threads.All(thread => thread.ThreadState == Idle), TimeSpan.FromMinutes(1))
            .Should()
            .BeTrue();
    }

    private static void Solve(int points)
    {
        var line = new CartesianGrid(Axis.Uniform(0, points, points));
        new SplitProblem(new Reaction(line, Decay).WithParameter("k", points), new Diffusion(line, 1)).Solve(
            new double[points],
            0,
            1e-6,
            new() { Steps = 1 }
        );
    }
}
