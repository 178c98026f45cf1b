using Splitting.Pde.Tracing;

namespace Splitting.Pde.Coupling;

/// <summary>What a <see cref="Level"/> computes at each point, as formulas. Each method traces one kernel.</summary>
/// <remarks>
/// The scalars are t, σ, a weight ω, a scale for the right-hand side b, and the diagonal d of −A if that is uniform. The block
/// <c>σ + d − J</c> is factored afresh each time, which costs less than fetching its factors would.
/// </remarks>
internal sealed class LevelFormulas
{
    public const int Point = 1,
        Right = 2,
        Current = 3,
        Diffused = 4,
        Result = 5,
        Diagonal = 6;

    private readonly RateGraph _graph;
    private readonly KernelBuilder _kernel;
    private readonly Expr _t,
        _shift,
        _weight;
    private readonly Expr[] _point,
        _entries,
        _right,
        _diagonal;

    /// <param name="graph">The reaction.</param>
    /// <param name="kernel">The kernel to trace.</param>
    /// <param name="storesEntries">True if the point holds the entries of J that vary, and false if it holds the state.</param>
    /// <param name="isUniform">True if the diagonal is the same at all points.</param>
    public LevelFormulas(RateGraph graph, KernelBuilder kernel, bool storesEntries, bool isUniform)
    {
        (_graph, _kernel, _t, _shift, _weight) = (graph, kernel, kernel.Scalar(), kernel.Scalar(), kernel.Scalar());
        Expr scale = kernel.Scalar();
        _diagonal = isUniform ? kernel.Scalars(graph.Species) : Read(Diagonal);
        _right = Array.ConvertAll(Read(Right), b => scale * b);
        _point = storesEntries ? kernel.Read(Point, graph.VaryingEntries) : Read(Point);
        _entries = storesEntries ? graph.Entries(_point) : graph.Entries(_t, _point);
    }

    /// <summary>The entries of J that vary.</summary>
    public void Entries() => _kernel.Write(Result, _graph.Varying(_entries));

    /// <summary><c>b + F</c> at the state.</summary>
    public void Residual() => _kernel.Write(Result, RightWithRates());

    /// <summary>Keeps b as the current vector, and makes the sweep from 0.</summary>
    public void Start() => Start(_right);

    /// <summary>The same for <c>b + F</c>.</summary>
    public void StartWithRates() => Start(RightWithRates());

    /// <summary>Block Jacobi: <c>(1 − ω) x + ω (σ + d − J)⁻¹ (b + (A + d) x)</c>.</summary>
    public void Sweep()
    {
        (Expr[] x, Expr[] diffused) = (Read(Current), Read(Diffused));
        Expr[] solved = Solve([.. x.Select((value, s) => _right[s] + diffused[s] + _diagonal[s] * value)]);
        _kernel.Write(Result, x.Zip(solved, (old, next) => old + _weight * (next - old)));
    }

    /// <summary><c>b − (σ − J − A) x</c>.</summary>
    public void Defect()
    {
        (Expr[] x, Expr[] diffused) = (Read(Current), Read(Diffused));
        _kernel.Write(
            Result,
            _graph.Product(_entries, x).Select((product, s) => _right[s] - _shift * x[s] + product + diffused[s])
        );
    }

    private void Start(Expr[] right)
    {
        _kernel.Write(Current, right);
        _kernel.Write(Result, Solve(right).Select(x => _weight * x));
    }

    private Expr[] RightWithRates() =>
        [.. _graph.Rates(_t, _point).Zip(Read(Diffused), _right).Select(e => e.First + e.Second + e.Third)];

    private Expr[] Solve(Expr[] b) => new TracedLu(_graph.Shifted(s => _shift + _diagonal[s], _entries)).Solve(b);

    private Expr[] Read(int field) => _kernel.Read(field, _graph.Species);
}
