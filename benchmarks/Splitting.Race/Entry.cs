using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Race;

/// <summary>A problem, an error level, and settings that reach it on one thread.</summary>
internal abstract record Entry(string Problem, double Level)
{
    protected abstract string Configuration { get; }

    /// <summary>The final state, or the prices. All that a user's call would do is done here.</summary>
    public abstract double[] Solve();

    public abstract double Error(double[] state);

    public Result Measure(double duration = Clock.WarmUp)
    {
        double[] state = Solve();
        return new(Problem, Level, "Splitting", Configuration, Seconds(duration), Error(state)) { State = state };
    }

    protected virtual double Seconds(double duration) => Clock.Least(() => Solve(), duration);
}

/// <summary>An adaptive run. With no method, the library chooses one.</summary>
internal sealed record OdeEntry(string Problem, double Level, double Relative, double AbsoluteRatio) : Entry(Problem, Level)
{
    public IMethod? Method { get; init; }

    /// <summary>A factor on both tolerances for each species; null for 1.</summary>
    public double[]? Scales { get; init; }

    public SolveOptions Options =>
        new()
        {
            RelativeTolerance = Relative,
            AbsoluteTolerance = AbsoluteRatio * Relative,
            RelativeTolerances = Scaled(Relative),
            AbsoluteTolerances = Scaled(AbsoluteRatio * Relative),
            MaxThreads = 1,
        };

    protected override string Configuration =>
        $"method={Method?.GetType().Name ?? "default"} rtol={Relative:0.#e0} atol={AbsoluteRatio * Relative:0.#e0}"
        + (Scales is null ? "" : $" scales={string.Join(',', Scales)}");

    private ReferenceProblem Case => Entries.Problems[Entries.Canonical(Problem)].Value;

    public override double[] Solve() => Solve(Options);

    public double[] Solve(SolveOptions options)
    {
        // The ADI schemes are meant for one term along each axis.
        SplitProblem problem = Method is AdiMethod or ExtrapolatedDouglas
            ? new(Case.Problem.Terms.SelectMany(term => (term as Diffusion)?.ByAxis() ?? [term]))
            : Case.Problem;
        return (
            Method is null
                ? problem.Solve(Case.Start, 0, Case.End, options)
                : problem.Solve(Method, Case.Start, 0, Case.End, options)
        ).FinalState;
    }

    public override double Error(double[] state) => Case.Error(state);

    private double[]? Scaled(double tolerance) =>
        Scales?.SelectMany(scale => Enumerable.Repeat(scale * tolerance, Case.Start.Length / Case.Species)).ToArray();
}

/// <summary>The European call, from the mesh to the five prices. Level 0 times one Hundsdorfer–Verwer step.</summary>
internal sealed record HestonEntry(string Problem, double Level, int Spots, int Variances, int Steps) : Entry(Problem, Level)
{
    private static readonly HestonCase Call = HestonCase.EuropeanCall();

    /// <summary>True if the level holds on this grid, and on grids 1.1 and 1.25 times as fine.</summary>
    public bool HoldsItsLevel =>
        ((int[])[100, 110, 125]).All(percent =>
            Error(
                new HestonEntry(
                    Problem,
                    Level,
                    (Spots * percent + 99) / 100,
                    (Variances * percent + 99) / 100,
                    (Steps * percent + 99) / 100
                ).Solve()
            ) <= Level
        );

    protected override string Configuration =>
        $"scheme={(Level == 0 ? "hundsdorfer" : "modified-craig-sneyd")} x={Spots} v={Variances} t={Steps}";

    public override double[] Solve()
    {
        CartesianGrid grid = Call.Model.Mesh(Call.Variance, Spots, Variances);
        var options = new SolveOptions { Steps = Steps, MaxThreads = 1 };
        double[] prices = Call.Model.Price(
            grid,
            isCall: true,
            isAmerican: false,
            options,
            Level == 0 ? new HundsdorferVerwer() : null
        );
        return Array.ConvertAll(Call.Spots, spot => grid.Interpolate(prices, new(spot, Call.Variance, 0)));
    }

    public override double Error(double[] state) =>
        state.Zip(Call.Prices, (price, exact) => Math.Abs(price / exact - 1)).Aggregate(Math.Max);

    // As in the peer, the set-up cancels in the difference from a run of one step.
    protected override double Seconds(double duration) =>
        Level > 0
            ? base.Seconds(duration)
            : (base.Seconds(duration) - Clock.Least(() => (this with { Steps = 1 }).Solve(), duration / 4)) / (Steps - 1);
}
