using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.SubSolvers;

/// <summary>An explicit scheme that adds stages until its stability interval covers the term's spectral radius.</summary>
internal abstract class StabilizedScheme(Term term) : EmbeddedScheme(term)
{
    private const int StepsBetweenEstimates = 25;

    // The power method approaches the radius from below.
    private const double Margin = 1.2;

    private readonly SpectralRadius _estimator = new(term);
    private int _age = StepsBetweenEstimates;
    private bool _isRetry;

    public sealed override double LongestStep => LongestInterval / Radius;

    /// <summary>The stability interval with the most stages that the scheme will use.</summary>
    protected abstract double LongestInterval { get; }

    private double Radius { get; set; }

    public sealed override void Prepare(in FlowPoint point)
    {
        _isRetry = false;
        if (++_age > StepsBetweenEstimates)
            Estimate(point);
    }

    public sealed override double Attempt(in FlowPoint point, double h, Span<double> next)
    {
        // A rejection is the usual sign that the radius has grown.
        if (_isRetry && _age > 0)
            Estimate(point);
        _isRetry = true;
        return Attempt(point, h, Math.Min(Math.Abs(h) * Radius, LongestInterval), next);
    }

    public sealed override void Reset()
    {
        _age = StepsBetweenEstimates;
        _estimator.Reset();
    }

    public sealed override void Persist(Archive archive)
    {
        (_age, Radius) = (archive.Count(_age), archive.Value(Radius));
        _estimator.Persist(archive);
    }

    /// <summary>Takes a step that is stable for real <c>hλ</c> from <c>−interval</c> to 0.</summary>
    protected abstract double Attempt(in FlowPoint point, double h, double interval, Span<double> next);

    private void Estimate(in FlowPoint point) =>
        (Radius, _age) = (Margin * _estimator.Estimate(point.Time, point.Y, iterations: 50), 0);
}
