using Splitting.Pde.Tracing;

namespace Splitting.Pde;

/// <summary>
/// Builds <see cref="Kinetics"/> from elementary reactions, each at its rate constant times its reactants'
/// concentrations.
/// </summary>
public sealed class MassAction
{
    private readonly string[] _species;
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly Expr[] _rates;

    /// <summary>Starts a mechanism. The order of the names is the order of the species in a state.</summary>
    public MassAction(params string[] species)
    {
        ArgumentNullException.ThrowIfNull(species);
        if (species.Length == 0)
            throw Errors.Argument(nameof(species), $"species is empty; give at least one name.");
        foreach (string name in species)
        {
            if (string.IsNullOrWhiteSpace(name) || !_indices.TryAdd(name, _indices.Count))
                throw Errors.Argument(
                    nameof(species),
                    $"species[{_indices.Count}] is '{name}'; give names that are distinct and not blank."
                );
        }

        (_species, _rates) = ([.. species], new Expr[species.Length]);
    }

    /// <summary>A species' place in a state.</summary>
    public int IndexOf(string species) => Find(species, nameof(species));

    /// <summary>A species' concentration, for a rate constant that depends on it, as with a third body or an enzyme.</summary>
    public Expr Concentration(string species) => Expr.Of(new Symbol(SymbolKind.Species, IndexOf(species)));

    /// <summary>Adds a one-way reaction, and returns this builder.</summary>
    /// <param name="reactants">What it consumes, a name once for each molecule. Empty for a source.</param>
    /// <param name="products">What it makes, likewise. Empty for a sink.</param>
    /// <param name="rateConstant">A number, or a formula in time, position, parameters and concentrations.</param>
    public MassAction Add(IEnumerable<string> reactants, IEnumerable<string> products, Expr rateConstant)
    {
        ArgumentNullException.ThrowIfNull(products);
        return AddWithYields(reactants, products.Select(name => (name, 1.0)), rateConstant);
    }

    /// <summary>Adds a one-way reaction whose products come in any amounts, as in a lumped mechanism.</summary>
    /// <inheritdoc cref="Add"/>
    public MassAction AddWithYields(
        IEnumerable<string> reactants,
        IEnumerable<(string Species, double Yield)> products,
        Expr rateConstant
    )
    {
        ArgumentNullException.ThrowIfNull(reactants);
        ArgumentNullException.ThrowIfNull(products);
        if (rateConstant.Node is { IsConstant: true, Value: double k } && !(k >= 0 && double.IsFinite(k)))
            throw Errors.OutOfRange(nameof(rateConstant), $"rateConstant is {k}; give a finite value of 0 or more.");

        var change = new double[_species.Length];
        Expr encounters = 1;
        foreach (string name in reactants)
        {
            change[Find(name, nameof(reactants))]--;
            encounters *= Concentration(name);
        }

        foreach ((string name, double yield) in products)
        {
            if (!double.IsFinite(yield))
                throw Errors.OutOfRange(nameof(products), $"The yield of '{name}' is {yield}; give a finite number.");
            change[Find(name, nameof(products))] += yield;
        }

        Expr rate = rateConstant * encounters;
        for (int s = 0; s < change.Length; s++)
            _rates[s] += change[s] * rate;
        return this;
    }

    /// <summary>The kinetics of the reactions added so far. Later additions do not change it.</summary>
    public Kinetics Build() => new(_species.Length, new RateGraph(_rates, "rateConstant"), opaque: null, _species);

    private int Find(string name, string argument) =>
        name is not null && _indices.TryGetValue(name, out int index)
            ? index
            : throw Errors.Argument(
                argument,
                $"{argument} names '{name}', which is not a species; give one of {string.Join(", ", _species)}."
            );
}
