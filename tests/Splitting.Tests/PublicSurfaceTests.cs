using System.Reflection;

namespace Splitting.Tests;

public class PublicSurfaceTests
{
    private static readonly Type[] Ours =
    [
        .. new[] { typeof(SplitProblem), typeof(Splitting.Pde.Axis) }.SelectMany(t => t.Assembly.GetExportedTypes()),
    ];

    [Fact]
    public void Two_usings_reach_everything() =>
        Ours.Select(type => type.Namespace).Distinct().Should().BeEquivalentTo("Splitting", "Splitting.Pde");

    [Fact]
    public void No_name_clashes_with_the_libraries_that_users_import_beside_ours()
    {
        string[] namespaces =
        [
            "MathNet.Numerics",
            "MathNet.Numerics.LinearAlgebra",
            "System",
            "System.Numerics",
            "ScottPlot",
            "Spectre.Console",
        ];
        IEnumerable<string> theirs = new[]
        {
            "MathNet.Numerics",
            "System.Private.CoreLib",
            "System.Runtime.Numerics",
            "ScottPlot",
            "Spectre.Console",
        }
            .SelectMany(name => Assembly.Load(name).GetExportedTypes())
            .Where(type => !type.IsNested && namespaces.Contains(type.Namespace))
            .Select(type => type.Name);

        Ours.Select(type => type.Name).Should().NotIntersectWith(theirs);
    }
}
