using Splitting.Pde;

namespace Splitting.Tests.Integration;

/// <summary>What a run owes the user's code that it calls.</summary>
public class CallbackTests
{
    private static readonly string[] Callbacks = ["rates", "hook", "event", "action", "progress"];

    public static TheoryData<string, string> EveryCallback => AllMethods.Product(Callbacks);

    [Theory]
    [MemberData(nameof(EveryCallback))]
    public void An_exception_arrives_as_itself_and_the_run_goes_on_from_its_last_good_state(string method, string thrower)
    {
        (var fault, bool isArmed) = (new TimeoutException(), true);
        SplitProblem problem = Scalar.Problem(Split.NotCommuting, (t, y) => Visit("rates", t) - y);
        var options = new SolveOptions
        {
            AfterStep = (t, _, _) => Visit("hook", t),
            Progress = new OnStep(step => Visit("progress", step.Time)),
            Events = [new((t, _) => Visit("event", t) + t - 0.6) { Action = (t, y) => y[0] *= 2 + Visit("action", t) }],
        };
        var integrator = new Integrator(problem, AllMethods.Get(method), [1], 0, options);

        integrator.Invoking(run => run.AdvanceTo(1)).Should().Throw<TimeoutException>().Which.Should().BeSameAs(fault);
        int events = integrator.Events.Length;
        integrator
            .State[0]
            .Should()
            .BeApproximately((1 + events) * Math.Exp(-integrator.Time), AllMethods.Accuracy(method, 1e-6));
        isArmed = false;
        integrator.AdvanceTo(1);

        (events + integrator.Events.Length).Should().Be(1);
        integrator.State[0].Should().BeApproximately(2 / Math.E, AllMethods.Accuracy(method, 1e-6));

        double Visit(string callback, double t) => isArmed && callback == thrower && t > 0.5 ? throw fault : 0;
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Cancelling_is_seen_within_a_few_calls(string method)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        SplitProblem problem = Scalar.Problem(Split.NotCommuting, (t, y) =>
        {
            if (++calls == 500)
                source.Cancel();
            return y * Math.Cos(1e3 * t) * 100;
        });
        var integrator = new Integrator(problem, AllMethods.Get(method), [1], 0, new() { CancellationToken = source.Token });

        integrator.Invoking(run => run.AdvanceTo(1e3)).Should().Throw<OperationCanceledException>();

        calls.Should().BeLessThan(600);
        integrator.State[0].Should().BeApproximately(Math.Exp(0.1 * Math.Sin(1e3 * integrator.Time)), 1e-2);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void On_a_grid_large_enough_for_threads_every_callback_runs_on_the_callers(string method)
    {
        (var grid, var threads) = (new CartesianGrid(Axis.Uniform(0, 1, 130), Axis.Uniform(0, 1, 130)), new HashSet<int>());
        var problem = new SplitProblem(
            new Reaction(grid, Kinetics.Define(1, (_, y, rate) => rate[0] = -y[0])),
            new Diffusion(grid, 1e-5).WithBoundary(GridSide.XLower, Boundary.Flux((t, _) => Visit() * t)),
            new AxisTerm(grid, 1, b: Coefficient.Of((t, _) => Visit() * 1e-3)).AsExplicit()
        );

        problem.Solve(
            AllMethods.Get(method),
            grid.CreateState(p => 1),
            0,
            1e-3,
            new()
            {
                Steps = 1,
                RelativeTolerance = 1e-2,
                Observer = (_, _) => Visit(),
            }
        );

        threads.Should().Equal(Environment.CurrentManagedThreadId);

        double Visit()
        {
            lock (threads)
                threads.Add(Environment.CurrentManagedThreadId);
            return 1;
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_parallel_sweep_over_shared_objects_repeats_a_serial_one(string method)
    {
        var reaction = new Reaction(1, Kinetics.Define(1, (_, y, rate) => rate[0] = -Expr.Parameter("k") * y[0] * y[0]));
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-3,
            NonNegative = true,
            Events = [new((_, y) => y[0] - 0.5) { IsTerminal = true }],
        };
        (ISplitOperator forcing, var times) = (Scalar.Term((t, y) => -t * y), new double[24]);

        Parallel.For(0, times.Length, k => times[k] = HalfLife(k));

        times.Should().Equal(times.Select((_, k) => HalfLife(k))).And.BeInDescendingOrder();

        double HalfLife(int k) =>
            new SplitProblem(reaction.WithParameter("k", k), forcing).Solve(AllMethods.Get(method), [1], 0, 9, options).FinalTime;
    }
}
