using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>The options that every command has.</summary>
internal class GallerySettings : CommandSettings
{
    [CommandOption("--out <DIR>")]
    [Description("The folder for the results. It is made if need be.")]
    [DefaultValue("out")]
    public required string Folder { get; init; }

    /// <summary>Makes the folder before the run, so that a bad path costs no time.</summary>
    public override ValidationResult Validate()
    {
        try
        {
            Directory.CreateDirectory(Folder);
            return ValidationResult.Success();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return ValidationResult.Error(
                $"--out is '{Folder}', which cannot be made a folder ({e.Message}); give another path."
            );
        }
    }

    public void Save(ScottPlot.Plot plot, string name, IAnsiConsole console, int width = 900, int height = 600)
    {
        string path = Path.Combine(Folder, name);
        plot.SavePng(path, width, height);
        console.WriteLine($"Wrote {path}");
    }
}
