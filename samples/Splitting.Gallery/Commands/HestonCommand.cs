using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Prices two options with <see cref="Heston"/>, and draws their prices and Greeks.</summary>
internal sealed class HestonCommand(IAnsiConsole console) : Command<GallerySettings>
{
    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        (string Name, Func<double, int, double> Curve)[] options =
        [
            Price(HestonCase.EuropeanCall(), isCall: true, steps: 100),
            Price(HestonCase.AmericanPut(), isCall: false, steps: 1000),
        ];
        double[] moneyness = MathNet.Numerics.Generate.LinearSpaced(201, 0.6, 1.4);
        foreach ((int derivative, string name) in new[] { "price", "delta", "gamma" }.Index())
        {
            var curves = options.Select(option =>
                (option.Name, moneyness, Array.ConvertAll(moneyness, m => option.Curve(m, derivative)))
            );
            settings.Save(Plots.Lines($"Heston {name}, for a strike of 1", "spot", name, curves), $"heston-{name}.png", console);
        }

        return 0;
    }

    // The call is European and the put American. Early exercise is of order 1 in time, so it needs more steps.
    private (string, Func<double, int, double>) Price(HestonCase option, bool isCall, int steps)
    {
        var clock = Stopwatch.StartNew();
        CartesianGrid grid = option.Model.Mesh(option.Variance, spots: 300, variances: 150);
        double[] prices = option.Model.Price(grid, isCall, isAmerican: !isCall, new() { Steps = steps });
        Table table = new Table()
            .Title($"{option.Name}, {clock.Elapsed.TotalSeconds:0.00} s")
            .AddColumns("Spot", "Price", "Reference", "Relative error");
        foreach ((double spot, double reference) in option.Spots.Zip(option.Prices))
        {
            double price = grid.Interpolate(prices, new GridPoint(spot, option.Variance, 0));
            table.AddRow($"{spot}", $"{price:0.000000}", $"{reference:0.000000}", $"{price / reference - 1:0.0e0}");
        }

        console.Write(table);
        double strike = option.Model.Strike;
        return (option.Name, (m, dx) =>
            Math.Pow(strike, dx - 1) * grid.Interpolate(prices, new GridPoint(m * strike, option.Variance, 0), dx)
        );
    }
}
