namespace Splitting.Tests.Integration;

/// <summary>Inputs that have fooled other solvers' error control, under every method and split.</summary>
public class ErrorControlPitfallTests
{
    public static TheoryData<string, Split> Cases => AllMethods.WithEverySplit;

    public static TheoryData<string, bool> BothOrders => AllMethods.Product(true, false);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_value_that_is_not_finite_at_the_start_is_named_before_any_call(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (_, _) => throw new InvalidOperationException("No term should be called."));

        problem
            .Invoking(p => p.Solve(AllMethods.Get(method), [double.PositiveInfinity], 0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("y0")
            .WithMessage("y0[0] is Infinity*");
        problem
            .Invoking(p => p.Solve(AllMethods.Get(method), [1], 0, double.NaN))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("t1");
        problem
            .Invoking(p => p.Solve(AllMethods.Get(method), [1], 0, 1, new() { RelativeTolerance = -1 }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("RelativeTolerance is -1*");
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_NaN_later_ends_in_an_error_with_the_last_good_state(string method, Split split)
    {
        foreach (
            SolveOptions options in new SolveOptions[]
            {
                new(),
                new() { Steps = 10 },
            }
        )
        {
            int calls = 0;
            SplitProblem problem = Scalar.Problem(split, (t, _) => ++calls > 0 && t == 0 ? 1 : double.NaN);

            IntegrationException failure = Assert.Throws<IntegrationException>(() =>
                problem.Solve(AllMethods.Get(method), [2], 0, 1, options)
            );

            failure.Message.Should().Contain("NaN").And.Contain("LastState");
            (failure.Time, failure.LastState[0]).Should().Be((0, 2));
            calls.Should().BeLessThan(10_000);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_trial_step_that_leaves_the_domain_is_retried(string method, Split split)
    {
        SolveOptions options = Numbers.Tolerance(1e-7) with { InitialStep = 1.9 };
        Scalar
            .Problem(split, (_, y) => -Math.Sqrt(y))
            .Solve(AllMethods.Get(method), [1], 0, 1.9, options)
            .FinalState.ShouldBeNear([0.0025], 0.1 * AllMethods.Accuracy(method, 1e-7));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_blow_up_throws_close_to_its_time(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (_, y) => y * y);

        IntegrationException failure = Assert.Throws<IntegrationException>(() =>
            problem.Solve(AllMethods.Get(method), [1], 0, 2)
        );

        failure.Time.Should().BeApproximately(1, 1e-2);
        failure.LastState[0].Should().BeInRange(100, double.MaxValue);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_zero_error_estimate_gives_a_few_growing_steps(string method)
    {
        foreach (double slope in new[] { 0.0, 1.0 })
        {
            Solution solution = Scalar.Problem(Split.CommutingShares, (_, _) => slope).Solve(AllMethods.Get(method), [1], 0, 100);

            solution.FinalState.ShouldBeNear([1 + 100 * slope], 1e-10);
            solution.Statistics.AcceptedSteps.Should().BeLessThan(12);
            solution.Statistics.RejectedSteps.Should().Be(0);
        }
    }

    [Theory]
    [InlineData("Lie", Split.OneTerm)]
    [InlineData("Lie", Split.CommutingShares)]
    [InlineData("Strang", Split.OneTerm)]
    [InlineData("Strang", Split.CommutingShares)]
    public void A_blind_estimate_still_meets_the_tolerance_at_every_output(string method, Split split)
    {
        double[] times = [0.01, 0.7, 3, 10];
        Solution solution = Scalar
            .Problem(split, (_, y) => y * (1 - y))
            .Solve(AllMethods.Get(method), [0.1], 0, 10, new() { OutputTimes = times });

        times.Select((_, k) => solution[k][0]).ShouldBeNear(times.Select(t => 1 / (1 + 9 * Math.Exp(-t))), 1e-6);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(12);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_zero_absolute_tolerance_works_unless_a_component_starts_at_zero(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (_, y) => -y);
        var options = new SolveOptions { AbsoluteTolerance = 0 };

        problem
            .Invoking(p => p.Solve(AllMethods.Get(method), [0], 0, 1, options))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*AbsoluteTolerance*");
        (problem.Solve(AllMethods.Get(method), [1e-200], 0, 1, options).FinalState[0] * 1e200)
            .Should()
            .BeApproximately(Math.Exp(-1), AllMethods.Accuracy(method, 1e-6));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_first_step_of_the_whole_interval_is_not_trusted(string method, Split split)
    {
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-8,
            AbsoluteTolerance = 1e-14,
            InitialStep = 1,
        };
        double y = Scalar.Problem(split, (_, y) => -10 * y).Solve(AllMethods.Get(method), [1], 0, 1, options).FinalState[0];

        (y / Math.Exp(-10)).Should().BeApproximately(1, 10 * AllMethods.Accuracy(method, 1e-8));
    }

    [Theory]
    [MemberData(nameof(BothOrders))]
    public void A_steady_state_of_a_stiff_term_and_a_slow_one_is_kept_to_tolerance(string method, bool stiffFirst)
    {
        ISplitOperator stiff = Scalar.Term((_, w) => 1000 * (1 - w)),
            slow = Scalar.Term((_, w) => -w);
        SplitProblem problem = stiffFirst ? new(stiff, slow) : new(slow, stiff);
        foreach (double? first in new double?[] { null, 1 })
        {
            var options = new SolveOptions { RelativeTolerance = 1e-5, InitialStep = first };
            problem.Solve(AllMethods.Get(method), [1000.0 / 1001], 0, 1, options).FinalState.ShouldBeNear([1000.0 / 1001], 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_solution_that_chatters_ends_in_an_answer_or_an_error_but_not_a_hang(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (_, y) => -Math.Sign(double.IsNaN(y) ? 0 : y));
        try
        {
            // With a Jacobian of 0 this scheme is Heun's, whose two slopes cancel across the jump for a step and for its halves
            // alike. It comes to rest a step short of 0: the limit that the manual gives for an F that jumps with y.
            double allowed = AllMethods.Get(method) is HundsdorferVerwer { Linearized: true } ? 1e-2 : 1e-5;
            problem.Solve(AllMethods.Get(method), [1], 0, 100).FinalState.ShouldBeNear([0], allowed);
        }
        catch (IntegrationException failure)
        {
            failure.LastState.ShouldBeNear([Math.Max(1 - failure.Time, 0)], 1e-2);
        }
    }
}
