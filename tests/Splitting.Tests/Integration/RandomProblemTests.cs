using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Integration;

/// <summary>Random networks of reversible reactions, which conserve the sum of their species and tend to a balance.</summary>
public class RandomProblemTests
{
    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_run_ends_on_time_with_its_mass_or_fails_with_its_last_good_state(string method)
    {
        (int runs, int finished) = (0, 0);
        Gen.Select(Gen.Int, Gen.Int[2, 6], Gen.Int[2, 8], Gen.Double[-3, 3], Gen.Double[-4, 2], Gen.Int[0, 7])
            .Seeded(211)
            .Sample(
                (seed, species, digits, origin, decades, extras) =>
                {
                    var random = new Random(seed);
                    ISplitOperator[] terms = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Network(random, species))];
                    (double[] start, double t0) = (Numbers.Random(species, seed, 0, 1), 100 * origin);
                    double t1 = t0 + Math.Pow(10, decades),
                        tolerance = Math.Pow(10, -digits);
                    var options = new SolveOptions
                    {
                        RelativeTolerance = tolerance,
                        AbsoluteTolerance = tolerance,
                        StepLimit = 300,
                        NonNegative = (extras & 1) != 0,
                        Events = (extras & 2) != 0 ? [new((_, y) => y[0] - y[1])] : null,
                        Breakpoints = (extras & 4) != 0 ? [(t0 + t1) / 2] : null,
                    };
                    Solution solution;
                    runs++;
                    try
                    {
                        solution = new SplitProblem(terms).Solve(AllMethods.Get(method), start, t0, t1, options);
                        solution.FinalTime.Should().Be(t1);
                        finished++;
                    }
                    catch (IntegrationException failure)
                    {
                        (failure.ReachedLimit || !AllMethods.IsForward(method)).Should().BeTrue(failure.Message);
                        solution = failure.PartialSolution;
                    }

                    solution.FinalState.Sum().Should().BeApproximately(start.Sum(), species * tolerance);
                    solution.FinalState.Min().Should().BeGreaterThanOrEqualTo(options.NonNegative ? 0 : -30 * tolerance);
                    solution.Events.Select(e => e.Time).Should().BeInAscendingOrder();
                },
                iter: 25,
                threads: 1
            );
        finished.Should().BeGreaterThan(runs / 5);
    }

    private static ISplitOperator Network(Random random, int species)
    {
        (int From, int To, double Rate)[] reactions =
        [
            .. Enumerable
                .Range(0, species)
                .Select(_ => (random.Next(species), random.Next(species), Math.Pow(10, 5 * random.NextDouble() - 1))),
        ];
        ISplitOperator term = SplitOperator.Create(species, (_, y, dydt) =>
        {
            foreach ((int from, int to, double rate) in reactions)
            {
                double flow = rate * (y[from] * Math.Abs(y[from]) - 0.3 * y[to]);
                dydt[from] -= flow;
                dydt[to] += flow;
            }
        });
        Matrix<double> rates = Matrix<double>.Build.Dense(species, species, (_, _) => Math.Pow(10, 4 * random.NextDouble() - 2));
        return random.Next(3) > 0
            ? term
            : SplitOperator.Linear(rates - Matrix<double>.Build.DenseOfDiagonalVector(rates.ColumnSums()));
    }
}
