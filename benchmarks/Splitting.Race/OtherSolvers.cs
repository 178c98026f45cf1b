namespace Splitting.Race;

/// <summary>The level 1e-3 and the level 1e-6 with solvers that do not win.</summary>
internal static class OtherSolvers
{
    private const double Patience = 4;

    private static readonly (string Name, IMethod? Method)[] Methods =
    [
        ("Default", null),
        ("`Strang`", new Strang()),
        ("`HundsdorferVerwer`", new HundsdorferVerwer()),
        ("`ExtrapolatedDouglas`", new ExtrapolatedDouglas()),
        ("`StepDoubling`", new StepDoubling()),
        ("`SpectralDeferredCorrection`", new SpectralDeferredCorrection()),
        ("`DeferredCorrectionSplitting`", new DeferredCorrectionSplitting()),
    ];

    // The best of SUNDIALS' own linear solvers that needs no preconditioner from the user.
    private static readonly Dictionary<string, string[]> Stock = new()
    {
        ["bz-1d"] = ["linear=band", "jacobian=1"],
        ["bz-2d"] = ["linear=gmres", "inverse=none"],
        ["brusselator-2d"] = ["linear=gmres", "inverse=none"],
        ["kinetics-batch-grouped"] = ["linear=dense"],
    };

    public static void Run()
    {
        OdeEntry[] entries = [.. Entries.Plain.Where(entry => entry.Level >= 1e-6)];
        Console.WriteLine($"| Seconds | {string.Join(" | ", entries.Select(entry => $"`{entry.Problem}` {entry.Level:0e0}"))} |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", entries.Length + 1)) + "|");
        foreach ((string name, IMethod? method) in Methods)
            Row(name, entry =>
                (method is null ? entry : Tuning.Loosest(entry with { Method = method }, Patience))?.Measure(duration: 0)
            );
        Row("CVODE, tuned", entry => Peer.Run(entry.Problem, entry.Level));
        Row("CVODE, stock solver", WithStockSolver);

        void Row(string name, Func<OdeEntry, Result?> run) =>
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", entries.Select(entry => run(entry) is { } result ? $"{result.Seconds:g2}" : $"> {Patience}"))} |"
            );
    }

    // The tuned tolerance is tightened until the level is reached.
    private static Result? WithStockSolver(OdeEntry entry)
    {
        string problem = entry.Problem.Replace("-grouped", "", StringComparison.Ordinal);
        for (double tolerance = Peer.Run(problem, entry.Level, "repeat=1").Tolerance; ; tolerance /= Math.Pow(10, 0.25))
        {
            Result result = Peer.Run(problem, entry.Level, [.. Stock[entry.Problem], $"rtol={tolerance}", "repeat=1"]);
            if (result.Seconds > Patience || result.Error <= entry.Level)
                return result.Seconds > Patience ? null : result;
        }
    }
}
