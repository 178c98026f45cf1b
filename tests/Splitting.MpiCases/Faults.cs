namespace Splitting.MpiCases;

/// <summary>Ways for one rank to leave the others waiting.</summary>
internal static class Faults
{
    public static void Cause(MpiWorld world, string fault)
    {
        bool isLast = world.Rank == world.Size - 1;
        CartesianGrid slab = world.Slab(Axis.Uniform(0, 1, 12));
        if (isLast && fault == "outside")
            throw new TimeoutException("The disk is asleep.");
        if (isLast && fault == "leave")
        {
            world.Dispose();
            return;
        }

        if (isLast && fault == "stray")
            world.Sum(1);
        var options = new SolveOptions
        {
            AfterStep = isLast ? (_, _, _) => throw new TimeoutException("The disk is asleep.") : (_, _, _) => { },
        };
        try
        {
            new SplitProblem(new Diffusion(slab, 1)).Solve(new Bdf(), slab.CreateState(p => p.X), 0, 1, options);
        }
        catch (TimeoutException)
        {
            Console.WriteLine("caught");
        }
    }
}
