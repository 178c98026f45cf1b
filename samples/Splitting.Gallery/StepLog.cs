using Spectre.Console;

namespace Splitting.Gallery;

/// <summary>
/// Keeps a run's steps, and moves its progress bar. <see cref="Progress{T}"/> would post them to the thread pool, out
/// of order.
/// </summary>
internal sealed class StepLog : IProgress<SolveProgress>
{
    public List<SolveProgress> Steps { get; } = [];

    public ProgressTask? Bar { get; set; }

    public void Report(SolveProgress value)
    {
        Steps.Add(value);
        if (value.Fraction == 1 || value.Fraction > Bar?.Value + 0.005)
            Bar?.Value = value.Fraction;
    }
}
