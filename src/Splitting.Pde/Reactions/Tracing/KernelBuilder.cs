using Splitting.Kernels;

namespace Splitting.Pde.Tracing;

/// <summary>Collects the inputs and outputs of a <see cref="Kernel"/> as formulas.</summary>
/// <remarks>A law's parameters come first, as <see cref="RateGraph"/> expects. Those that vary are field 0.</remarks>
internal sealed class KernelBuilder
{
    private readonly List<Port> _inputs = [];
    private readonly List<(Port Port, Expr Value)> _outputs = [];
    private int _scalars;

    /// <param name="layout">The <see cref="CellParameters.Layout"/> of the parameters, if the formulas have any.</param>
    public KernelBuilder(string layout = "")
    {
        int varying = 0;
        foreach (char kind in layout)
            Add(kind == CellParameters.Varies ? new(0, varying++) : new(Port.Scalars, _scalars++));
    }

    /// <summary>The next of the numbers that are the same for all cells.</summary>
    public Expr Scalar() => Add(new(Port.Scalars, _scalars++));

    public Expr[] Scalars(int count) => [.. Enumerable.Range(0, count).Select(_ => Scalar())];

    public Expr[] Read(int field, int rows, int firstRow = 0) =>
        [.. Enumerable.Range(firstRow, rows).Select(row => Add(new(field, row)))];

    public void Write(int field, IEnumerable<Expr> values) =>
        _outputs.AddRange(values.Select((value, row) => (new Port(field, row), value)));

    /// <inheritdoc cref="Kernel" path="/param[@name='paces']"/>
    public Kernel Build(params int[] paces) =>
        new(
            TapeCompiler.Compile(_inputs.Count, _outputs.Select(o => o.Value)),
            [.. _inputs, .. _outputs.Select(o => o.Port)],
            paces
        );

    private Expr Add(Port port)
    {
        _inputs.Add(port);
        return RateGraph.Input(_inputs.Count - 1);
    }
}
