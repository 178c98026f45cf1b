namespace Splitting.Pde.Tracing;

/// <summary>The values of a law's parameters, arranged for its kernels.</summary>
/// <param name="values">For each parameter, one value for all cells or one for each.</param>
internal sealed class CellParameters(double[][] values)
{
    public const char Varies = 'v';

    public double[][] Values => values;

    /// <summary>A letter for each parameter. Parameters with the same layout can use the same kernels.</summary>
    public string Layout { get; } = string.Concat(values.Select(parameter => parameter.Length > 1 ? Varies : 's'));

    public double[] Uniform { get; } = [.. values.Where(parameter => parameter.Length == 1).Select(parameter => parameter[0])];

    /// <summary>The others, one after another.</summary>
    public double[] Varying { get; } = [.. values.Where(parameter => parameter.Length > 1).SelectMany(parameter => parameter)];
}
