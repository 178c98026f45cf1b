using System.Collections.Concurrent;
using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;

namespace Splitting.Pde;

/// <summary>Sets each species' rate in one cell as a formula. Rates that are left alone are 0.</summary>
public delegate void RateLaw(Expr t, ReadOnlySpan<Expr> y, Span<Expr> rate);

/// <summary>Computes each species' rate in one cell from plain numbers. Rates that are left alone are 0.</summary>
public delegate void CellRates(double t, int cell, ReadOnlySpan<double> y, Span<double> rate);

/// <summary>
/// The rate law of one cell. It is immutable, and any number of <see cref="Reaction"/> terms and runs may share it.
/// </summary>
public sealed class Kinetics
{
    // Tracing works on the Jacobian as a dense matrix of formulas.
    private const int MostTracedSpecies = 1000;

    private readonly ConcurrentDictionary<(ICellScheme Scheme, CellExtra Extra), CellStep> _steps = [];

    internal Kinetics(int species, RateGraph? graph, CellRates? opaque, string[]? names = null) =>
        (SpeciesCount, Graph, Opaque, Names) = (species, graph, opaque, names);

    /// <summary>The number of species.</summary>
    public int SpeciesCount { get; }

    /// <summary>The traced law. Exactly one of this and <see cref="Opaque"/> is null.</summary>
    internal RateGraph? Graph { get; }

    internal CellRates? Opaque { get; }

    internal string[]? Names { get; }

    internal KernelCache Kernels { get; } = new();

    /// <summary>
    /// Calls <paramref name="rates"/> once, now, and records its arithmetic. Captured variables become constants; use
    /// <see cref="Expr.Parameter(string)"/> for a value that will change.
    /// </summary>
    public static Kinetics Define(int species, RateLaw rates)
    {
        Errors.RequireAtLeast(species, 1, nameof(species));
        if (species > MostTracedSpecies)
            throw Errors.OutOfRange(
                nameof(species),
                $"species is {species}; give at most {MostTracedSpecies}, or use Kinetics.FromDelegate."
            );
        ArgumentNullException.ThrowIfNull(rates);
        var formulas = new Expr[species];
        rates(Expr.Time, RateGraph.Unknowns(species), formulas);
        return new Kinetics(species, new RateGraph(formulas, nameof(rates)), opaque: null);
    }

    /// <summary>
    /// The slower way in, for code that cannot be written on <see cref="Expr"/>, such as a table or a native library. It is
    /// called for one cell at a time from one thread, and differentiated numerically.
    /// </summary>
    public static Kinetics FromDelegate(int species, CellRates rates)
    {
        Errors.RequireAtLeast(species, 1, nameof(species));
        ArgumentNullException.ThrowIfNull(rates);
        return new Kinetics(species, graph: null, rates);
    }

    internal CellStep Step(ICellScheme scheme, CellExtra extra) =>
        _steps.GetOrAdd((scheme, extra), key => new CellStep(Graph!, key.Scheme, key.Extra));
}
