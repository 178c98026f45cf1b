namespace Splitting.Pde.Tracing;

/// <summary>A traced rate law with its exact derivatives, ready to be written into a tape at any time and state.</summary>
internal sealed class RateGraph
{
    private readonly Formulas _rates;
    private readonly Lazy<Formulas> _jacobian,
        _timeDerivative;

    public RateGraph(Expr[] rates, string argumentName)
    {
        (_rates, Species) = (new Formulas(rates), rates.Length);
        _jacobian = new(() =>
            new Formulas(Enumerable.Range(0, Species).SelectMany(j => Derivatives.Of(_rates, new(SymbolKind.Species, j))))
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

    public Expr[] Rates(Expr t, Expr[] y) => At(_rates, t, y);

    public Expr[] TimeDerivative(Expr t, Expr[] y) => At(_timeDerivative.Value, t, y);

    /// <summary>The entries of <c>shift·I − J</c>.</summary>
    public ComplexExpr[,] ShiftedJacobian(ComplexExpr shift, Expr t, Expr[] y)
    {
        Expr[] columns = At(_jacobian.Value, t, y);
        var matrix = new ComplexExpr[Species, Species];
        for (int k = 0; k < columns.Length; k++)
            matrix[k % Species, k / Species] = (k % Species == k / Species ? shift : default) - columns[k];
        return matrix;
    }

    private Expr[] At(Formulas formulas, Expr t, Expr[] y) =>
        formulas.Substitute(symbol =>
            symbol.Kind switch
            {
                SymbolKind.Species => y[symbol.Index],
                SymbolKind.Time => t,
                _ => Input(Array.IndexOf(Parameters, symbol)),
            }
        );

    public static Expr Input(int slot) => Expr.Of(new Symbol(SymbolKind.Input, slot));

    public static Expr[] Inputs(int first, int count) => [.. Enumerable.Range(first, count).Select(Input)];
}
