using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Looks for the splitting error that a step's own estimate cannot see.</summary>
/// <remarks>
/// When a step is much longer than a term's time scale 1/λ, one step and two half steps end at the same wrong balance,
/// off by about (other terms)/λ. Steps of a few times 1/λ do disagree, by at least a seventh of that error. So the audit
/// repeats the estimate on steps that shrink sixfold until they reach the fastest scale, or are too short to matter.
/// The error that it looks for does not accumulate, so it runs only now and then, and before every output.
/// </remarks>
internal sealed class FastScaleAudit(EstimatingStepper stepper, StepperContext context)
{
    private const double Ratio = 6;
    private const int StepsBetweenAudits = 16;

    private readonly SpectralRadius[] _radii = [.. context.Terms.Select(term => new SpectralRadius(term))];
    private readonly double[] _scratch = new double[context.Dimension],
        _history = new double[stepper.History.Length];
    private double _auditedSize;
    private int _age;

    public void Reset()
    {
        (_auditedSize, _age) = (0, 0);
        foreach (SpectralRadius radius in _radii)
            radius.Reset();
    }

    public void Persist(Archive archive)
    {
        (_auditedSize, _age) = (archive.Value(_auditedSize), archive.Count(_age));
        foreach (SpectralRadius radius in _radii)
            radius.Persist(archive);
    }

    /// <summary>
    /// Audits a step of <paramref name="h"/> that ended in <paramref name="y"/> at <paramref name="t"/>, if one is due.
    /// </summary>
    /// <returns>A shorter step that misses the tolerance, and its error; or null if there is none.</returns>
    public (double Step, double Error)? Check(double t, double h, ReadOnlySpan<double> y, bool lands)
    {
        if (!lands && ++_age < StepsBetweenAudits && Math.Abs(h) <= 2 * _auditedSize)
            return null;
        (_auditedSize, _age) = (0, 0);
        double shortest = Math.Max(ShortestThatMatters(t, Math.Abs(h) / Ratio, y), 64 * TimeWindow.Ulp(t));
        stepper.History.CopyTo(_history);
        for (double probe = h / Ratio; Math.Abs(probe) > shortest; probe /= Ratio)
        {
            // The probe ends at t, since the terms must not be called beyond it.
            double error = Probe(t - probe, probe, y);
            if (error > 1)
                return (probe, error);
        }

        _auditedSize = Math.Abs(h);
        return null;
    }

    private double Probe(double t, double h, ReadOnlySpan<double> y)
    {
        stepper.IsProbing = true;
        try
        {
            return stepper.TryStep(t, h, y, _scratch) ? stepper.ErrorNorm(y, _scratch) : double.NaN;
        }
        finally
        {
            stepper.IsProbing = false;
            _history.CopyTo(stepper.History);
        }
    }

    private double ShortestThatMatters(double t, double longest, ReadOnlySpan<double> y)
    {
        double slope = context.Speed(t, y, _scratch),
            radius = 0;
        if (!(longest * slope > 1))
            return longest;
        foreach (SpectralRadius estimator in _radii)
            radius = Math.Max(radius, estimator.Estimate(t, y, iterations: 5));
        return Math.Max(1 / slope, 2 / radius);
    }
}
