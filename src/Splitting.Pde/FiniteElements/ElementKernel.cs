using Splitting.Kernels;
using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;

namespace Splitting.Pde.FiniteElements;

/// <summary>Computes formulas on all the elements, many to a SIMD instruction.</summary>
internal sealed class ElementKernel
{
    private readonly ElementMesh _mesh;
    private readonly CellLaw _law;
    private readonly CellKernel _kernel;
    private readonly (int Species, int Node, Boundary Boundary, GridPoint Position)[] _ends;
    private readonly double[] _nodes;

    public ElementKernel(ElementMesh mesh, string name, Func<ElementFormulas, IEnumerable<Expr>> results, Processor processor)
    {
        ElementSetup setup = mesh.Setup;
        (_mesh, _ends, _nodes) = (mesh, [.. mesh.Ends], new double[setup.Species * (mesh.Elements + 1)]);
        _law = new CellLaw(
            setup.Graph,
            setup.Cache,
            setup.Graph.Bind([.. setup.Parameters.Select(value => double.IsNaN(value) ? null : new[] { value })]),
            mesh.Elements
        );
        _kernel = _law.Kernel(
            $"{name}, lumped: {setup.IsLumped}",
            k => k.Write(4, results(new ElementFormulas(setup, k))),
            processor
        );
    }

    public ElementFormulas Trace() => new(_mesh.Setup, new KernelBuilder(_law.Parameters.Layout));

    /// <summary>Writes a row for each formula, with a value for each element.</summary>
    public void Run(double t, ReadOnlySpan<double> y, Span<double> results)
    {
        (int points, int nodes) = (_mesh.Setup.Grid.PointCount, _mesh.Elements + 1);
        for (int s = 0; s < _mesh.Setup.Species; s++)
            y.Slice(s * points, points).CopyTo(_nodes.AsSpan(s * nodes + _mesh.FirstPoint));
        foreach ((int s, int node, Boundary boundary, GridPoint position) in _ends)
            _nodes[s * nodes + node] = _mesh.Unknown(s, node) is >= 0 and int at ? y[at] : boundary.Value(t, position);
        _kernel.RunAll([t], new(_nodes, nodes), new(_nodes, nodes, start: 1), _law.RowsOf(_mesh.Geometry), _law.RowsOf(results));
    }
}
