using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>Several of a run's terms as one, for a method that solves them together.</summary>
internal sealed class CombinedTerms(Term[] parts) : IStructuredOperator
{
    private readonly double[] _scratch = new double[parts[0].Context.Dimension];

    public Term[] Parts => parts;

    public IEnumerable<ISplitOperator> Summands => parts.SelectMany(part => part.Summands);

    public int Dimension => _scratch.Length;

    public string Name => "Sum";

    public OperatorTraits Traits =>
        parts.Any(part => part.Is(OperatorTraits.ChangesEachStep)) ? OperatorTraits.ChangesEachStep : 0;

    /// <summary>The parts count their own evaluations, and the first of them is charged with the solves.</summary>
    public static Term Of(Term[] parts)
    {
        if (parts.Length == 1)
            return parts[0];
        SolverContext first = parts[0].Context;

        // A starter and the sweeps that ask for the same sum get the same term, and so share what is learnt of its pattern.
        List<(Term[] Parts, Term Sum)> made = first.Run.Shared(typeof(CombinedTerms), () => new List<(Term[], Term)>());
        if (made.Find(entry => entry.Parts.SequenceEqual(parts)).Sum is { } known)
            return known;
        made.Add(
            (
                parts,
                new RunTerm(
                    new CombinedTerms(parts),
                    new SolverContext(first.Run, first.Tolerances, termIndex: -1, first.Counters)
                )
            )
        );
        return made[^1].Sum;
    }

    public ILinearizedSolver? CreateLinearizedSolver(Term term) => SumSolver.For(Summands, term);

    public IJacobianMatrix CreateJacobianMatrix(Term term) => new SumJacobian(parts.Select(part => part.CreateJacobianMatrix()));

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        parts[0].Evaluate(t, y, dydt);
        for (int j = 1; j < parts.Length; j++)
        {
            parts[j].Evaluate(t, y, _scratch);
            parts[j].Context.Vectors.AddScaled(dydt, 1, _scratch, dydt);
        }
    }
}
