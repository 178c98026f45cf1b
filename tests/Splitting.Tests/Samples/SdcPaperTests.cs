using Splitting.Problems;

namespace Splitting.Tests.Samples;

/// <summary>The experiments of Hagstrom and Zhou's section 6.</summary>
public class SdcPaperTests
{
    [Fact]
    public void The_Brusselator_reproduces_Table_1_within_a_factor_2()
    {
        var fine = new Brusselator(1000);
        Solution reference = fine.SolveAccurately(Brusselator.Times);
        new[] { reference.FinalState[500], reference.FinalState[1501] }.ShouldBeNear([0.39592567, 3.0993822], 1e-7);

        foreach (
            (int n, double[] sdc, double[] strang) in new (int, double[], double[])[]
            {
                (50, [3.13e-4, 1.51e-4], [1.70e-3, 9.60e-4]),
                (100, [2.10e-6, 1.73e-6], [3.56e-4, 2.19e-4]),
            }
        )
        {
            var grid = new Brusselator(n);
            Ratios(grid.SolveBySdc(Brusselator.Times, n), sdc).Should().OnlyContain(ratio => ratio > 0.5 && ratio < 2);
            Ratios(grid.SolveByStrang(Brusselator.Times, n), strang).ShouldBeNear([1, 1], 0.05);

            IEnumerable<double> Ratios(Solution solution, double[] paper) =>
                grid.Errors(solution, fine, reference, ErrorMeasures.Maximum).Zip(paper, (a, b) => a / b);
        }
    }

    [Fact]
    public void Doubling_the_preconditioners_diffusion_lifts_the_step_limit()
    {
        var grid = new Brusselator(150);

        (grid.IsBounded(80, gamma: 2), grid.IsBounded(900, gamma: 1), grid.IsBounded(1010, gamma: 1))
            .Should()
            .Be((true, false, true));
    }

    [Fact]
    public void Angiogenesis_reproduces_Table_2_within_20_percent()
    {
        var fine = new Angiogenesis(1000);
        Solution reference = fine.SolveAccurately([Angiogenesis.End]);
        new[] { reference.FinalState[500], reference.FinalState[1501] }.ShouldBeNear([0.49062476, 0.35602868], 1e-7);

        foreach (
            (int n, int steps, double[] paper) in new (int, int, double[])[]
            {
                (100, 42, [4.2e-3, 1.4e-4]),
                (200, 84, [1.5e-5, 1.5e-6]),
            }
        )
        {
            var grid = new Angiogenesis(n);
            grid.Errors(grid.SolveBySdc([Angiogenesis.End], steps), fine, reference, ErrorMeasures.RootMeanSquare)
                .Zip(paper, (a, b) => a / b)
                .ShouldBeNear([1, 1], 0.2);
        }
    }
}
