using System.Diagnostics.CodeAnalysis;
using Splitting.Integration;
using Splitting.Operators;

namespace Splitting;

/// <summary>The equation <c>y′ = F₁(t, y) + … + Fₛ(t, y)</c>. It is immutable, so parallel runs may share it.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The two forms of Solve differ in their first argument.")]
public sealed class SplitProblem
{
    /// <summary>A problem from one or more terms of the same dimension. Methods take them in the order listed.</summary>
    public SplitProblem(params ISplitOperator[] terms)
        : this((IEnumerable<ISplitOperator>)terms)
    {
    }

    /// <inheritdoc cref="SplitProblem(ISplitOperator[])"/>
    public SplitProblem(IEnumerable<ISplitOperator> terms)
    {
        Terms = Array.AsReadOnly(TermList.Checked(terms));
        Dimension = Terms[0].Dimension;
    }

    /// <summary>The length of the state.</summary>
    public int Dimension { get; }

    /// <summary>The terms, in the order listed.</summary>
    public IReadOnlyList<ISplitOperator> Terms { get; }

    /// <summary>Integrates from <paramref name="t0"/> to <paramref name="t1"/>, which may be the earlier time.</summary>
    /// <exception cref="ArgumentException">An argument or an option is not valid.</exception>
    /// <exception cref="IntegrationException">The run could not go on.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public Solution Solve(IMethod method, ReadOnlySpan<double> y0, double t0, double t1, SolveOptions? options = null)
    {
        options ??= new SolveOptions();
        var driver = new Driver(this, method, y0, t0, options);
        driver.Begin(t1, nameof(t1));
        double[] times = OptionChecks.OutputTimes(options, t0, t1);
        var states = new List<double[]>(times.Length);
        try
        {
            foreach (double time in times) states.Add(driver.StateAt(time));
            driver.Finish();
            return Collect();
        }
        catch (IntegrationException failure) when (driver.Threw(failure))
        {
            failure.PartialSolution = Collect();
            throw;
        }

        Solution Collect() => new(times[..states.Count], [.. states], driver.State.ToArray(), driver.Statistics());
    }

    /// <summary>Integrates with a method of the library's choice, which is <see cref="Strang"/>.</summary>
    /// <inheritdoc cref="Solve(IMethod, ReadOnlySpan{double}, double, double, SolveOptions?)"/>
    public Solution Solve(ReadOnlySpan<double> y0, double t0, double t1, SolveOptions? options = null) =>
        Solve(new Strang(), y0, t0, t1, options);
}
