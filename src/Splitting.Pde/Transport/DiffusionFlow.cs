using Splitting.Persistence;

namespace Splitting.Pde.Transport;

/// <summary>
/// Chooses how to integrate diffusion. The explicit methods cost more the longer the step, and the implicit one does
/// not.
/// </summary>
internal sealed class DiffusionFlow : IFlowSolver
{
    private readonly IFlowSolver? _explicit;
    private readonly double _longStep;
    private readonly Deferred<IFlowSolver> _implicit;

    public DiffusionFlow(SpeciesDiffusion[] species, Term term)
    {
        bool oneAxis = species[0].Stencils.Length == 1;

        // Line solves are direct, but a solve for several axes iterates and so pays much later.
        _longStep = (oneAxis ? 1e4 : 2e6) / species.Max(s => s.Radius);
        _implicit = term.Context.Run.Defer(() => SubSolver.Rosenbrock.CreateFlowSolver(term));
        if (oneAxis)
            _ = _implicit.Value;

        // Moving boundary data cost the fourth-order method much of its order, so it pays only at tight tolerances.
        SubSolver stabilized = term.Context.Tolerances.LeastRelative < 5e-9 ? SubSolver.Rock4 : SubSolver.Rkc2;
        _explicit =
            term.Is(OperatorTraits.Autonomous) ? new ChebyshevFlow(species, term)
            : oneAxis ? null
            : stabilized.CreateFlowSolver(term);
    }

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source) =>
        (_explicit is not null && h <= _longStep ? _explicit : _implicit.Value).TryAdvance(t, h, y, source);

    public void Reset()
    {
        _explicit?.Reset();
        _implicit.Made?.Reset();
    }
}
