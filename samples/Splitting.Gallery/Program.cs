using Spectre.Console;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>Solves published problems and draws them.</summary>
internal static class Program
{
    public static int Main(string[] args) => Run(args, AnsiConsole.Console);

    public static int Run(string[] args, IAnsiConsole console)
    {
        var app = new CommandApp();
        app.Configure(gallery =>
        {
            gallery.SetApplicationName("gallery").ConfigureConsole(console).UseStrictParsing().PropagateExceptions();
            gallery.AddCommand<BzCommand>("bz").WithDescription("A Belousov–Zhabotinsky wave, by adaptive Strang splitting.");
            gallery.AddCommand<SpiralCommand>("spiral").WithDescription("A spiral wave in a sheet of heart muscle.");
            gallery.AddCommand<PlumeCommand>("plume").WithDescription("A stack's plume in the wind, with smog chemistry.");
            gallery
                .AddCommand<StiffSplittingCommand>("stiff-splitting")
                .WithDescription("The orders of five splittings in the stiff limit.");
            gallery.AddCommand<SdcStabilityCommand>("sdc-stability").WithDescription("Regions of stability and accuracy of SDC.");
            gallery
                .AddCommand<SdcEfficiencyCommand>("sdc-efficiency")
                .WithDescription("Error against work for SDC's nodes and starters.");
            gallery
                .AddCommand<BrusselatorCommand>("brusselator")
                .WithDescription("Preconditioned SDC against Strang, and its step limits.");
            gallery
                .AddCommand<AngiogenesisCommand>("angiogenesis")
                .WithDescription("Preconditioned SDC against Strang on a chemotaxis front.");
            gallery.AddCommand<FlameCommand>("flame").WithDescription("A stand-in for a pulsating flame with stiff kinetics.");
            gallery.AddCommand<DcsCommand>("dcs").WithDescription("Orders, estimates and work of DC–S on a pulse.");
            gallery
                .AddCommand<TravellingWaveCommand>("travelling-wave")
                .WithDescription("Errors and orders of the ADI schemes on a front.");
            gallery
                .AddCommand<StabilityWedgesCommand>("stability-wedges")
                .WithDescription("The wedges of stability of the ADI schemes.");
            gallery.AddCommand<HestonCommand>("heston").WithDescription("European and American options in Heston's model.");
            gallery
                .AddCommand<BacteriaCommand>("bacteria")
                .WithDescription("Step doubling and finite elements on a chemotaxis system.");
            gallery.AddCommand<AmplificationCommand>("amplification").WithDescription("Step doubling's factors for several θ.");
        });

        try
        {
            return app.Run(args is [] ? ["--help"] : args);
        }
        catch (Exception e)
            when (e
                    is CommandAppException
                        or IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or IntegrationException
            )
        {
            console.MarkupLineInterpolated($"[red]Error:[/] {e.Message}");
            if (e is CommandAppException)
                console.WriteLine("Run with --help to see the commands and their options.");
            return 1;
        }
    }
}
