namespace Splitting.Pde.Tracing;

/// <summary>A traced rate law with its exact derivatives, ready to be written into a tape at any time and state.</summary>
internal sealed class RateGraph
{
    private readonly Formulas _rates;
    private readonly Lazy<Formulas> _jacobian,
        _timeDerivative;
    private readonly Lazy<(int, int)[]> _pattern;

    public RateGraph(Expr[] rates, string argumentName)
    {
        (_rates, Species) = (new Formulas(rates), rates.Length);
        _jacobian = new(() =>
            new Formulas(Enumerable.Range(0, Species).SelectMany(j => Derivatives.Of(_rates, new(SymbolKind.Species, j))))
        );
        _pattern = new(() =>
            [.. _jacobian.Value.Roots.Index().Where(e => !e.Item.Is(0)).Select(e => (e.Index % Species, e.Index / Species))]
        );
        _timeDerivative = new(() => new Formulas(Derivatives.Of(_rates, new(SymbolKind.Time))));
        DependsOnTime = _rates.Variables.Any(node => node.Symbol.Kind == SymbolKind.Time);
        if (_rates.Variables.Any(node => node.Symbol.Kind == SymbolKind.Species && node.Symbol.Index >= Species))
            throw Errors.Argument(
                argumentName,
                $"{argumentName} uses a species of another rate law; build each law from its own values."
            );

        var given = _rates
            .Variables.Where(node => node.Symbol.Kind is SymbolKind.Position or SymbolKind.Parameter)
            .GroupBy(node => node.Symbol);
        Parameters = [.. given.Select(uses => uses.Key)];
        Defaults =
        [
            .. given.Select(uses =>
                uses.Select(node => node.Value).Where(double.IsFinite).Distinct().ToArray() switch
                {
                    [] => double.NaN,
                    [double only] => only,
                    var several => throw Errors.Argument(
                        argumentName,
                        $"Parameter '{uses.Key.Name}' has the defaults {several[0]} and {several[1]}; give it one, or use two names."
                    ),
                }
            ),
        ];
    }

    public int Species { get; }

    public bool DependsOnTime { get; }

    /// <summary>
    /// The named parameters and coordinates that the law reads. They are the first inputs of each of its tapes.
    /// </summary>
    public Symbol[] Parameters { get; }

    /// <summary>NaN where there is none.</summary>
    public double[] Defaults { get; }

    /// <summary>The entries of the Jacobian that are not always zero.</summary>
    public (int Row, int Column)[] Pattern => _pattern.Value;

    public int VaryingEntries => Nodes.Count(node => !node.IsConstant);

    private IEnumerable<Node> Nodes => Pattern.Select(e => _jacobian.Value.Roots[e.Column * Species + e.Row]);

    /// <summary>The values of a law, for its user's code to compute with.</summary>
    public static Expr[] Unknowns(int count) =>
        [.. Enumerable.Range(0, count).Select(s => Expr.Of(new Symbol(SymbolKind.Species, s)))];

    /// <summary>The position is a parameter like the others, unless <paramref name="x"/> is given.</summary>
    public Expr[] Rates(Expr t, Expr[] y, Expr? x = null) => At(_rates, t, y, x);

    public Expr[] TimeDerivative(Expr t, Expr[] y) => At(_timeDerivative.Value, t, y);

    /// <summary>The values of the <see cref="Pattern"/>.</summary>
    public Expr[] Entries(Expr t, Expr[] y)
    {
        Expr[] columns = At(_jacobian.Value, t, y);
        return Array.ConvertAll(Pattern, e => columns[e.Column * Species + e.Row]);
    }

    /// <summary>The values of the <see cref="Pattern"/>, from those that are not constants.</summary>
    public Expr[] Entries(Expr[] varying)
    {
        int next = 0;
        return [.. Nodes.Select(node => node.IsConstant ? node.Value : varying[next++])];
    }

    /// <summary>Those of the entries that are not constants.</summary>
    public IEnumerable<Expr> Varying(Expr[] entries) => entries.Zip(Nodes).Where(e => !e.Second.IsConstant).Select(e => e.First);

    /// <summary><c>J·x</c>, for the J with these entries.</summary>
    public Expr[] Product(Expr[] entries, Expr[] x)
    {
        var product = new Expr[Species];
        foreach (((int row, int column), Expr entry) in Pattern.Zip(entries))
            product[row] += entry * x[column];
        return product;
    }

    /// <summary>The entries of <c>shift·I − J</c>.</summary>
    public ComplexExpr[,] ShiftedJacobian(ComplexExpr shift, Expr t, Expr[] y) => Shifted(_ => shift, Entries(t, y));

    /// <summary>A diagonal matrix less the J with these entries.</summary>
    public ComplexExpr[,] Shifted(Func<int, ComplexExpr> diagonal, IEnumerable<Expr> entries)
    {
        var matrix = new ComplexExpr[Species, Species];
        for (int s = 0; s < Species; s++)
            matrix[s, s] = diagonal(s);
        foreach (((int row, int column), Expr entry) in Pattern.Zip(entries))
            matrix[row, column] -= entry;
        return matrix;
    }

    /// <summary>Where a named parameter is among the <see cref="Parameters"/>.</summary>
    public static int IndexOf(Symbol[] parameters, string name)
    {
        if (Array.IndexOf(parameters, Symbol.Parameter(name)) is >= 0 and int index)
            return index;
        string[] known = [.. parameters.Where(symbol => symbol.Name is not null).Select(symbol => $"'{symbol.Name}'")];
        string cure = known.Length == 0 ? "declare it with Expr.Parameter" : $"give one of {string.Join(", ", known)}";
        throw Errors.Argument(nameof(name), $"name is '{name}', which the rates do not depend on; {cure}.");
    }

    /// <summary>Checks that every parameter has its values.</summary>
    public CellParameters Bind(double[]?[] values) =>
        new([
            .. values.Select(
                (given, p) =>
                    given
                    ?? throw new InvalidOperationException(
                        $"Parameter '{Parameters[p].Name}' has no value. Use the term that WithParameter returns, or give Expr.Parameter a default."
                    )
            ),
        ]);

    private Expr[] At(Formulas formulas, Expr t, Expr[] y, Expr? x = null) =>
        formulas.Substitute(symbol =>
            symbol.Kind switch
            {
                SymbolKind.Species => y[symbol.Index],
                SymbolKind.Time => t,
                SymbolKind.Position when x is { } position => position,
                _ => Input(Array.IndexOf(Parameters, symbol)),
            }
        );

    public static Expr Input(int slot) => Expr.Of(new Symbol(SymbolKind.Input, slot));

    public static Expr[] Inputs(int first, int count) => [.. Enumerable.Range(first, count).Select(Input)];
}
