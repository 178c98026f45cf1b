using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Integration;
using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Operators;

namespace Splitting;

/// <summary>The equation <c>y′ = F₁(t, y) + … + Fₛ(t, y)</c>. It is immutable, so parallel runs may share it.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The two forms of Solve differ in their first argument.")]
public sealed class SplitProblem
{
    /// <summary>A problem from one or more terms of the same dimension. Methods take them in the order listed.</summary>
    public SplitProblem(params ISplitOperator[] terms)
        : this((IEnumerable<ISplitOperator>)terms) { }

    /// <inheritdoc cref="SplitProblem(ISplitOperator[])"/>
    public SplitProblem(IEnumerable<ISplitOperator> terms)
    {
        Terms = Array.AsReadOnly(TermList.Checked(terms));
        (Dimension, Ranks) = (Terms[0].Dimension, TermList.RanksOf(Terms));
    }

    /// <summary>The length of the state.</summary>
    public int Dimension { get; }

    /// <summary>The terms, in the order listed.</summary>
    public IReadOnlyList<ISplitOperator> Terms { get; }

    /// <summary>The processes that each hold a part of the state; null if this one holds it all.</summary>
    internal Ranks? Ranks { get; init; }

    /// <summary>The equation <c>M y′ = F₁ + … + Fₛ</c>: every term with this mass matrix, which is factored once.</summary>
    /// <inheritdoc cref="SplitOperator.WithMass" path="/exception"/>
    public SplitProblem WithMass(Matrix<double> mass)
    {
        MassMatrix shared = SplitOperator.Mass(mass, Dimension);
        return new(Terms.Select(term => MassOperator.Around(term, shared))) { Ranks = Ranks };
    }

    /// <summary>
    /// The same equation as two terms: <paramref name="approximation"/>, which is solved for, and the rest of F, which is
    /// explicit. If the approximation is linear, so is every solve of an implicit–explicit method.
    /// </summary>
    /// <remarks>
    /// It is −P in Hagstrom and Zhou's preconditioned splitting. To be stable it must be at least about as stiff as F.
    /// </remarks>
    public SplitProblem Preconditioned(ISplitOperator approximation)
    {
        ArgumentNullException.ThrowIfNull(approximation);
        if (approximation.Dimension != Dimension)
            throw Errors.Argument(
                nameof(approximation),
                $"approximation has dimension {approximation.Dimension}; give a term of dimension {Dimension}."
            );
        return new(approximation, SplitOperator.Sum([.. Terms, new NegatedOperator(approximation)]).AsExplicit())
        {
            Ranks = Ranks,
        };
    }

    /// <summary>
    /// The same, with the term <c>J̃·y</c> for a cheap approximate Jacobian J̃, taken at the start of each step.
    /// </summary>
    public SplitProblem Preconditioned(JacobianFunction approximateJacobian) =>
        Preconditioned(
            new FrozenJacobian(Dimension, approximateJacobian ?? throw new ArgumentNullException(nameof(approximateJacobian)))
        );

    /// <summary>Integrates from <paramref name="t0"/> to <paramref name="t1"/>, which may be the earlier time.</summary>
    /// <exception cref="ArgumentException">An argument or an option is not valid.</exception>
    /// <exception cref="IntegrationException">The run could not go on.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public Solution Solve(IMethod method, ReadOnlySpan<double> y0, double t0, double t1, SolveOptions? options = null)
    {
        Errors.RequireLength(y0.Length, Dimension, nameof(y0));
        var driver = new Driver(this, method, options ?? new SolveOptions());
        driver.Place(t0, y0, nameof(t0), nameof(y0));
        return driver.Solve(t1);
    }

    /// <summary>Integrates with a method that suits the terms and the options. <see cref="SolveStatistics.Method"/> tells which; a later release may choose a better one.</summary>
    /// <inheritdoc cref="Solve(IMethod, ReadOnlySpan{double}, double, double, SolveOptions?)"/>
    public Solution Solve(ReadOnlySpan<double> y0, double t0, double t1, SolveOptions? options = null) =>
        Solve(MethodChoice.For(this, options ?? new SolveOptions()), y0, t0, t1, options);
}
