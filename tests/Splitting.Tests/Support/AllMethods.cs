namespace Splitting.Tests.Support;

/// <summary>Every method that the generic tests run. A new method is added here, with its order.</summary>
public static class AllMethods
{
    private static readonly Dictionary<string, (IMethod Method, int Order)> Table = new()
    {
        ["Lie"] = (new Lie(), 1),
        ["Strang"] = (new Strang(), 2),
        ["SourceSplitting"] = (new SourceSplitting(), 1),
        ["BalancedStrang"] = (new BalancedStrang(), 2),
        ["BalancedStrang, balanced"] = (new BalancedStrang { Balancing = Balancing.Balanced }, 2),
        ["BalancedStrang, one-sided"] = (new BalancedStrang { Balancing = Balancing.OneSided }, 2),
        ["AveragedLie"] = (new AveragedLie(), 2),
        ["Yoshida"] = (new Yoshida(), 4),
        ["Richardson(Lie)"] = (new Richardson(new Lie()), 2),
        ["Richardson(Strang)"] = (new Richardson(new Strang()), 4),
        ["Richardson(SourceSplitting)"] = (new Richardson(new SourceSplitting()), 2),
        ["Richardson(BalancedStrang)"] = (new Richardson(new BalancedStrang()), 3),
        ["SDC"] = (new SpectralDeferredCorrection(), 7),
        ["SDC, terms apart"] = (
            new SpectralDeferredCorrection { Quadrature = Quadrature.RadauRight(2), SolveTermsSeparately = true },
            3
        ),
        ["SDC, classic"] = (SpectralDeferredCorrection.Classic(Quadrature.RadauRight(3), 2), 3),
        ["SDC, SBDF starter"] = (
            SpectralDeferredCorrection.Classic(Quadrature.RadauRight(3), 1) with
            {
                Starter = SdcStarter.Sbdf(2),
            },
            3
        ),
        ["SDC, Gauss, GMRES"] = (new SpectralDeferredCorrection { Quadrature = Quadrature.GaussLegendre(2), GmresDepth = 5 }, 4),
        ["DC-S"] = (new DeferredCorrectionSplitting(), 5),
        ["DC-S, plain Lie"] = (
            new DeferredCorrectionSplitting
            {
                Propagator = new Lie(),
                Filtered = false,
                Corrections = 1,
            },
            2
        ),
        ["Strang, quadrature estimate"] = (new Strang { ErrorEstimate = SplittingErrorEstimate.Quadrature }, 2),
        ["Douglas"] = (new Douglas(), 2),
        ["Douglas, linearised, damped"] = (new Douglas { Linearized = true, Damping = DampingStart.Douglas }, 2),
        ["HundsdorferVerwer"] = (new HundsdorferVerwer(), 2),
        ["HundsdorferVerwer, linearised"] = (new HundsdorferVerwer { Linearized = true }, 2),
        ["CraigSneyd"] = (new CraigSneyd(), 2),
        ["ModifiedCraigSneyd"] = (new ModifiedCraigSneyd { Damping = DampingStart.SplitEuler }, 2),
        ["AdiBdf2"] = (new AdiBdf2(), 2),
        ["Yanenko"] = (new Yanenko(), 2),
        ["ExtrapolatedDouglas"] = (new ExtrapolatedDouglas(), 4),
        ["StepDoubling"] = (new StepDoubling(), 2),
        ["StepDoubling, θ = 0.75, not extrapolated"] = (new StepDoubling { Theta = 0.75, Extrapolate = false }, 1),
        ["Bdf"] = (new Bdf(), 2),
        ["Bdf, order 4"] = (new Bdf { MaxOrder = 4 }, 4),
        ["a user's IMEX Euler"] = (new ImexEuler(), 1),
    };

    public static TheoryData<string> Names => [.. Table.Keys];

    /// <summary>Those that take no backward sub-steps, and so can solve diffusion.</summary>
    public static TheoryData<string> Forward => [.. Table.Keys.Where(IsForward)];

    public static TheoryData<string, Split> WithEverySplit => Product(Enum.GetValues<Split>());

    public static IMethod Get(string name) => Table[name].Method;

    public static bool IsForward(string name) => Get(name) is not Yoshida;

    public static int Order(string name) => Table[name].Order;

    /// <summary>The global error to expect when each step's error is held to <paramref name="tolerance"/>.</summary>
    public static double Accuracy(string name, double tolerance) => 3 * Math.Pow(tolerance, Order(name) / (Order(name) + 1.0));

    public static TheoryData<string, T> Product<T>(params T[] values)
    {
        var data = new TheoryData<string, T>();
        foreach (string name in Table.Keys)
        {
            foreach (T value in values)
                data.Add(name, value);
        }

        return data;
    }
}
