using Splitting.Pde.Tracing;

namespace Splitting.Pde.Coupling;

/// <summary>
/// Block elimination of <c>(σ + dᵢ − Jᵢ) xᵢ − lᵢ xᵢ₋₁ − uᵢ xᵢ₊₁ = bᵢ</c> along a piece of a line, one point to a block of the kernel. With X
/// the unknown just before the piece it gives <c>xᵢ = zᵢ + Qᵢ xᵢ₊₁ + Wᵢ X</c>, and for the first point <c>x₀ = f + K X + Hᵢ xᵢ₊₁</c>.
/// </summary>
/// <remarks>
/// A point's factors are its inverse pivot P, then W and H, each row by row; Q is <c>P·u</c>. Its coefficients are l, d and u for each
/// species, and then the u of the point before.
/// </remarks>
internal static class LineFormulas
{
    public const int CoefficientKinds = 4,
        Lower = 0,
        Diagonal = 1,
        Upper = 2,
        UpperBefore = 3;
    public const int FactorKinds = 3,
        P = 0,
        W = 1,
        H = 2;

    // W and H decay along a piece. Adding this and taking it away makes them 0 before they become subnormal, which is slow.
    private const double Flush = 1e-100;

    /// <summary>Scalars t and σ. Fields: parameters, state, coefficients, the factors before, the factors, K.</summary>
    public static int[] Factor(RateGraph graph, KernelBuilder k)
    {
        (int n, Expr t, Expr shift) = (graph.Species, k.Scalar(), k.Scalar());
        (Expr[] lower, Expr[] diagonal, Expr[] upper, Expr[] before) = (
            Vector(k, 2, n, Lower),
            Vector(k, 2, n, Diagonal),
            Vector(k, 2, n, Upper),
            Vector(k, 2, n, UpperBefore)
        );
        (Expr[] oldP, Expr[] oldW, Expr[] oldH) = (Matrix(k, 3, n, P), Matrix(k, 3, n, W), Matrix(k, 3, n, H));
        ComplexExpr[,] pivot = graph.Shifted(s => shift + diagonal[s], graph.Entries(t, k.Read(1, n)));
        for (int e = 0; e < n * n; e++)
            pivot[e / n, e % n] -= lower[e / n] * before[e % n] * oldP[e];

        var lu = new TracedLu(pivot);
        Expr[][] columns =
        [
            .. Enumerable.Range(0, n).Select(j => lu.Solve([.. Enumerable.Range(0, n).Select(i => (Expr)(i == j ? 1 : 0))])),
        ];
        Expr[] p = [.. Enumerable.Range(0, n * n).Select(e => columns[e % n][e / n])];
        Expr[] w = Times(p, [.. oldW.Select((entry, e) => lower[e / n] * entry)], n);
        Expr[] h = [.. Times(oldH, p, n).Select((entry, e) => entry * upper[e % n])];
        k.Write(4, [.. p, .. w.Concat(h).Select(entry => entry + Flush - Flush)]);
        k.Write(5, Times(oldH, w, n, plus: Matrix(k, 5, n, 0)));
        return [1, 1, CoefficientKinds * n, FactorKinds * n * n, FactorKinds * n * n, 0];
    }

    /// <summary>The scalar is a scale for b. Fields: none, b and then z, coefficients, the factors before, the factors, f, the z before.</summary>
    public static int[] Forward(RateGraph graph, KernelBuilder k)
    {
        (int n, Expr scale) = (graph.Species, k.Scalar());
        Expr[] sum =
        [
            .. k.Read(1, n).Zip(Vector(k, 2, n, Lower), k.Read(6, n)).Select(e => scale * e.First + e.Second * e.Third),
        ];
        Expr[] z = Times(Matrix(k, 4, n, P), sum, n);
        k.Write(1, z);
        k.Write(5, Times(Matrix(k, 3, n, H), z, n, plus: k.Read(5, n)));
        return [1, 1, CoefficientKinds * n, FactorKinds * n * n, FactorKinds * n * n, 0];
    }

    /// <summary>Fields: none, z and then x, coefficients, the factors, X, the x after.</summary>
    public static int[] Backward(RateGraph graph, KernelBuilder k)
    {
        int n = graph.Species;
        Expr[] known = Times(Matrix(k, 3, n, W), k.Read(4, n), n, plus: k.Read(1, n));
        k.Write(1, Times(Matrix(k, 3, n, P), [.. Vector(k, 2, n, Upper).Zip(k.Read(5, n), (u, x) => u * x)], n, plus: known));
        return [1, -1, -CoefficientKinds * n, -FactorKinds * n * n, 0, -1];
    }

    private static Expr[] Vector(KernelBuilder k, int field, int n, int kind) => k.Read(field, n, kind * n);

    private static Expr[] Matrix(KernelBuilder k, int field, int n, int kind) => k.Read(field, n * n, kind * n * n);

    /// <summary>A square matrix times a matrix or a vector.</summary>
    private static Expr[] Times(Expr[] a, Expr[] b, int n, Expr[]? plus = null) =>
        [
            .. b.Select(
                (_, e) =>
                    Enumerable
                        .Range(0, n)
                        .Aggregate(plus?[e] ?? 0, (sum, j) =>
                            sum + a[e / (b.Length / n) * n + j] * b[j * (b.Length / n) + e % (b.Length / n)]
                        )
            ),
        ];
}
