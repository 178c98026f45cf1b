using Splitting.Problems;

namespace Splitting.Tests.Samples;

public class PlumeTests
{
    [Fact]
    public void Nitrogen_and_sulphur_are_what_was_there_plus_what_was_emitted()
    {
        var plume = new Plume(points: 16);

        double[] state = plume.Solve();

        Total("NO", "NO2", "NO3", "HNO3", "PAN", "N2O5", "N2O5").Should().BeApproximately(0.001 * 60 * 24 + 0.05 * 150, 1e-3);
        Total("SO2", "SO4").Should().BeApproximately(0.02 * 150, 1e-3);
        Total("HNO3").Should().BeGreaterThan(0.5, "the chemistry must have moved nitrogen between species");
        state.Min().Should().BeGreaterThan(-1e-7);

        double Total(params string[] species) => species.Sum(name => plume.Total(state, name));
    }
}
