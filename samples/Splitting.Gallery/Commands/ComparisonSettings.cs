using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>The options of a command that measures errors against a finer grid.</summary>
internal sealed class ComparisonSettings : GallerySettings
{
    [CommandOption("--reference <N>")]
    [Description("The intervals of the reference solution's grid, which must contain the others.")]
    [DefaultValue(1000)]
    public int Reference { get; init; }

    public override ValidationResult Validate() =>
        Reference is < 200 or > 10_000 || Reference % 200 != 0
            ? ValidationResult.Error($"--reference is {Reference}; give a multiple of 200 up to 10000.")
            : base.Validate();
}
