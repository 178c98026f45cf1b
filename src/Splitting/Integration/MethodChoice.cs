using Splitting.Operators;

namespace Splitting.Integration;

/// <summary>Picks a method from a problem's structure and a run's options.</summary>
internal static class MethodChoice
{
    // Below this the time hardly matters, and the more accurate method is the better.
    private const int LargestSmall = 200;

    // Beyond this, order 7 makes up for solving many times in each step.
    private const double TightestForBdf = 1e-12;

    public static IMethod For(SplitProblem problem, SolveOptions options)
    {
        ConfiguredOperator[] terms = [.. problem.Terms.Select(ConfiguredOperator.Of)];

        // A splitting's sub-solvers cope with any fixed step, and only a splitting uses a term's own flow.
        if (
            !options.IsAdaptive
            || terms.Any(term => term.Flow is not null || term.Inner is IHasFlow || term.SubSolver != SubSolver.Automatic)
        )
            return new Strang();

        ConfiguredOperator[] stiff = [.. terms.Where(term => !term.IsExplicit && !Has(term, OperatorTraits.Explicit))];
        bool isSmall = (problem.Ranks?.Plain.Sum(problem.Dimension) ?? problem.Dimension) <= LargestSmall;

        // A sub-solver shows nothing of its steps, so a run that must see inside them has to take each several times.
        bool isWatched = isSmall && options.WatchesEveryStep;
        if (terms is [var lone] && (stiff.Length == 0 || !(isWatched || Has(lone, OperatorTraits.Coupled))))
            return new Strang();

        // Extrapolation cannot see a kink near either end of a step, and curves of rates or volatilities are full of them.
        if (stiff.Length > 1 && stiff.All(term => Has(term, OperatorTraits.AlongLines)))
            return stiff.All(term => Has(term, OperatorTraits.Autonomous)) ? new ExtrapolatedDouglas() : new HundsdorferVerwer();

        // A multistep method would solve for explicit terms too, and start again after each change by a hook.
        bool isTight = options.RelativeTolerances is null && options.RelativeTolerance is > 0 and < TightestForBdf;
        return isSmall || stiff.Length < terms.Length || options.AfterStep is not null || isTight
            ? new SpectralDeferredCorrection()
            : new Bdf();
    }

    private static bool Has(ConfiguredOperator term, OperatorTraits trait) => term.Structure?.Traits.HasFlag(trait) == true;
}
