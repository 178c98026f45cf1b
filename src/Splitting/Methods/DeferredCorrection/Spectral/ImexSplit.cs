using Splitting.Operators;

namespace Splitting.Methods;

/// <summary>
/// The terms as groups to solve for and one group to evaluate. Each node has solvers of its own, since each has its own γ
/// and so its own factorisation.
/// </summary>
internal sealed class ImexSplit
{
    private readonly IImplicitSolver[][] _solvers;

    public ImexSplit(StepperContext context, SpectralDeferredCorrection method, IReadOnlyList<int>? explicitTerms = null)
    {
        // Sweeps that run until they converge will improve a rough solve anyway. GMRES needs each sweep to be the same map.
        double reduction = method
            is { Corrections: null, GmresDepth: 0, SolveTermsSeparately: false, Sweep: not SdcSweep.NeighboringProblem }
            ? 0.1
            : 0;
        Term[] mild = [.. context.Terms.Where((term, j) => explicitTerms?.Contains(j) ?? term.IsExplicit)],
            stiff = [.. context.Terms.Except(mild)];
        Stiff = method.SolveTermsSeparately || stiff.Length == 0 ? stiff : [CombinedTerms.Of(stiff)];
        Explicit = mild.Length == 0 ? null : CombinedTerms.Of(mild);
        _solvers =
        [
            .. Enumerable
                .Range(0, method.Quadrature.Count)
                .Select(_ => Array.ConvertAll(Stiff, term => term.CreateImplicitSolver(reduction))),
        ];
    }

    public Term[] Stiff { get; }

    public Term? Explicit { get; }

    /// <summary>The stiff groups, and then the explicit one if there is one.</summary>
    public Term[] Groups => Explicit is null ? Stiff : [.. Stiff, Explicit];

    public IImplicitSolver Solver(int node, int group) => _solvers[node][group];

    /// <summary>
    /// Backward Euler for each stiff group in turn. <paramref name="b"/> is overwritten, and <paramref name="y"/> holds
    /// a guess.
    /// </summary>
    public bool TrySolveInTurn(int node, double t, double gamma, Span<double> b, Span<double> y)
    {
        foreach (IImplicitSolver solver in _solvers[node])
        {
            if (!solver.TrySolve(t, gamma, b, y))
                return false;
            y.CopyTo(b);
        }

        b.CopyTo(y);
        return true;
    }

    public void Reset()
    {
        foreach (IImplicitSolver[] solvers in _solvers)
        {
            foreach (IImplicitSolver solver in solvers)
                solver.Reset();
        }
    }
}
