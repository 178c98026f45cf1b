using Splitting.Operators;
using Splitting.Pde.Transport;

namespace Splitting.Pde;

/// <summary>How <see cref="Advection"/> finds the value that crosses the face between two points.</summary>
public enum AdvectionScheme
{
    /// <summary>Upwind-biased, of order 3 for a constant velocity on even points. It wiggles a little at fronts.</summary>
    ThirdOrder,

    /// <summary>The mean of the two, of order 2. It does not damp, and wiggles unless diffusion smooths the solution.</summary>
    Central,

    /// <summary>The upwind value, of order 1. It keeps values non-negative, and smears them.</summary>
    Upwind,

    /// <summary>
    /// <see cref="ThirdOrder"/> with Koren's limiter, which keeps values non-negative. It is not linear or smooth, so mark
    /// the term explicit.
    /// </summary>
    Limited,
}

/// <summary>
/// The term <c>−∇·(v u)</c> for each species, in flux form, so that it conserves what <see cref="Diffusion"/>
/// conserves.
/// </summary>
/// <remarks>
/// By default an end that is a point is a closed wall. At an end that is not, 0 flows in, and whatever arrives flows out.
/// </remarks>
public sealed class Advection : GridTerm
{
    private readonly AdvectionRule[] _rules;
    private readonly int _species;

    /// <summary>Advection with one component of the velocity for each axis, sampled midway between points.</summary>
    public Advection(
        CartesianGrid grid,
        IEnumerable<Coefficient> velocity,
        AdvectionScheme scheme = AdvectionScheme.ThirdOrder,
        int species = 1
    )
        : this(RulesFor(grid, velocity, scheme), species) { }

    private Advection(AdvectionRule[] rules, int species)
        : base(
            rules[0].Grid,
            rules.Length == 1 ? TermFor(rules[0], species) : new SumOperator([.. rules.Select(rule => TermFor(rule, species))])
        ) => (_rules, _species) = (rules, species);

    private protected override IEnumerable<HeldEnd> HeldEnds =>
        _rules.SelectMany(rule =>
            Enumerable
                .Range(0, _species)
                .SelectMany(s =>
                    OpenEnds.Held(nameof(Advection), rule.Grid, rule.Direction, s, [rule.Lower, rule.Upper], rule.IsInflow)
                )
        );

    /// <summary>
    /// A copy with this condition on one side. Dirichlet data give the values at the end and at a ghost point beyond it. At an
    /// end that is a point, give a flux, or <see cref="Boundary.OneSided"/> to let the flow carry the end's value across.
    /// </summary>
    public Advection WithBoundary(GridSide side, Boundary boundary)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        if (boundary == Boundary.ZeroCurvature || double.IsFinite(boundary.Transfer))
            throw Errors.Argument(
                nameof(boundary),
                $"boundary is Robin or ZeroCurvature, which advection has no use for; give Dirichlet, Flux or OneSided."
            );
        AdvectionRule chosen = RuleAt(side);
        return new([.. _rules.Select(rule => rule == chosen ? (AdvectionRule)rule.With(side, boundary) : rule)], _species);
    }

    /// <summary>
    /// A copy with these data on one side for one species. All species have the same kind of condition there: on a side that had none,
    /// the others get this kind with the value 0.
    /// </summary>
    public Advection WithBoundary(GridSide side, int species, Boundary boundary) =>
        WithBoundary(side, RuleAt(side).ForOneSpecies(side, species, _species, boundary));

    /// <summary>
    /// One term for each axis, x first, whose sum is this term. Unless limited, each solves along its grid lines
    /// directly.
    /// </summary>
    public IReadOnlyList<ISplitOperator> ByAxis() => [.. _rules.Select(rule => new Advection([rule], _species))];

    private AdvectionRule RuleAt(GridSide side) => _rules.FirstOrDefault(rule => rule.Direction == (int)side >> 1) ?? _rules[0];

    private static IStructuredOperator TermFor(AdvectionRule rule, int species) =>
        rule.Scheme == AdvectionScheme.Limited ? new LimitedAdvection(rule, species) : new BandedTerm(rule, species);

    private static AdvectionRule[] RulesFor(CartesianGrid grid, IEnumerable<Coefficient> velocity, AdvectionScheme scheme)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentNullException.ThrowIfNull(velocity);
        if (!Enum.IsDefined(scheme))
            throw Errors.OutOfRange(nameof(scheme), $"scheme is {scheme}; give one of its named values.");
        Coefficient[] components = [.. velocity];
        Errors.RequireLength(
            components.Length,
            grid.Axes.Count,
            nameof(velocity),
            ", one for each axis, which all species share"
        );
        return [.. components.Select((component, axis) => new AdvectionRule(grid, axis, component, scheme))];
    }
}
