using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Samples;

public class HeartMuscleTests
{
    // With the gate fully open the current is a cubic with roots 0, v₋ and v₊, whose front has a speed in closed form.
    [Theory]
    [InlineData(HeartMuscle.Spacing, 1, 0.08)]
    [InlineData(HeartMuscle.Spacing / 5, 0.2, 0.015)]
    public void A_plane_wave_travels_at_the_speed_of_Nagumos_front(double spacing, double step, double tolerance)
    {
        double root = Math.Sqrt(1 - 4 * 0.3 / 6);
        double exact = Math.Sqrt(1e-3 / (2 * 0.3)) * ((1 + root) / 2 - (1 - root));
        var line = new CartesianGrid(Axis.Uniform(0, 4, points: (int)Math.Round(4 / spacing) + 1));

        Solution wave = HeartMuscle
            .Create(line)
            .Solve(
                new Strang(),
                HeartMuscle.StimulateLeftEdge(line),
                0,
                90,
                HeartMuscle.Options with
                {
                    StepSize = step,
                    OutputTimes = [30, 90],
                }
            );

        ((Front(wave[1]) - Front(wave[0])) / 60).Should().BeApproximately(exact, tolerance * exact);

        double Front(double[] y)
        {
            int i = Array.FindIndex(y, v => v < 0.5);
            return spacing * (i - (0.5 - y[i]) / (y[i - 1] - y[i]));
        }
    }

    [Fact]
    public void Crossed_stimuli_leave_a_wave_that_outlasts_two_action_potentials()
    {
        CartesianGrid sheet = HeartMuscle.Sheet(size: 5);

        Solution spiral = HeartMuscle
            .Create(sheet)
            .Solve(new Strang(), HeartMuscle.CrossField(sheet), 0, 700, HeartMuscle.Options);

        sheet.Species(spiral.FinalState, 0).Should().Contain(v => v > 0.7).And.Contain(v => v < 0.1);
    }
}
