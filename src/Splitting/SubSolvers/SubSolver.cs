using Splitting.SubSolvers;

namespace Splitting;

/// <summary>
/// How one term is integrated over a sub-step of a splitting. Choose it with <see cref="SplitOperator.WithSubSolver"/>.
/// </summary>
public sealed partial class SubSolver
{
    private readonly string _name;
    private readonly Func<Term, IFlowSolver> _create;
    private readonly Func<Term, int?>? _fixedOrder;

    internal SubSolver(string name, Func<Term, IFlowSolver> create, Func<Term, int?>? fixedOrder = null) =>
        (_name, _create, _fixedOrder) = (name, create, fixedOrder);

    /// <summary>
    /// The default: the term's own flow if it has one, and otherwise <see cref="DormandPrince"/>, changing to
    /// <see cref="Rosenbrock"/> while the term is stiff.
    /// </summary>
    public static SubSolver Automatic { get; } =
        new(nameof(Automatic), term => new AdaptiveFlow(term, new StiffnessSwitch(term)));

    /// <summary>The explicit Runge–Kutta pair of orders 5 and 4 by Dormand and Prince, for terms that are not stiff.</summary>
    public static SubSolver DormandPrince { get; } =
        new(nameof(DormandPrince), term => new AdaptiveFlow(term, new DormandPrinceScheme(term)));

    /// <summary>RODAS, an L-stable, stiffly accurate Rosenbrock method of order 4, with six linear solves a step.</summary>
    public static SubSolver Rosenbrock { get; } =
        new(nameof(Rosenbrock), term => new AdaptiveFlow(term, new RosenbrockScheme(term, Rodas.Fourth)));

    /// <summary>Steinebach's Rodas5P: the same kind of method at order 5, with eight solves. It is cheaper at tight tolerances.</summary>
    public static SubSolver Rosenbrock5 { get; } =
        new(nameof(Rosenbrock5), term => new AdaptiveFlow(term, new RosenbrockScheme(term, Rodas.Fifth)));

    /// <summary>Radau IIA of order 5: L-stable and stiffly accurate, and the most robust choice for a very stiff term.</summary>
    public static SubSolver Radau5 { get; } = new(nameof(Radau5), term => new AdaptiveFlow(term, new RadauScheme(term)));

    /// <summary>
    /// A stabilised explicit method of order 4, of the ROCK4 type. It suits the same terms as <see cref="Rkc2"/>, and is
    /// the cheaper of the two at tight tolerances.
    /// </summary>
    public static SubSolver Rock4 { get; } = new(nameof(Rock4), term => new AdaptiveFlow(term, new Rock4Scheme(term)));

    /// <summary>
    /// RKC, the stabilised explicit method of order 2, for large terms whose eigenvalues lie near the negative real axis.
    /// It solves no equations and estimates the spectral radius itself.
    /// </summary>
    public static SubSolver Rkc2 { get; } = new(nameof(Rkc2), term => new AdaptiveFlow(term, new Rkc2Scheme(term)));

    /// <summary>
    /// The matrix exponential, for a term made by <see cref="SplitOperator.Linear"/> with up to 128 unknowns. It is exact
    /// apart from the forcing, which is integrated to the tolerance.
    /// </summary>
    public static SubSolver Exponential { get; } =
        new(nameof(Exponential), term =>
            throw Errors.Argument(
                "subSolver",
                $"SubSolver.Exponential needs a term made by SplitOperator.Linear, not {term.Name}; choose another sub-solver."
            )
        );

    /// <summary>
    /// One step of the θ method for the whole sub-step: backward Euler for θ = 1, and the trapezoidal rule for θ = ½. It
    /// is of order 1, or 2 for θ = ½, and its error is left to the outer method's control.
    /// </summary>
    public static SubSolver Theta(double theta) => SingleStep(nameof(Theta), theta, term => new ThetaFlow(term, theta));

    /// <summary>As <see cref="Theta"/>, with one linear solve in place of the implicit equation.</summary>
    public static SubSolver LinearlyImplicit(double theta) =>
        SingleStep(nameof(LinearlyImplicit), theta, term => new LinearlyImplicitFlow(term, theta));

    /// <summary>The sub-solver's name.</summary>
    public override string ToString() => _name;

    /// <summary>The order of a sub-solver that takes fixed steps; null for one that controls its own error.</summary>
    internal int? FixedOrder(Term term) => _fixedOrder?.Invoke(term);

    /// <summary>The form that works for any term.</summary>
    internal IFlowSolver CreateFlowSolver(Term term) => _create(term);

    private static SubSolver SingleStep(string name, double theta, Func<Term, IFlowSolver> create) =>
        theta is >= 0 and <= 1
            ? new(FormattableString.Invariant($"{name}({theta})"), create, fixedOrder: _ => theta == 0.5 ? 2 : 1)
            : throw Errors.OutOfRange(
                nameof(theta),
                $"theta is {theta}; give a value from 0 to 1, and 0.5 or more for a stiff term."
            );
}
