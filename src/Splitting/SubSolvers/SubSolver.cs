using Splitting.SubSolvers;

namespace Splitting;

/// <summary>
/// How one term is integrated over a sub-step of a splitting. Choose it with <see cref="SplitOperator.WithSubSolver"/>.
/// </summary>
public sealed class SubSolver
{
    private readonly string _name;
    private readonly Func<Term, IFlowSolver> _create;

    internal SubSolver(string name, Func<Term, IFlowSolver> create) => (_name, _create) = (name, create);

    /// <summary>
    /// The default: the term's own flow if it has one, and otherwise <see cref="DormandPrince"/>, changing to
    /// <see cref="Rosenbrock"/> while the term is stiff.
    /// </summary>
    public static SubSolver Automatic { get; } = new(nameof(Automatic), term => new AdaptiveFlow(term, new StiffnessSwitch(term)));

    /// <summary>The explicit Runge–Kutta pair of orders 5 and 4 by Dormand and Prince, for terms that are not stiff.</summary>
    public static SubSolver DormandPrince { get; } =
        new(nameof(DormandPrince), term => new AdaptiveFlow(term, new DormandPrinceScheme(term)));

    /// <summary>RODAS, an L-stable, stiffly accurate Rosenbrock method of order 4, with six linear solves a step.</summary>
    public static SubSolver Rosenbrock { get; } = new(nameof(Rosenbrock), term => new AdaptiveFlow(term, new RosenbrockScheme(term)));

    /// <summary>
    /// RKC, the stabilised explicit method of order 2, for large terms whose eigenvalues lie near the negative real axis.
    /// It solves no equations and estimates the spectral radius itself.
    /// </summary>
    public static SubSolver Rkc2 { get; } = new(nameof(Rkc2), term => new AdaptiveFlow(term, new Rkc2Scheme(term)));

    /// <summary>
    /// The matrix exponential, for a term made by <see cref="SplitOperator.Linear"/> with up to 128 unknowns. It is exact
    /// apart from the forcing, which is integrated to the tolerance.
    /// </summary>
    public static SubSolver Exponential { get; } = new(nameof(Exponential), term => throw Errors.Argument(
        "subSolver", $"SubSolver.Exponential needs a term made by SplitOperator.Linear, not {term.Name}; choose another sub-solver."));

    /// <summary>The sub-solver's name.</summary>
    public override string ToString() => _name;

    /// <summary>The form that works for any term.</summary>
    internal IFlowSolver CreateFlowSolver(Term term) => _create(term);
}
