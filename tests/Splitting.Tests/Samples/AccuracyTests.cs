using Splitting.Problems;

namespace Splitting.Tests.Samples;

public class AccuracyTests
{
    public static TheoryData<string> Names => [.. AccuracyCase.All().Select(problem => problem.Case.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_default_method_ends_within_30_times_the_tolerance_or_beats_CVODE(string name)
    {
        AccuracyCase problem = AccuracyCase.All().Single(candidate => candidate.Case.Name == name);

        // SUNDIALS 6.4.1 CVODE's error over the tolerance on the Brusselator, from 1e-3 to 1e-9.
        double[] cvode = [8.4, 15, 17, 30, 35, 54, 72];
        for (int digits = 3; digits <= 9; digits++)
        {
            foreach (bool isSplit in (bool[])[false, true])
                problem
                    .Excess(method: null, isSplit, Math.Pow(10, -digits))
                    .Should()
                    .BeLessThan(Math.Max(30, name == "brusselator-2d" ? cvode[digits - 3] : 0));
        }
    }
}
