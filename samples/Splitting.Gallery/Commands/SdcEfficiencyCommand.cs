using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>The comparisons of Hagstrom and Zhou's section 4.1: error against evaluations of the explicit term.</summary>
internal sealed class SdcEfficiencyCommand(IAnsiConsole console) : Command<GallerySettings>
{
    private const double Target = 1e-8;

    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        Table table = new Table().AddColumns("Comparison", "Scheme", $"Evaluations for {Target:0e0}");
        Compare(
            "nodes",
            "Van der Pol, order 5",
            SmallProblems.VanDerPol(),
            Enumerable.Range(3, 4).Select(m => ($"RadauRight({m})", Scheme(Quadrature.RadauRight(m), starter: 1, order: 5)))
        );
        Compare(
            "orders",
            "Van der Pol, full order",
            SmallProblems.VanDerPol(),
            new[] { 3, 4, 6 }
                .SelectMany(m => new[] { Quadrature.RadauRight(m), Quadrature.GaussLegendre(m) })
                .Select(rule => ($"{rule}", Scheme(rule, 1, rule.Order)))
        );
        Compare(
            "starters",
            "Van der Pol, RadauRight(6)",
            SmallProblems.VanDerPol(),
            Enumerable.Range(1, 5).Select(p => ($"SBDF{p}", Scheme(Quadrature.RadauRight(6), p, 11)))
        );
        Compare(
            "consistency",
            "Dahlquist, from SBDF3",
            SmallProblems.Dahlquist(),
            from rule in new[] { Quadrature.RadauRight(4), Quadrature.RadauRight(6) }
            from inconsistent in new[] { false, true }
            select (
                $"{rule}{(inconsistent ? ", inconsistent" : "")}",
                Scheme(rule, 3, rule.Order) with
                {
                    Inconsistent = inconsistent,
                }
            )
        );
        console.Write(table);
        return 0;

        void Compare(
            string file,
            string title,
            ReferenceProblem problem,
            IEnumerable<(string Name, SpectralDeferredCorrection Method)> schemes
        )
        {
            var curves = schemes.Select(scheme => (scheme.Name, Points: Curve(problem, scheme.Method).ToList())).ToList();
            foreach ((string name, List<(double Work, double Error)> points) in curves)
                table.AddRow(title, name, $"{points[points.FindLastIndex(point => point.Error > Target) + 1].Work}");
            settings.Save(
                Plots.LogLog(title, "evaluations", "error", curves.Select(c => (c.Name, c.Points.AsEnumerable()))),
                $"sdc-efficiency-{file}.png",
                console
            );
        }
    }

    private static SpectralDeferredCorrection Scheme(Quadrature rule, int starter, int order) =>
        SpectralDeferredCorrection.Classic(rule, order - starter) with
        {
            Starter = SdcStarter.Sbdf(starter),
        };

    // From steps of 0.5 down, until rounding takes over.
    private static IEnumerable<(double Work, double Error)> Curve(ReferenceProblem problem, IMethod method)
    {
        for (double steps = 2 * problem.End, error = 1; !(error < 1e-12) && steps < 5000; steps *= 1.2)
        {
            Solution solution = problem.Solve(method, new SolveOptions { Steps = (int)steps });
            error = problem.Error(solution.FinalState);
            if (error < 1)
                yield return (solution.Statistics.Terms[^1].Evaluations, error);
        }
    }
}
