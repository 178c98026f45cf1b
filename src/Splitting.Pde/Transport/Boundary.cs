using System.Collections.Immutable;

namespace Splitting.Pde;

/// <summary>
/// A condition on one side of a grid, where n is the outward normal. Its value is a number, a function of position on
/// that side, or a function of time and position. The first two allow faster solvers.
/// </summary>
public sealed class Boundary
{
    private Boundary(double transfer, Func<double, GridPoint, double> value, bool dependsOnTime) =>
        (Transfer, Value, DependsOnTime) = (transfer, value, dependsOnTime);

    /// <summary>Nothing crosses the side. This is the default at an end that is a point.</summary>
    public static Boundary NoFlux { get; } = Flux(0);

    /// <summary>
    /// No condition: the equation holds at the end point, with one-sided differences. It suits an end where the flow
    /// leaves.
    /// </summary>
    public static Boundary OneSided { get; } = Flux(0);

    /// <summary><c>∂²u/∂n² = 0</c> at an end point of an <see cref="AxisTerm"/>, as far from an option's strike.</summary>
    public static Boundary ZeroCurvature { get; } = Flux(0);

    internal bool IsDirichlet => double.IsPositiveInfinity(Transfer);

    /// <summary>True if it gives a value or a flux, rather than a way to take differences.</summary>
    internal bool IsOfValues => this != OneSided && this != ZeroCurvature;

    internal bool HasData => IsOfValues && this != NoFlux;

    /// <summary>Robin's coefficient, which is infinite for Dirichlet data; NaN for a given flux.</summary>
    internal double Transfer { get; }

    internal Func<double, GridPoint, double> Value { get; }

    internal bool DependsOnTime { get; }

    private ImmutableDictionary<int, Boundary> OfSpecies { get; init; } = [];

    /// <summary><c>u = value</c>, at an end that is not a point. Such an end has the value 0 by default.</summary>
    public static Boundary Dirichlet(double value) =>
        value == 0
            ? new(double.PositiveInfinity, (_, _) => 0, dependsOnTime: false) { IsZero = true }
            : Dirichlet(Uniform(value, nameof(value)));

    /// <inheritdoc cref="Dirichlet(double)"/>
    public static Boundary Dirichlet(Func<GridPoint, double> value) => Steady(double.PositiveInfinity, value, nameof(value));

    /// <inheritdoc cref="Dirichlet(double)"/>
    public static Boundary Dirichlet(Func<double, GridPoint, double> value) =>
        Timed(double.PositiveInfinity, value, nameof(value));

    /// <summary><c>D ∂u/∂n = inflow</c>: a positive value adds material, on any side.</summary>
    public static Boundary Flux(double inflow) => Flux(Uniform(inflow, nameof(inflow)));

    /// <inheritdoc cref="Flux(double)"/>
    public static Boundary Flux(Func<GridPoint, double> inflow) => Steady(double.NaN, inflow, nameof(inflow));

    /// <inheritdoc cref="Flux(double)"/>
    public static Boundary Flux(Func<double, GridPoint, double> inflow) => Timed(double.NaN, inflow, nameof(inflow));

    /// <summary><c>D ∂u/∂n = transfer·(ambient − u)</c>: exchange with the surroundings.</summary>
    public static Boundary Robin(double transfer, double ambient) => Robin(transfer, Uniform(ambient, nameof(ambient)));

    /// <inheritdoc cref="Robin(double, double)"/>
    public static Boundary Robin(double transfer, Func<GridPoint, double> ambient) =>
        Steady(Checked(transfer), ambient, nameof(ambient));

    /// <inheritdoc cref="Robin(double, double)"/>
    public static Boundary Robin(double transfer, Func<double, GridPoint, double> ambient) =>
        Timed(Checked(transfer), ambient, nameof(ambient));

    private bool IsZero { get; init; }

    /// <summary>A source term, which is added to rates just as boundary data are.</summary>
    internal static Boundary Source(Coefficient source) => new(double.NaN, source.At, source.DependsOnTime);

    /// <summary>
    /// The condition of a side whose species share one matrix, and so one kind of condition, with this one's data for one of them.
    /// </summary>
    internal Boundary ForOneOf(Boundary? all, int species)
    {
        all ??= IsDirichlet ? Dirichlet(0) : NoFlux;
        if (!Transfer.Equals(all.Transfer) || !IsOfValues || !all.IsOfValues)
            throw Errors.Argument(
                "boundary",
                $"boundary for species {species} is of another kind than that side has, and this term's species may differ in their data alone; first give them all a Dirichlet, Flux or Robin condition like it."
            );
        return new(Transfer, all.Value, DependsOnTime || all.DependsOnTime)
        {
            IsZero = all.IsZero,
            OfSpecies = all.OfSpecies.SetItem(species, this),
        };
    }

    /// <summary>True if this holds the species to a value other than the default.</summary>
    internal bool Holds(int species) => IsDirichlet && !OfSpecies.GetValueOrDefault(species, this).IsZero;

    internal double ValueOf(int species, double t, GridPoint position) =>
        (OfSpecies.IsEmpty ? this : OfSpecies.GetValueOrDefault(species, this)).Value(t, position);

    /// <summary>Checks that this condition can stand on a side of a term, and returns true for an upper side.</summary>
    internal bool CheckFor(GridSide side, CartesianGrid grid, bool termHasAxis)
    {
        (int axis, bool upper) = ((int)side >> 1, ((int)side & 1) == 1);
        if (!termHasAxis)
            throw Errors.OutOfRange(
                nameof(side),
                $"side is {side}, but the term has no such axis; give a side of one of its axes."
            );
        if (grid.Axes[axis].Whole.IsPeriodic)
            throw Errors.Argument(
                nameof(side),
                $"side is {side}, but that axis is periodic and has no ends; use Axis.Uniform or Axis.Interior."
            );
        string cure = $"use Axis.Interior, or the axis's Without{(upper ? "Upper" : "Lower")}End()";
        return !IsDirichlet || !grid.Axes[axis].EndIsPoint(upper)
            ? upper
            : throw Errors.Argument("boundary", $"boundary is Dirichlet, but the end at {side} is an unknown; {cure}.");
    }

    private static double Checked(double transfer) =>
        transfer >= 0 && double.IsFinite(transfer)
            ? transfer
            : throw Errors.OutOfRange(nameof(transfer), $"transfer is {transfer}; give a finite value of 0 or more.");

    private static Func<GridPoint, double> Uniform(double value, string name)
    {
        Errors.RequireFinite(value, name);
        return _ => value;
    }

    private static Boundary Steady(double transfer, Func<GridPoint, double> value, string name) =>
        value is null ? throw new ArgumentNullException(name) : new(transfer, (_, point) => value(point), dependsOnTime: false);

    private static Boundary Timed(double transfer, Func<double, GridPoint, double> value, string name) =>
        new(transfer, value ?? throw new ArgumentNullException(name), dependsOnTime: true);
}
