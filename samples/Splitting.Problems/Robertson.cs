using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>Robertson's autocatalytic reaction, whose time scales span fifteen decades.</summary>
public static class Robertson
{
    /// <summary>To t = 1e11, with the solution of the Test Set for IVP Solvers (Mazzia and others, Bari).</summary>
    public static ReferenceProblem Standard()
    {
        Kinetics kinetics = new MassAction("A", "B", "C")
            .Add(["A"], ["B"], 0.04)
            .Add(["B", "B"], ["B", "C"], 3e7)
            .Add(["B", "C"], ["A", "C"], 1e4)
            .Build();
        return new(
            "robertson",
            new SplitProblem(new Reaction(cells: 1, kinetics)),
            Species: 3,
            [1, 0, 0],
            End: 1e11,
            [0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050]
        );
    }
}
