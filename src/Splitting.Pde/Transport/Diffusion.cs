using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Operators;
using Splitting.Pde.Transport;

namespace Splitting.Pde;

/// <summary>The term <c>∇·(D ∇u)</c> for each species, by conservative second-order differences.</summary>
/// <remarks>
/// By default an end that is a point has no flux, and an end that is not holds the value 0. The term is immutable, and
/// cannot run backward in time.
/// </remarks>
public sealed partial class Diffusion : IStructuredOperator
{
    private readonly CartesianGrid _grid;
    private readonly SpeciesDiffusion[] _species;

    /// <summary>Diffusion with one constant coefficient for each species. A coefficient of 0 leaves a species in place.</summary>
    public Diffusion(CartesianGrid grid, params double[] coefficients)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentNullException.ThrowIfNull(coefficients);
        if (coefficients.Length == 0)
            throw Errors.Argument(nameof(coefficients), $"coefficients is empty; give one for each species.");
        int bad = Array.FindIndex(coefficients, d => !(d >= 0 && double.IsFinite(d)));
        if (bad >= 0)
            throw Errors.OutOfRange(
                nameof(coefficients),
                $"coefficients[{bad}] is {coefficients[bad]}; give a finite value of 0 or more."
            );

        (_grid, Dimension) = (grid, CartesianGrid.StateLength(grid.PointCount, coefficients.Length, nameof(coefficients)));
        _species = Array.ConvertAll(coefficients, d => new SpeciesDiffusion(
            grid,
            [.. grid.Axes.Select((_, axis) => new AxisStencil(new AxisSetup(grid, axis, d)))]
        ));
    }

    private Diffusion(Diffusion original, Func<int, IEnumerable<AxisStencil>, IEnumerable<AxisStencil>> change)
    {
        (_grid, Dimension) = (original._grid, original.Dimension);
        _species = [.. original._species.Select((species, s) => new SpeciesDiffusion(_grid, [.. change(s, species.Stencils)]))];
    }

    /// <inheritdoc/>
    public int Dimension { get; }

    internal CartesianGrid Grid => _grid;

    internal SpeciesDiffusion[] Species => _species;

    string IStructuredOperator.Name => nameof(Diffusion);

    string IStructuredOperator.Shape => _grid.Shape;

    IEnumerable<HeldEnd> IStructuredOperator.HeldEnds =>
        _species.SelectMany(
            (species, s) =>
                species
                    .Stencils.Select(stencil => stencil.Setup)
                    .Where(setup => setup is not { Constant: 0, Field: null })
                    .SelectMany(setup =>
                        OpenEnds.Held(nameof(Diffusion), _grid, setup.Direction, s, [setup.Lower, setup.Upper], _ => true)
                    )
        );

    Ranks? IStructuredOperator.Ranks => _grid.Ranks;

    OperatorTraits IStructuredOperator.Traits =>
        OperatorTraits.Affine | OperatorTraits.ForwardOnly | (_species.Any(s => s.DependsOnTime) ? 0 : OperatorTraits.Autonomous);

    /// <summary>A copy in which one species' coefficient depends on position. It is sampled midway between points.</summary>
    public Diffusion WithCoefficient(int species, Func<GridPoint, double> coefficient)
    {
        Errors.RequireIndex(species, _species.Length, nameof(species));
        ArgumentNullException.ThrowIfNull(coefficient);
        return With((s, setup) => s == species ? setup with { Field = coefficient } : setup);
    }

    /// <summary>A copy with this condition on one side, for every species.</summary>
    public Diffusion WithBoundary(GridSide side, Boundary boundary) => WithBoundary(side, boundary, _ => true);

    /// <summary>A copy with this condition on one side, for one species.</summary>
    public Diffusion WithBoundary(GridSide side, int species, Boundary boundary)
    {
        Errors.RequireIndex(species, _species.Length, nameof(species));
        return WithBoundary(side, boundary, s => s == species);
    }

    /// <summary>One term for each axis, x first, whose sum is this term. Each solves along its own grid lines directly.</summary>
    public IReadOnlyList<ISplitOperator> ByAxis() =>
        [.. _species[0].Stencils.Select((_, k) => new Diffusion(this, (_, stencils) => [stencils.ElementAt(k)]))];

    /// <inheritdoc/>
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Evaluate(t, y, dydt, Processor.Serial);

    RightHandSide IStructuredOperator.CreateEvaluator(SolverContext context) =>
        (t, y, dydt) => Evaluate(t, y, dydt, context.Processor);

    ILinearizedSolver IStructuredOperator.CreateLinearizedSolver(Term term) =>
        _species[0].Stencils.Length == 1 ? AxisSolver.For(_species, term.Context) : SumSolver.For([this], term)!;

    IJacobianMatrix IStructuredOperator.CreateJacobianMatrix(Term term) =>
        term.Context.Run.Shared(this, () =>
            new ConstantJacobian(
                SparseRows.Of(
                    Dimension,
                    _species.SelectMany(
                        (species, s) => species.Stencils.SelectMany(stencil => stencil.Entries(s * _grid.PointCount))
                    )
                )
            )
        );

    IFlowSolver? IStructuredOperator.CreateFlowSolver(SubSolver choice, Term term) =>
        choice == SubSolver.Automatic ? new DiffusionFlow(_species, term) : null;

    string IStructuredOperator.Describe(int component) => _grid.Describe(component);

    private void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt, Processor processor)
    {
        Errors.RequireStates(y, dydt, Dimension);
        for (int s = 0, n = _grid.PointCount; s < _species.Length; s++)
        {
            _species[s].Apply(y.Slice(s * n, n), processor, dydt.Slice(s * n, n));
            _species[s].AddBoundaryData(t, dydt.Slice(s * n, n));
        }
    }

    private Diffusion With(Func<int, AxisSetup, AxisSetup> change) =>
        new(this, (s, stencils) =>
            stencils.Select(old => change(s, old.Setup) is var setup && setup == old.Setup ? old : new AxisStencil(setup))
        );

    private Diffusion WithBoundary(GridSide side, Boundary boundary, Func<int, bool> applies)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        if (!boundary.IsOfValues)
            throw Errors.Argument(
                nameof(boundary),
                $"boundary is OneSided or ZeroCurvature, which says nothing of the flux; use an AxisTerm."
            );
        int axis = (int)side >> 1;
        bool upper = boundary.CheckFor(side, _grid, _species[0].Stencils.Any(stencil => stencil.Setup.Direction == axis));
        return With(
            (s, setup) =>
                !applies(s) || setup.Direction != axis ? setup
                : upper ? setup with { Upper = boundary }
                : setup with { Lower = boundary }
        );
    }
}
