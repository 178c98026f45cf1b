using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Race;

/// <summary>Problems that no part of the library was tuned on.</summary>
internal static class FurtherProblems
{
    public static IEnumerable<(string Name, SplitProblem Problem, int Species, double[] Start, double End)> All()
    {
        var tissue = new CartesianGrid(Axis.Uniform(0, 60, 157), Axis.Stretched(0, 40, 101, center: 20, width: 20));
        var excitable = Kinetics.Define(species: 2, (t, y, rate) =>
            (rate[0], rate[1]) = (8 * y[0] * (y[0] - 0.15) * (1 - y[0]) - y[0] * y[1], 0.05 * (8 * y[0] * (1.15 - y[0]) - y[1]))
        );
        yield return (
            "Heart tissue on 157 × 101 stretched points; one species does not diffuse",
            new(new Reaction(tissue, excitable), new Diffusion(tissue, 1, 0)),
            2,
            tissue.CreateState(p => Math.Exp(-(p.X * p.X + (p.Y - 20) * (p.Y - 20)) / 30), _ => 0),
            25
        );

        var box = new CartesianGrid(Axis.Periodic(0, 1, 47), Axis.Uniform(0, 1, 41), Axis.Uniform(0, 1, 37));
        var turing = Kinetics.Define(species: 2, (t, y, rate) =>
            (rate[0], rate[1]) = (100 * (0.1305 - y[0] + y[0] * y[0] * y[1]), 100 * (0.7695 - y[0] * y[0] * y[1]))
        );
        yield return (
            "Schnakenberg's patterns on 47 × 41 × 37 points",
            new(new Reaction(box, turing), new Diffusion(box, 0.05, 1)),
            2,
            box.CreateState(
                p => 0.9 + 0.3 * Math.Exp(-40 * (Math.Pow(p.X - 0.4, 2) + Math.Pow(p.Y - 0.5, 2) + p.Z * p.Z)),
                _ => 0.95
            ),
            0.2
        );

        var air = new CartesianGrid(Axis.Uniform(0, 10, 51), Axis.Uniform(0, 10, 43));
        ReferenceProblem smog = Pollu.Standard();
        yield return (
            "POLLU's 20 species on 51 × 43 points",
            new(new Reaction(air, Pollu.Kinetics), new Diffusion(air, [.. smog.Start.Select(_ => 0.3)])),
            20,
            air.CreateState([
                .. smog.Start.Select(value =>
                    (Func<GridPoint, double>)(p => value * (0.1 + Math.Exp(-Math.Pow(p.X - 3, 2) - Math.Pow(p.Y - 4, 2))))
                ),
            ]),
            smog.End
        );
    }
}
