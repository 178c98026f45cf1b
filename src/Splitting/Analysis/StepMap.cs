using MathNet.Numerics.LinearAlgebra;
using Splitting.Kernels;
using Complex = System.Numerics.Complex;

namespace Splitting.Analysis;

/// <summary>A step of size 1 on the test equation, as a linear map of the state and the stepper's history.</summary>
internal sealed class StepMap
{
    // Enough for any starting procedure to have handed over.
    private const int StartingSteps = 12;

    private readonly TestEquationTerm[] _terms;
    private readonly Stepper _stepper;

    public StepMap(IMethod method, int terms, int[] explicitTerms)
    {
        foreach (int index in explicitTerms)
            Errors.RequireIndex(index, terms, nameof(explicitTerms));
        _terms = [.. Enumerable.Range(0, terms).Select(_ => new TestEquationTerm())];
        ISplitOperator[] marked = [.. _terms.Select((term, j) => explicitTerms.Contains(j) ? term.AsExplicit() : term)];
        _stepper = Standalone.Context(marked, 1e-13, 1e-13, Processor.Serial).CreateStepper(method, nameof(method));
    }

    private static Complex Unbounded => double.PositiveInfinity;

    public Complex DominantRoot(Complex[] z)
    {
        for (int j = 0; j < z.Length; j++)
            _terms[j].Z = z[j];
        _stepper.Reset();
        double[] start = new double[2 + _stepper.History.Length];
        if (start.Length == 2)
            return Step([1, 0]) is { } only ? new Complex(only[0], only[1]) : Unbounded;

        // Steps from y = 0 set the history's flags and step sizes, and leave at 0 the part that is linear in y.
        Vector<double>? rest = CreateVector.Dense<double>([0, 0, .. _stepper.History]);
        for (int i = 0; i < StartingSteps && rest is not null; i++)
            rest = Step([.. rest]);
        if (rest is null || Step([.. rest]) is not { } restAfter)
            return Unbounded;

        // Arnoldi's process from y = 1 spans only what y can excite, so no flag or counter passes for a root.
        start[0] = 1;
        List<Vector<double>> basis = [CreateVector.Dense(start)],
            images = [];
        while (images.Count < basis.Count)
        {
            if (Step([.. rest + basis[images.Count]]) is not { } after)
                return Unbounded;
            images.Add(after - restAfter);
            var fresh = images[^1];
            for (int pass = 0; pass < 2; pass++)
                fresh = basis.Aggregate(fresh, (v, unit) => v - v.DotProduct(unit) * unit);
            if (basis.Count < start.Length && fresh.L2Norm() > 1e-11 * images[^1].L2Norm())
                basis.Add(fresh.Normalize(2));
        }

        Matrix<double> q = CreateMatrix.DenseOfColumnVectors(basis);
        return Dominant(q.TransposeThisAndMultiply(CreateMatrix.DenseOfColumnVectors(images)), q);
    }

    // Written in reals, the map has each root and its conjugate. A true root's eigenvector starts (1, −i), the other's (1, i).
    private static Complex Dominant(Matrix<double> projected, Matrix<double> basis)
    {
        var eigen = projected.Evd(Symmetricity.Asymmetric);
        int top = Enumerable
            .Range(0, projected.RowCount)
            .Where(k => eigen.EigenValues[k].Imaginary >= 0)
            .MaxBy(k => eigen.EigenValues[k].Magnitude);
        Complex root = eigen.EigenValues[top];
        if (root.Imaginary == 0)
            return root;
        Matrix<double> vectors = basis.SubMatrix(0, 2, 0, basis.ColumnCount) * eigen.EigenVectors;
        Complex re = new(vectors[0, top], vectors[0, top + 1]),
            im = new(vectors[1, top], vectors[1, top + 1]);
        return (re + Complex.ImaginaryOne * im).Magnitude >= (re - Complex.ImaginaryOne * im).Magnitude
            ? root
            : Complex.Conjugate(root);
    }

    private Vector<double>? Step(double[] before)
    {
        var after = new double[before.Length];
        before.AsSpan(2).CopyTo(_stepper.History);
        bool stepped = _stepper.TryStep(0, 1, before.AsSpan(0, 2), after.AsSpan(0, 2));
        _stepper.History.CopyTo(after.AsSpan(2));
        return stepped && Errors.FirstNotFinite(after) < 0 ? CreateVector.Dense(after) : null;
    }
}
