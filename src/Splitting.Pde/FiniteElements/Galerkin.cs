using Splitting.LinearAlgebra;
using Splitting.Operators;
using Splitting.Pde.FiniteElements;
using Splitting.Pde.Tracing;

namespace Splitting.Pde;

/// <summary>
/// Sets each species' flux and source as formulas of position, time, the values <paramref name="u"/> and their slopes
/// <paramref name="ux"/>. Those that are left alone are 0.
/// </summary>
public delegate void FluxLaw(Expr x, Expr t, ReadOnlySpan<Expr> u, ReadOnlySpan<Expr> ux, Span<Expr> flux, Span<Expr> source);

/// <summary>
/// The system <c>uₜ = (flux)ₓ + source</c> on a line, by linear finite elements between the points of a grid. It has order 2 in
/// space, and its Jacobian is exact. The flux of plain diffusion is <c>D·uₓ</c>, as in MATLAB's <c>pdepe</c>.
/// </summary>
/// <remarks>
/// By default the mass is consistent, an end that is a point has no flux, and an end that is not holds the value 0. The term is
/// immutable, and cannot run backward in time.
/// </remarks>
public sealed class Galerkin : GridTerm
{
    private readonly ElementSetup _setup;

    /// <summary>Calls <paramref name="law"/> once, now, and records its arithmetic.</summary>
    /// <param name="grid">A grid with one axis, even or not.</param>
    /// <param name="species">The number of species.</param>
    /// <param name="law">The fluxes and the sources.</param>
    public Galerkin(CartesianGrid grid, int species, FluxLaw law)
        : this(ElementSetup.Of(grid, species, law)) { }

    private Galerkin(ElementSetup setup)
        : base(setup.Grid, Term(new ElementMesh(setup))) => _setup = setup;

    /// <summary>
    /// A copy with a diagonal mass, fluxes at the midpoints and sources at the points. It is cheaper, and does not make
    /// rough data undershoot.
    /// </summary>
    public Galerkin WithLumpedMass() => new(_setup with { IsLumped = true });

    /// <summary>A copy with this condition at one end, for every species. <c>D ∂u/∂n</c> stands for the flux along n.</summary>
    public Galerkin WithBoundary(GridSide side, Boundary boundary) => WithBoundary(side, boundary, _ => true);

    /// <summary>A copy with this condition at one end, for one species.</summary>
    public Galerkin WithBoundary(GridSide side, int species, Boundary boundary)
    {
        Errors.RequireIndex(species, _setup.Species, nameof(species));
        return WithBoundary(side, boundary, s => s == species);
    }

    /// <summary>
    /// A copy in which an <see cref="Expr.Parameter(string, double)"/> has another value. The law is not traced again.
    /// </summary>
    public Galerkin WithParameter(string name, double value)
    {
        Errors.RequireFinite(value, nameof(value));
        double[] values = [.. _setup.Parameters];
        values[RateGraph.IndexOf(_setup.Graph.Parameters, name)] = value;
        return new(_setup with { Parameters = values });
    }

    private static IStructuredOperator Term(ElementMesh mesh) =>
        mesh.Setup.IsLumped
            ? new ElementTerm(mesh)
            : new MassOperator(new(new ElementTerm(mesh)), new(() => new MassMatrix(mesh.Mass(), "grid")));

    private Galerkin WithBoundary(GridSide side, Boundary boundary, Func<int, bool> applies)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        if (!boundary.IsOfValues)
            throw Errors.Argument(
                nameof(boundary),
                $"boundary is OneSided or ZeroCurvature, which says nothing of the flux; give Flux, Robin or Dirichlet."
            );
        bool upper = boundary.CheckFor(side, _setup.Grid, termHasAxis: (int)side < 2);
        if (double.IsFinite(boundary.Transfer) && !_setup.Axis.EndIsPoint(upper))
            throw Errors.Argument(
                nameof(boundary),
                $"boundary is Robin, but the end at {side} has no value of its own; keep it as a point."
            );
        Boundary[] ends = [.. _setup.Ends.Select((old, k) => k % 2 == 1 == upper && applies(k / 2) ? boundary : old)];
        return new(_setup with { Ends = ends });
    }
}
