using MathNet.Numerics.LinearAlgebra;
using Splitting.Operators;

namespace Splitting;

/// <summary>Makes terms, and copies of terms that are solved in another way. No call changes the term it is given.</summary>
public static class SplitOperator
{
    /// <summary>A term from its right-hand side. If a Jacobian is needed, it is found by differences.</summary>
    public static ISplitOperator Create(int dimension, RightHandSide rhs) => new FunctionOperator(dimension, rhs, jacobian: null);

    /// <summary>A term from its right-hand side and its exact Jacobian.</summary>
    public static ISplitOperator Create(int dimension, RightHandSide rhs, JacobianFunction jacobian)
    {
        ArgumentNullException.ThrowIfNull(jacobian);
        return new FunctionOperator(dimension, rhs, jacobian);
    }

    /// <summary>The term <c>A·y + g(t)</c>. The matrix is copied, and only its non-zero entries are kept.</summary>
    public static ISplitOperator Linear(Matrix<double> matrix, Forcing? forcing = null) => new LinearOperator(matrix, forcing);

    /// <summary>
    /// Several terms as one, which methods solve as a whole. With <see cref="SubSolver.FromMethod(IMethod)"/> its flow is a
    /// splitting of its own.
    /// </summary>
    public static ISplitOperator Sum(params ISplitOperator[] terms) => new SumOperator(TermList.Checked(terms));

    /// <summary>Marks a term as not stiff: methods that split never solve an equation for it.</summary>
    public static ISplitOperator AsExplicit(this ISplitOperator term) => ConfiguredOperator.Of(term) with { IsExplicit = true };

    /// <summary>Integrates the term with this sub-solver, even if it implements <see cref="IHasFlow"/>.</summary>
    public static ISplitOperator WithSubSolver(this ISplitOperator term, SubSolver subSolver) =>
        ConfiguredOperator.Of(term) with
        {
            SubSolver = subSolver ?? throw new ArgumentNullException(nameof(subSolver)),
        };

    /// <summary>
    /// Gives the term a cheap approximation, such as differences of lower order, for the flows and filters of
    /// <see cref="DeferredCorrectionSplitting"/>. The result is still that of the term itself. Other methods use the term alone.
    /// </summary>
    public static ISplitOperator WithStandIn(this ISplitOperator term, ISplitOperator standIn)
    {
        ArgumentNullException.ThrowIfNull(standIn);
        return ConfiguredOperator.Of(term) is var configured && standIn.Dimension == term.Dimension
            ? configured with
            {
                StandIn = standIn,
            }
            : throw Errors.Argument(
                nameof(standIn),
                $"standIn has dimension {standIn.Dimension}; give a term of dimension {term.Dimension}."
            );
    }

    /// <summary>
    /// Gives the term its exact <c>∂F/∂t</c>, which the linearised ADI schemes then use in place of a difference.
    /// </summary>
    public static ISplitOperator WithTimeDerivative(this ISplitOperator term, RightHandSide derivative) =>
        ConfiguredOperator.Of(term) with
        {
            TimeDerivative = derivative ?? throw new ArgumentNullException(nameof(derivative)),
        };

    /// <summary>Gives the term its exact solution. A method that adds a source to the term still uses the sub-solver.</summary>
    public static ISplitOperator WithFlow(this ISplitOperator term, ExactFlow flow) =>
        ConfiguredOperator.Of(term) with
        {
            Flow = flow ?? throw new ArgumentNullException(nameof(flow)),
        };

    /// <summary>Gives the term its own solver for <c>y − γ F(t, y) = b</c>, in place of Newton's method.</summary>
    public static ISplitOperator WithImplicitSolve(this ISplitOperator term, ImplicitSolve solve) =>
        ConfiguredOperator.Of(term) with
        {
            ImplicitSolve = solve ?? throw new ArgumentNullException(nameof(solve)),
        };

    /// <summary>Gives the term its own solver for <c>(I − γ F′) x = b</c>, which Newton and Rosenbrock steps then use.</summary>
    public static ISplitOperator WithLinearizedSolve(this ISplitOperator term, LinearizedSolve solve) =>
        ConfiguredOperator.Of(term) with
        {
            LinearizedSolve = solve ?? throw new ArgumentNullException(nameof(solve)),
        };
}
