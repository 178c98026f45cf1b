using System.ComponentModel;
using Spectre.Console.Cli;

namespace Splitting.Gallery;

/// <summary>The options of a command that measures errors against a finer grid.</summary>
internal sealed class ComparisonSettings : GallerySettings
{
    [CommandOption("--coarse")]
    [Description("Compares on the coarsest grid only, which is quicker.")]
    public bool Coarse { get; init; }

    /// <summary>The reference's intervals. It must hold the other grids' points, some a fifth of a spacing from an end.</summary>
    public int Reference => Coarse ? 500 : 1000;
}
