using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;

namespace Splitting.Pde.FiniteElements;

/// <summary>What the user said about a <see cref="Galerkin"/> term.</summary>
/// <param name="Grid">The grid, which has one axis.</param>
/// <param name="Graph">The law, from the values and then the slopes to the fluxes and then the sources.</param>
/// <param name="Parameters">A value for each of the law's parameters; NaN until it is set.</param>
/// <param name="Ends">For each species in turn, the lower and the upper condition.</param>
internal sealed record ElementSetup(CartesianGrid Grid, RateGraph Graph, double[] Parameters, Boundary[] Ends)
{
    public Axis Axis => Grid.Axes[0];

    public int Species => Graph.Species / 2;

    public bool IsLumped { get; init; }

    public KernelCache Cache { get; } = new();

    public static ElementSetup Of(CartesianGrid grid, int species, FluxLaw law)
    {
        ArgumentNullException.ThrowIfNull(grid);
        grid.RequireWhole(nameof(Galerkin));
        ArgumentNullException.ThrowIfNull(law);
        Errors.RequireAtLeast(species, 1, nameof(species));
        if (grid.Axes.Count != 1)
            throw Errors.Argument(
                nameof(grid),
                $"grid has {grid.Axes.Count} axes; give one, or hand your own matrices to WithMass."
            );
        CartesianGrid.StateLength(grid.PointCount + 2, 2 * species, nameof(species));

        (Expr[] values, Expr[] results) = (RateGraph.Unknowns(2 * species), new Expr[2 * species]);
        law(
            Expr.X,
            Expr.Time,
            values.AsSpan(..species),
            values.AsSpan(species..),
            results.AsSpan(..species),
            results.AsSpan(species..)
        );
        var graph = new RateGraph(results, nameof(law));
        if (graph.Parameters.Any(symbol => symbol is { Kind: SymbolKind.Position, Index: > 0 }))
            throw Errors.Argument(nameof(law), $"law reads Expr.Y or Expr.Z, but there is only x; use a parameter.");
        Boundary[] ends =
        [
            .. Enumerable
                .Range(0, 2 * species)
                .Select(k => grid.Axes[0].Gaps[k % 2 == 0 ? 0 : ^1] == 0 ? Boundary.NoFlux : Boundary.Dirichlet(0)),
        ];

        // The kernels supply the position themselves.
        return new(grid, graph, [.. graph.Parameters.Select((symbol, p) => symbol.Name is null ? 0 : graph.Defaults[p])], ends);
    }
}
