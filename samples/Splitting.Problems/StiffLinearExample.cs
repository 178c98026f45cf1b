using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Problems;

/// <summary>
/// The examples of Verwer and Sportisse (CWI report MAS-R9830, 1998): <c>w′ = Aw + Bw</c> from w = (1, 1, 1) over [0, 1],
/// where term 0, A, is stiff.
/// </summary>
/// <param name="Name">The paper's name for it.</param>
/// <param name="A">The stiff matrix.</param>
/// <param name="Exact">The solution at t = 1.</param>
/// <param name="StiffDirection">Its dot product with a state is a component that A damps quickly.</param>
public sealed record StiffLinearExample(string Name, Matrix<double> A, double[] Exact, double[] StiffDirection)
{
    private static readonly Matrix<double> B = CreateMatrix.DenseOfRowArrays<double>(
        [-1, 0.5, 0.25],
        [0.1, 0, 0.1],
        [0.2, 0.4, -1]
    );

    /// <summary>
    /// The paper's five schemes, named by the order of the terms in time, with its orders for a stiff component's
    /// relative error.
    /// </summary>
    public static IReadOnlyList<(string Name, IMethod Method, string StiffError)> Schemes { get; } =
    [
        ("AB", new Lie(), "O(hλ)"),
        ("BA", new Lie { StiffTerm = 0 }, "O(1)"),
        ("ABA", new Strang(), "O(1)"),
        ("BAB", new Strang().InOrder(1, 0), "O(hλ)"),
        ("source", new SourceSplitting { StiffTerm = 0 }, "O(h)"),
    ];

    /// <summary>The relative error in the stiff component.</summary>
    public ErrorMeasure StiffError =>
        ErrorMeasures.Relative((w, _) => Math.Abs(System.Numerics.Tensors.TensorPrimitives.Dot(w, StiffDirection)));

    /// <summary>A has the eigenvalues −20000, −3 and 1. The stiff component is along the first one's eigenvector.</summary>
    public static StiffLinearExample One()
    {
        Matrix<double> a = CreateMatrix.DenseOfRowArrays<double>([-1e4, 1e4, 1], [1e4, -1e4, 2], [1, 1, -2]);
        var eigen = a.Transpose().Evd();
        int stiff = eigen.EigenValues.Real().MinimumIndex();
        return new(
            "Example 1",
            a,
            [2.768483688975286, 2.76864514794493, 1.8450784486294638],
            [.. eigen.EigenVectors.Column(stiff)]
        );
    }

    /// <summary>A has eigenvalues near −1e6(1 ± i) and −2. The stiff component is w₁.</summary>
    public static StiffLinearExample Two() =>
        new(
            "Example 2",
            CreateMatrix.DenseOfRowArrays<double>([-1e6, -1e6, 1], [1e6, -1e6, 2], [1, 1, -2]),
            [-2.115969685124858e-8, 8.339373301542559e-8, 0.0497872294293323],
            [1, 0, 0]
        );

    /// <summary>The largest error at t = 1 for each step count.</summary>
    public ConvergenceResult Convergence(IMethod method, params int[] steps) =>
        Study.Convergence(
            new SplitProblem(SplitOperator.Linear(A), SplitOperator.Linear(B)),
            method,
            [1, 1, 1],
            0,
            1,
            steps,
            new() { Reference = Exact }
        );
}
