using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Quadratures;

namespace Splitting;

/// <summary>
/// A Gauss-type rule on [0, 1]. Rules are immutable and cached, so threads may share them. A count includes any end
/// points.
/// </summary>
public sealed class Quadrature
{
    private const int MostNodes = 500;

    private static readonly ConcurrentDictionary<(int Count, bool Left, bool Right), Quadrature> Cache = [];

    private readonly double[] _nodes,
        _weights;
    private readonly LagrangeBasis _basis;
    private readonly Lazy<double[][]> _fromStart,
        _nodeToNode;

    private Quadrature(int count, bool left, bool right)
    {
        (HasStart, HasEnd) = (left, right);
        (double X, double Slope)[] free = JacobiRoots.Of(count - (left ? 1 : 0) - (right ? 1 : 0), right ? 1 : 0, left ? 1 : 0);
        _nodes =
        [
            .. left ? [0.0] : Array.Empty<double>(),
            .. free.Select(root => (1 + root.X) / 2),
            .. right ? [1.0] : Array.Empty<double>(),
        ];
        _basis = new LagrangeBasis(_nodes);
        _weights =
            left || right
                ? Integrals(0, 1)
                : [.. free.Select(root => 1 / ((1 - root.X) * (1 + root.X) * root.Slope * root.Slope))];
        _fromStart = new(() => Array.ConvertAll(_nodes, node => Integrals(0, node)));
        _nodeToNode = new(() => [.. _nodes.Select((node, k) => Integrals(k == 0 ? 0 : _nodes[k - 1], node))]);
    }

    /// <summary>The nodes, ascending.</summary>
    public ReadOnlySpan<double> Nodes => _nodes;

    /// <summary>The weights, which sum to 1.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>The rule is exact for polynomials of lower degree than this.</summary>
    public int Order => 2 * Count - (HasStart ? 1 : 0) - (HasEnd ? 1 : 0);

    internal int Count => _nodes.Length;

    /// <summary>True if 0 is a node.</summary>
    internal bool HasStart { get; }

    /// <summary>True if 1 is a node.</summary>
    internal bool HasEnd { get; }

    /// <summary>The rows of <see cref="IntegrationMatrix"/>, which must not be changed.</summary>
    internal double[][] FromStart => _fromStart.Value;

    internal double[][] NodeToNode => _nodeToNode.Value;

    /// <summary>Neither end is a node. The order is <c>2·count</c>.</summary>
    public static Quadrature GaussLegendre(int count) => Get(count, left: false, right: false);

    /// <summary>1 is a node. The order is <c>2·count − 1</c>.</summary>
    public static Quadrature RadauRight(int count) => Get(count, left: false, right: true);

    /// <summary>0 is a node. The order is <c>2·count − 1</c>.</summary>
    public static Quadrature RadauLeft(int count) => Get(count, left: true, right: false);

    /// <summary>Both ends are nodes. The order is <c>2·count − 2</c>.</summary>
    public static Quadrature Lobatto(int count) => Get(count, left: true, right: true);

    /// <summary>A new matrix whose row k integrates the polynomial through values at the nodes from 0 to node k.</summary>
    public Matrix<double> IntegrationMatrix() => CreateMatrix.DenseOfRowArrays(FromStart);

    /// <summary>A new matrix whose row k integrates that polynomial from the node before, or from 0, to node k.</summary>
    public Matrix<double> NodeToNodeMatrix() => CreateMatrix.DenseOfRowArrays(NodeToNode);

    /// <summary>The polynomial through <paramref name="values"/> at the nodes, evaluated at <paramref name="x"/>.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double x)
    {
        Errors.RequireLength(values.Length, Count, nameof(values));
        Errors.RequireFinite(x, nameof(x));
        Span<double> basis = stackalloc double[Count];
        _basis.Evaluate(x, basis);
        double sum = 0;
        for (int j = 0; j < Count; j++)
            sum += basis[j] * values[j];
        return sum;
    }

    /// <summary>
    /// The nodes and weights for an integral from <paramref name="from"/> to <paramref name="to"/>, in new arrays.
    /// </summary>
    public (double[] Nodes, double[] Weights) MapTo(double from, double to)
    {
        Errors.RequireFinite(from, nameof(from));
        Errors.RequireFinite(to, nameof(to));
        return (Array.ConvertAll(_nodes, c => double.Lerp(from, to, c)), Array.ConvertAll(_weights, w => w * (to - from)));
    }

    /// <summary>The call that makes this rule.</summary>
    public override string ToString() =>
        $"{(HasStart ? HasEnd ? nameof(Lobatto) : nameof(RadauLeft) : HasEnd ? nameof(RadauRight) : nameof(GaussLegendre))}({Count})";

    /// <summary>The distance to node <paramref name="k"/> from the one before, or from 0.</summary>
    internal double Gap(int k) => _nodes[k] - (k == 0 ? 0 : _nodes[k - 1]);

    internal Quadrature WithCount(int count) => Get(count, HasStart, HasEnd);

    internal void Basis(double x, Span<double> values) => _basis.Evaluate(x, values);

    /// <summary>Integrates each Lagrange polynomial by a Gauss rule. Monomials would lose every digit by 27 nodes.</summary>
    internal void IntegrateBasis(double from, double to, Span<double> integrals)
    {
        Quadrature gauss = GaussLegendre((Count + 1) / 2);
        Span<double> values = stackalloc double[Count];
        integrals.Clear();
        for (int i = 0; i < gauss.Count; i++)
        {
            _basis.Evaluate(from + (to - from) * gauss._nodes[i], values);
            for (int j = 0; j < Count; j++)
                integrals[j] += (to - from) * gauss._weights[i] * values[j];
        }
    }

    private static Quadrature Get(int count, bool left, bool right)
    {
        Errors.RequireAtLeast(count, left && right ? 2 : 1, nameof(count));
        if (count > MostNodes)
            throw Errors.OutOfRange(nameof(count), $"count is {count}; give at most {MostNodes}, or divide the interval.");
        return Cache.GetOrAdd((count, left, right), static key => new Quadrature(key.Count, key.Left, key.Right));
    }

    private double[] Integrals(double from, double to)
    {
        var integrals = new double[Count];
        IntegrateBasis(from, to, integrals);
        return integrals;
    }
}
