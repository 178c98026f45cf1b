using Splitting.Integration;

namespace Splitting;

/// <summary>A run that a host code advances from its own time loop. Use one from one thread at a time.</summary>
public sealed class Integrator
{
    private readonly Driver _driver;

    /// <summary>
    /// Starts at <paramref name="y0"/>, which is copied. <see cref="SolveOptions.Steps"/> counts the steps of each call
    /// of <see cref="AdvanceTo"/>, and <see cref="SolveOptions.OutputTimes"/> is refused.
    /// </summary>
    public Integrator(SplitProblem problem, IMethod method, ReadOnlySpan<double> y0, double t0, SolveOptions? options = null)
    {
        if (options?.OutputTimes is not null)
            throw Errors.Argument(
                nameof(options),
                $"OutputTimes is set, but an Integrator stores no output; call AdvanceTo for each time."
            );
        _driver = new Driver(problem, method, y0, t0, options ?? new SolveOptions());
    }

    /// <summary>The time of <see cref="State"/>.</summary>
    public double Time => _driver.Time;

    /// <summary>The last accepted state, also after an exception. Copy it to keep it beyond the next call.</summary>
    public ReadOnlySpan<double> State => _driver.State;

    /// <summary>A snapshot of the work done since the start or the last <see cref="Reset"/>.</summary>
    public SolveStatistics Statistics => _driver.Statistics();

    /// <summary>Integrates forward or backward until <see cref="Time"/> is exactly <paramref name="t"/>.</summary>
    /// <exception cref="IntegrationException">The run could not go on.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public void AdvanceTo(double t)
    {
        _driver.Begin(t, nameof(t));
        _driver.Finish();
    }

    /// <summary>Starts again from this time and state, as a new integrator would, but keeps the work arrays.</summary>
    public void Reset(double t, ReadOnlySpan<double> y) => _driver.Reset(t, y, nameof(t), nameof(y));

    /// <summary>
    /// Goes on from this time and state, as after a host code's own transport step. Unlike <see cref="Reset"/> it keeps the statistics
    /// and what has been learnt: the step size, each cell's own, and Jacobians.
    /// </summary>
    public void Resume(double t, ReadOnlySpan<double> y) => _driver.Resume(t, y);
}
