using Splitting.Integration;
using Splitting.Persistence;

namespace Splitting;

/// <summary>A run that a host code advances from its own time loop. Use one from one thread at a time.</summary>
public sealed class Integrator
{
    private readonly Driver _driver;
    private bool _isAdvancing;

    /// <summary>
    /// Starts at <paramref name="y0"/>, which is copied. <see cref="SolveOptions.Steps"/> and the limits hold for each call
    /// of <see cref="AdvanceTo"/>. The options for output are refused.
    /// </summary>
    public Integrator(SplitProblem problem, IMethod method, ReadOnlySpan<double> y0, double t0, SolveOptions? options = null)
        : this(Fitting(problem, y0), method, options ?? new SolveOptions()) => _driver.Place(t0, y0, nameof(t0), nameof(y0));

    private Integrator(SplitProblem problem, IMethod method, SolveOptions options)
    {
        string? output =
            options.OutputTimes is not null ? nameof(options.OutputTimes)
            : options.Observer is not null ? nameof(options.Observer)
            : options.DenseOutput ? nameof(options.DenseOutput)
            : null;
        if (output is not null)
            throw Errors.Argument(
                nameof(options),
                $"{output} is set, but an Integrator stores no output; call AdvanceTo for each time."
            );
        _driver = new Driver(problem, method, options, new RunMemory());
    }

    /// <summary>The time of <see cref="State"/>.</summary>
    public double Time => _driver.Time;

    /// <summary>The last accepted state, also after an exception. Copy it to keep it beyond the next call.</summary>
    public ReadOnlySpan<double> State => _driver.State;

    /// <summary>A snapshot of the work done since the start or the last <see cref="Reset"/>.</summary>
    public SolveStatistics Statistics => _driver.Statistics();

    /// <summary>The events of the last <see cref="AdvanceTo"/>, in order.</summary>
    public EventRecord[] Events => _driver.Events;

    /// <summary>Reads what <see cref="Save(Stream)"/> wrote, and nothing beyond it. The terms are evaluated if Jacobians were in use.</summary>
    /// <param name="stream">The checkpoint.</param>
    /// <param name="problem">The problem that was saved; a checkpoint holds no code.</param>
    /// <param name="method">Its method.</param>
    /// <param name="options">Its options, or null if it had none. Tolerances and limits may differ.</param>
    /// <exception cref="InvalidDataException">The checkpoint is cut short, damaged, or from another kind of run.</exception>
    public static Integrator Load(Stream stream, SplitProblem problem, IMethod method, SolveOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanRead)
            throw Errors.Argument(nameof(stream), $"stream cannot be read; give one that is open for reading.");
        var integrator = new Integrator(problem, method, options ?? new SolveOptions());
        integrator._driver.Persist(new Archive(new BlockStream(stream, isLoading: true)));
        return integrator;
    }

    /// <summary>Reads a checkpoint from a file, as <see cref="Load(Stream, SplitProblem, IMethod, SolveOptions?)"/> does from a stream.</summary>
    /// <exception cref="InvalidDataException">The checkpoint is cut short, damaged, or from another kind of run.</exception>
    public static Integrator Load(string path, SplitProblem problem, IMethod method, SolveOptions? options)
    {
        using FileStream stream = File.OpenRead(path);
        return Load(stream, problem, method, options);
    }

    /// <summary>
    /// Integrates forward or backward until <see cref="Time"/> is exactly <paramref name="t"/>, or until a terminal event.
    /// </summary>
    /// <exception cref="IntegrationException">The run could not go on.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public void AdvanceTo(double t)
    {
        Driver driver = Idle();
        _isAdvancing = true;
        try
        {
            driver.AdvanceTo(t);
        }
        finally
        {
            _isAdvancing = false;
        }
    }

    /// <summary>Starts again from this time and state, as a new integrator would, but keeps the work arrays.</summary>
    public void Reset(double t, ReadOnlySpan<double> y) => Idle().Reset(t, y);

    /// <summary>
    /// Goes on from this time and state, as after a host code's own transport step. Unlike <see cref="Reset"/> it keeps the statistics
    /// and what has been learnt: the step size, each cell's own, and Jacobians.
    /// </summary>
    public void Resume(double t, ReadOnlySpan<double> y) => Idle().Resume(t, y);

    /// <summary>Writes a checkpoint. A run that is loaded from it goes on with the same bits as this one, which saving does not change.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanWrite)
            throw Errors.Argument(nameof(stream), $"stream cannot be written; give one that is open for writing.");
        Idle().Persist(new Archive(new BlockStream(stream, isLoading: false)));
    }

    /// <summary>Writes a checkpoint to a file. Whatever happens, the path holds its old contents or the whole new checkpoint.</summary>
    public void Save(string path)
    {
        using var file = new AtomicFile(path);
        Save(file.Stream);
        file.Commit();
    }

    // Checked before any work array is made.
    private static SplitProblem Fitting(SplitProblem problem, ReadOnlySpan<double> y0)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Errors.RequireLength(y0.Length, problem.Dimension, nameof(y0));
        return problem;
    }

    private Driver Idle() =>
        _isAdvancing
            ? throw new InvalidOperationException(
                "The integrator is in the middle of AdvanceTo; make this call after that returns, not from a callback or another thread."
            )
            : _driver;
}
