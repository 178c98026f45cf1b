using MathNet.Numerics.LinearAlgebra;
using Splitting.LinearAlgebra;
using Splitting.Operators;

namespace Splitting;

/// <summary>Makes terms, and copies of terms that are solved in another way. No call changes the term it is given.</summary>
public static class SplitOperator
{
    private const int MostDeclaredEntries = 200_000_000;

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

    /// <summary>
    /// The term <c>M⁻¹G</c> for an equation <c>M y′ = G</c>, where M is constant. M is factored now and never inverted, and the
    /// term's solves factor <c>M − γG′</c>. Only its non-zero entries are kept, so it may be dense, banded or sparse.
    /// </summary>
    /// <exception cref="ArgumentException">M is singular.</exception>
    public static ISplitOperator WithMass(this ISplitOperator term, Matrix<double> mass) =>
        MassOperator.Around(term, Mass(mass, ConfiguredOperator.Of(term).Dimension));

    /// <summary>
    /// Declares that rate i depends only on the components from <c>i − lower</c> to <c>i + upper</c>. A Jacobian by differences
    /// then takes <c>2(lower + upper) + 5</c> evaluations, and the pattern is not searched for.
    /// </summary>
    /// <remarks>Each Jacobian is checked, and entries that the declaration left out are added.</remarks>
    public static ISplitOperator WithBandwidth(this ISplitOperator term, int lower, int upper)
    {
        Errors.RequireAtLeast(lower, 0, nameof(lower));
        Errors.RequireAtLeast(upper, 0, nameof(upper));
        int n = ConfiguredOperator.Of(term).Dimension;
        (lower, upper) = (Math.Min(lower, n - 1), Math.Min(upper, n - 1));
        if (n * (1L + lower + upper) > MostDeclaredEntries)
            throw Errors.OutOfRange(
                nameof(upper),
                $"lower is {lower} and upper is {upper}, which makes over {MostDeclaredEntries} entries; give a narrower band, or use WithSparsity."
            );
        return term.WithSparsity(
            from row in Enumerable.Range(0, n)
            from column in Enumerable.Range(row - lower, 1 + lower + upper)
            where column >= 0 && column < n
            select (row, column)
        );
    }

    /// <summary>Declares the entries of the Jacobian that may differ from zero. The diagonal is always included.</summary>
    /// <inheritdoc cref="WithBandwidth" path="/remarks"/>
    public static ISplitOperator WithSparsity(this ISplitOperator term, IEnumerable<(int Row, int Column)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        ConfiguredOperator given = ConfiguredOperator.Of(term);
        int n = given.Dimension;
        SparseRows pattern = SparseRows.WithPattern(n, entries.Select(Checked));
        return given.Inner is MassOperator mass
            ? given with
            {
                Inner = mass with { Load = mass.Load with { Sparsity = pattern } },
            }
            : given with
            {
                Sparsity = pattern,
            };

        (int, int) Checked((int Row, int Column) entry) =>
            (uint)entry.Row < n && (uint)entry.Column < n
                ? entry
                : throw Errors.OutOfRange(nameof(entries), $"entries holds {entry}; give rows and columns from 0 to {n - 1}.");
    }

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

    internal static MassMatrix Mass(Matrix<double> mass, int dimension) =>
        SparseRows.Of(mass, nameof(mass)) is var rows && rows.Dimension == dimension
            ? new MassMatrix(rows, nameof(mass))
            : throw Errors.Argument(
                nameof(mass),
                $"mass is {rows.Dimension} × {rows.Dimension}; give one of {dimension} × {dimension}."
            );
}
