using Spectre.Console;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>The factor by which a step multiplies a decaying mode, for step doubling and for Crank–Nicolson.</summary>
internal sealed class AmplificationCommand(IAnsiConsole console) : Command<GallerySettings>
{
    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        double[] decays = [.. Plots.Frames(50, intervals: 500)];
        (string Name, IMethod Method)[] methods =
        [
            .. new[] { 1, 0.75, 2.0 / 3, 0.6, 0.5 }.Select(theta =>
                ($"θ = {theta:0.00}", new StepDoubling { Theta = theta, AllowUnstableTheta = true })
            ),
            // On one term, Douglas's scheme is Crank and Nicolson's.
            ("Crank–Nicolson", new Douglas()),
        ];
        Table table = new Table().AddColumns("Method", "hλ = −1", "−10", "−∞");
        List<(string, double[], double[])> curves = [("exact", decays, Array.ConvertAll(decays, z => Math.Exp(-z)))];
        foreach ((string name, IMethod method) in methods)
        {
            var function = new StabilityFunction(method);
            curves.Add((name, decays, Array.ConvertAll(decays, z => function.Evaluate(-z).Real)));
            table.AddRow([name, .. new[] { 1, 10, 1e9 }.Select(z => $"{function.Evaluate(-z).Real:0.000}")]);
        }

        console.Write(table);
        settings.Save(Plots.Lines("Amplification by one step", "−hλ", "factor", curves), "amplification.png", console);
        return 0;
    }
}
