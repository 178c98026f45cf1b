using Splitting.Pde.Tracing;

namespace Splitting.Pde.FiniteElements;

/// <summary>
/// What one element adds to the weak form of its two nodes, as formulas. An element's values and loads are all species at its
/// lower node, and then all at its upper one.
/// </summary>
/// <remarks>A kernel has the scalar t, and the fields: lower values, upper values, geometry, results.</remarks>
internal sealed class ElementFormulas
{
    private readonly Formulas _loads;
    private readonly Expr[] _values;

    public ElementFormulas(ElementSetup setup, KernelBuilder kernel)
    {
        (int n, Expr t) = (setup.Species, kernel.Scalar());
        (Expr[] lower, Expr[] upper, Expr[] geometry) = (kernel.Read(1, n), kernel.Read(2, n), kernel.Read(3, 2));
        (Expr start, Expr length) = (geometry[0], geometry[1]);
        Expr[] slopes = [.. upper.Zip(lower, (b, a) => (b - a) * (1 / length))];

        // Each rule has equal weights: two Gauss points, or the midpoint for the flux and the nodes for the source.
        double[] gauss = [0.5 - Math.Sqrt(3) / 6, 0.5 + Math.Sqrt(3) / 6];
        (double[] forFlux, double[] forSource) = setup.IsLumped ? ([0.5], [0, 1]) : (gauss, gauss);
        Dictionary<double, Expr[]> laws = forFlux.Union(forSource).ToDictionary(xi => xi, LawAt);
        var loads = new Expr[2 * n];
        for (int s = 0; s < n; s++)
        {
            Expr flux = Mean(forFlux, xi => laws[xi][s]);
            loads[s] = length * Mean(forSource, xi => (1 - xi) * laws[xi][n + s]) + flux;
            loads[n + s] = length * Mean(forSource, xi => xi * laws[xi][n + s]) - flux;
        }

        (_loads, _values) = (new Formulas(loads), [.. lower, .. upper]);

        Expr[] LawAt(double xi) =>
            setup.Graph.Rates(t, [.. lower.Zip(upper, (a, b) => (1 - xi) * a + xi * b), .. slopes], x: start + xi * length);
    }

    public IEnumerable<Expr> Loads => _loads.Roots.Select(root => new Expr(root));

    /// <summary>The derivatives of the loads by the values that are not always zero.</summary>
    public IEnumerable<(int Load, int Value, Expr Entry)> Jacobian() =>
        _values
            .SelectMany((value, j) => Derivatives.Of(_loads, value.Node.Symbol).Select((entry, i) => (i, j, entry)))
            .Where(found => !found.entry.IsZero);

    private static Expr Mean(double[] points, Func<double, Expr> f) =>
        points.Select(f).Aggregate((a, b) => a + b) / points.Length;
}
