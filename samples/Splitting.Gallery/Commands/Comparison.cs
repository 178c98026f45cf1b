using System.Diagnostics;
using Spectre.Console;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>A table of the errors of SDC and of Strang splitting with as many sub-steps.</summary>
internal sealed class Comparison(string title, LineProblem fine, Solution reference, ErrorMeasure norm)
{
    public Table Table { get; } = new Table().Title(title).AddColumns("Points", "Method", "Errors", "Paper", "Seconds");

    public void Add(LineProblem problem, int steps, string paperSdc = "", string paperStrang = "")
    {
        Row($"SDC, {steps} steps", paperSdc, () => problem.SolveBySdc(reference.Times, steps));
        Row("Strang", paperStrang, () => problem.SolveByStrang(reference.Times, steps));

        void Row(string method, string paper, Func<Solution> solve)
        {
            var clock = Stopwatch.StartNew();
            Solution solution = solve();
            string seconds = $"{clock.Elapsed.TotalSeconds:0.00}";
            string errors = string.Join(" ", problem.Errors(solution, fine, reference, norm).Select(error => $"{error:0.0e0}"));
            Table.AddRow($"{problem.Grid.PointCount}", method, errors, paper, seconds);
        }
    }
}
