using System.ComponentModel;
using System.Numerics;
using Spectre.Console;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>The regions of Hagstrom and Zhou's sections 4.2, 4.3 and 5.2, for <c>u′ = (α + iβ)u</c> with z = h(α + iβ).</summary>
internal sealed class SdcStabilityCommand(IAnsiConsole console) : Command<SdcStabilityCommand.Settings>
{
    private static readonly Quadrature[] Families =
    [
        Quadrature.GaussLegendre(5),
        Quadrature.RadauRight(5),
        Quadrature.Lobatto(5),
        Quadrature.RadauLeft(5),
    ];

    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        console.WriteLine(
            "Dots mark the inside of each region. The real part of z is implicit and the imaginary part explicit, "
                + "except in the preconditioned splittings, where dr·Re z + i·di·Im z is implicit and the rest explicit."
        );
        Stability(
            "families",
            "Order 8 from SBDF2",
            40,
            Families.Select(rule => ($"{rule}", Scheme(rule, starter: 2, order: 8), 1.0, 0.0))
        );
        Stability(
            "starters",
            "RadauRight(6), order 11",
            40,
            Enumerable.Range(1, 4).Select(p => ($"SBDF{p}", Scheme(Quadrature.RadauRight(6), p, 11), 1.0, 0.0))
        );
        foreach ((string file, Quadrature rule) in new[] { "gauss", "radau", "lobatto" }.Zip(Families))
        {
            Stability(
                $"preconditioned-{file}",
                $"{rule}, preconditioned",
                60,
                from dr in new[] { 0.75, 1.25 }
                from di in new[] { 0.75, 1.25 }
                select ($"dr = {dr}, di = {di}", Scheme(rule, 1, rule.Order), dr, di)
            );
        }

        var accuracy = Families.Select(rule => ($"{rule}", Region(Scheme(rule, 1, 8), 1, 0, new(-4, 0), new(4, 4)))).ToList();
        settings.Save(
            Outlines.Draw(
                "Order 8: one step's error is below 1e-4",
                accuracy.Select(a => (a.Item1, a.Item2, Over(a.Item2.Error, 1e-4)))
            ),
            "sdc-accuracy.png",
            console
        );
        return 0;

        StabilityRegion Region(IMethod method, double dr, double di, Complex lowerLeft, Complex upperRight) =>
            new StabilityFunction(method, explicitTerms: 1).Region(
                z => [new(dr * z.Real, di * z.Imaginary), new((1 - dr) * z.Real, (1 - di) * z.Imaginary)],
                lowerLeft,
                upperRight,
                settings.Points
            );

        void Stability(
            string file,
            string title,
            double size,
            IEnumerable<(string Name, SpectralDeferredCorrection Method, double Dr, double Di)> schemes
        )
        {
            var regions = schemes
                .AsParallel()
                .AsOrdered()
                .Select(s => (s.Name, Grid: Region(s.Method, s.Dr, s.Di, new(-size, 0), new(size / 8, size / 2))));
            settings.Save(
                Outlines.Draw($"{title}: stable", regions.Select(r => (r.Name, r.Grid, Over(r.Grid.Amplification, 1)))),
                $"sdc-stability-{file}.png",
                console
            );
        }
    }

    private static Func<int, int, double> Over(double[,] values, double limit) => (row, column) => values[row, column] / limit;

    // The paper counts one order for each correction, whatever the end adds.
    private static SpectralDeferredCorrection Scheme(Quadrature rule, int starter, int order) =>
        SpectralDeferredCorrection.Classic(rule, order - starter) with
        {
            Starter = SdcStarter.Sbdf(starter),
        };

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--points <N>")]
        [Description("The samples along each side of a region.")]
        [DefaultValue(64)]
        public int Points { get; init; }
    }
}
