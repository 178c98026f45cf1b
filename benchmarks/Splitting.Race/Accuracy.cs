using Splitting.Problems;

namespace Splitting.Race;

/// <summary>The final error over the tolerance, for every method on the standard stiff problems.</summary>
internal static class Accuracy
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private static readonly IMethod?[] Methods =
    [
        null,
        new Bdf(),
        new SpectralDeferredCorrection(),
        new DeferredCorrectionSplitting(),
        new StepDoubling(),
        new ExtrapolatedDouglas(),
        new Strang(),
        new Richardson(new Strang()),
        new BalancedStrang(),
        new AveragedLie(),
        new Lie(),
        new SourceSplitting(),
        new Douglas(),
        new HundsdorferVerwer(),
        new CraigSneyd(),
        new ModifiedCraigSneyd(),
        new AdiBdf2(),
        new Yanenko(),
        new Yoshida(),
    ];

    public static void Run(string[] names)
    {
        AccuracyCase[] cases = [.. AccuracyCase.All()];
        Console.WriteLine($"| Method | {string.Join(" | ", cases.Select(problem => problem.Case.Name))} |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", cases.Length + 1)) + "|");
        foreach (IMethod? method in Methods)
        {
            string name =
                method is null ? "Default"
                : method is Richardson ? "Richardson(Strang)"
                : method.GetType().Name;
            if (names is [] || names.Contains(name))
                Console.WriteLine(
                    $"| {name} | {string.Join(" | ", cases.Select(c => $"{Worst(c, method, false)} / {Worst(c, method, true)}"))} |"
                );
        }
    }

    // The tolerances tighten until a run is too slow or fails.
    private static string Worst(AccuracyCase problem, IMethod? method, bool isSplit)
    {
        double worst = 0;
        for (int digits = 3; digits <= 9; digits++)
        {
            try
            {
                worst = Math.Max(worst, problem.Excess(method, isSplit, Math.Pow(10, -digits), method is null ? null : Patience));
            }
            catch (Exception failure) when (failure is IntegrationException or ArgumentException)
            {
                string sign = failure is IntegrationException { ReachedLimit: true } ? "" : "!";
                return digits > 3 ? $"{Rounded(worst)} ({digits - 1}{sign})"
                    : sign == "" ? "slow"
                    : "fails";
            }
        }

        return Rounded(worst);
    }

    private static string Rounded(double ratio) =>
        ratio < 1 ? "<1"
        : ratio < 1000 ? $"{ratio:0}"
        : $"{ratio:0e0}";
}
