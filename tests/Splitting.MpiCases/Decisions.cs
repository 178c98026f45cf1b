namespace Splitting.MpiCases;

/// <summary>What only one rank sees must decide for all. The terms are a host code's, with a different size on each rank.</summary>
internal static class Decisions
{
    public static void Check(MpiWorld start)
    {
        using MpiWorld world = MpiWorld.Attach(HostsCommunicator());
        (int n, bool isLast) = (1 + 30 * world.Rank, world.Rank == world.Size - 1);
        double count = world.Sum(n);
        (world.Rank, world.Size).Should().Be((start.Rank, start.Size));

        // Each component relaxes fast to the mean of all, and that decays like exp(−t).
        ISplitOperator mixing = SplitOperator.Create(n, (_, y, dydt) =>
        {
            double mean = world.Sum(y.ToArray().Sum()) / count;
            for (int i = 0; i < n; i++)
                dydt[i] = 300 * (mean - y[i]);
        });
        double[] y0 = [.. Enumerable.Repeat(1.0 + world.Rank, n)];
        double mean = world.Sum(y0.Sum()) / count;
        foreach (IMethod method in (IMethod[])[new Bdf(), new Strang(), new SpectralDeferredCorrection()])
        {
            Solve(new()).FinalState.Should().AllSatisfy(y => y.Should().BeApproximately(mean / Math.E, 1e-3));

            StateEvent half = new((_, y) => isLast ? y[0] - mean / 2 : 1) { IsTerminal = true };
            Solve(new() { Events = [half], NonNegative = true }).FinalTime.Should().BeApproximately(Math.Log(2), 1e-3);

            using var source = new CancellationTokenSource();
            Fails<OperationCanceledException>(
                new()
                {
                    CancellationToken = source.Token,
                    AfterStep = (_, _, _) => source.CancelAfter(isLast ? 0 : -1),
                    MaxStep = 1e-6,
                },
                "*"
            );
            Fails<IntegrationException>(
                new() { TimeLimit = TimeSpan.FromSeconds(isLast ? 0.01 : 1e3), MaxStep = 1e-9 },
                "*reached its TimeLimit*"
            );
            string place = world.Size > 1 ? $"On rank {world.Size - 1}: " : "";
            Fails<IntegrationException>(new(), $"{place}Term 1*not finite*component 0*", (t, y) =>
                isLast && t > 0.01 ? double.NaN : -y
            );
            Fails<IntegrationException>(new() { NonNegative = true }, "*negative*", (_, y) => isLast ? -1e4 : -y);

            Solution Solve(SolveOptions options, Func<double, double, double> rate = null)
            {
                ISplitOperator local = SplitOperator.Create(n, (t, y, dydt) =>
                {
                    for (int i = 0; i < n; i++)
                        dydt[i] = rate?.Invoke(t, y[i]) ?? -y[i];
                });
                return world.Distribute(new(mixing, local)).Solve(method, y0, 0, 1, options with { RelativeTolerance = 1e-4 });
            }

            void Fails<T>(SolveOptions options, string message, Func<double, double, double> rate = null)
                where T : Exception
            {
                Exception failure = FluentActions
                    .Invoking(() => Solve(options, rate))
                    .Should()
                    .Throw<T>()
                    .WithMessage(message)
                    .Which;
                double time = (failure as IntegrationException)?.Time ?? 0;
                world.Max(time).Should().Be(time);
            }
        }
    }

    private static nint HostsCommunicator() =>
        Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is null
            ? 0x44000000
            : System.Runtime.InteropServices.NativeLibrary.GetExport(
                System.Runtime.InteropServices.NativeLibrary.Load("libmpi.so.40"),
                "ompi_mpi_comm_world"
            );
}
