using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Methods;

/// <summary>Solves <c>x = c + γF(t, P + x)</c> for the correction to a prediction P.</summary>
/// <remarks>
/// Where the terms offer a Newton update with a fresh Jacobian, one is nearly always enough, and a second is taken now and then to
/// measure that. Other problems, and those on which the updates converge badly, get the term's implicit solve.
/// </remarks>
internal sealed class BdfCorrector
{
    private const int Iterations = 4;
    private const int LongestTrust = 32;
    private const int StepsOnFallback = 50;

    // What may be left of the correction, where 1 is the tolerance.
    private const double Allowance = 0.3;

    private readonly StepperContext _context;
    private readonly Term _term;
    private readonly INewtonUpdate? _update;
    private readonly AlignedArray _x;
    private readonly AlignedArray _total;
    private readonly Deferred<IImplicitSolver> _solver;
    private Record _record;

    public BdfCorrector(StepperContext context)
    {
        (_context, _term, _update) = (context, context.Terms[0], context.Terms[0].CreateNewtonUpdate());
        _solver = context.Run.Defer(() => _term.CreateImplicitSolver(reduction: 0.02));
        (_x, _total) = (new(context.Dimension), new(context.Dimension));
    }

    /// <summary>True if a new γ costs a factorisation that could otherwise be saved.</summary>
    public bool KeepsFactors => _update is null || _record.FallbackSteps > 0;

    public void Reset()
    {
        _record = default;
        _solver.Made?.Reset();
    }

    public void Persist(Archive archive)
    {
        (_record.Rate, _record.Gamma, _record.Failures) = (
            archive.Value(_record.Rate),
            archive.Value(_record.Gamma),
            archive.Value(_record.Failures)
        );
        (_record.Trust, _record.Span, _record.FallbackSteps) = (
            archive.Value(_record.Trust),
            archive.Value(_record.Span),
            archive.Value(_record.FallbackSteps)
        );
    }

    /// <param name="t">The end of the step.</param>
    /// <param name="gamma">γ.</param>
    /// <param name="y">The state at the start of the step.</param>
    /// <param name="c">The constant, which is overwritten.</param>
    /// <param name="next">P, and then <c>P + x</c>.</param>
    /// <param name="change">Receives <c>next − y</c>.</param>
    /// <param name="hopeless">A size of x that is not worth refining.</param>
    /// <param name="size">The norm of x.</param>
    [MethodImpl(Jit.Hot)]
    public bool TryCorrect(
        double t,
        double gamma,
        ReadOnlySpan<double> y,
        Span<double> c,
        Span<double> next,
        Span<double> change,
        double hopeless,
        out double size
    )
    {
        if (KeepsFactors)
        {
            _record.FallbackSteps--;
            return TrySolve(t, gamma, y, c, next, change, out size);
        }

        double last = size = Update(t, gamma, y, c, next, change);
        bool trusted = --_record.Trust > 0 && Math.Abs(gamma) < 2 * _record.Gamma;
        if (size == 0 || size > hopeless || (trusted && _record.Rate * size <= Allowance))
            return true;
        _x.Span.CopyTo(_total);
        for (int iteration = 1; iteration < Iterations && !double.IsNaN(last); iteration++)
        {
            _context.Vectors.Subtract(c, _x, c);
            double moved = Update(t, gamma, y, c, next, change);
            double rate = moved / last;
            _context.Vectors.AddScaled(_total, 1, _x, _total);
            if (iteration == 1)
                Measured(rate, gamma);
            if ((rate < 1 && moved * rate / (1 - rate) <= Allowance) || moved < 1e-3 * Allowance)
                return !double.IsNaN(size = _context.Tolerances.Norm(_total, y, next));
            last = rate < 1 ? moved : double.NaN;
        }

        return Failed(t, next);
    }

    private void Measured(double rate, double gamma)
    {
        _record.Span = Math.Min(2 * _record.Span + 1, LongestTrust);
        (_record.Rate, _record.Gamma, _record.Trust) = (rate < 0.9 ? rate / (1 - rate) : 10, Math.Abs(gamma), _record.Span);
        _record.Failures *= 0.9;
    }

    private bool Failed(double t, ReadOnlySpan<double> next)
    {
        (_record.Trust, _record.Span) = (0, 0);
        if (++_record.Failures > 2.5)
            _record.FallbackSteps = StepsOnFallback;
        return _term.TryEvaluate(t, next, _x) && _term.Context.Fail(FailureKind.SolveFailed, t);
    }

    /// <summary>The size of the update, or NaN if it is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    private double Update(
        double t,
        double gamma,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> c,
        Span<double> next,
        Span<double> change
    ) =>
        _update!.TryUpdate(_context.Run.Window.Clamp(t), gamma, next, c, _x)
            ? _context.Tolerances.Correct(_x, y, next, change)
            : double.NaN;

    private bool TrySolve(
        double t,
        double gamma,
        ReadOnlySpan<double> y,
        Span<double> c,
        Span<double> next,
        Span<double> change,
        out double size
    )
    {
        size = double.NaN;
        _context.Vectors.AddScaled(next, 1, c, c);
        next.CopyTo(_x);
        if (!_solver.Value.TrySolve(t, gamma, c, _x))
            return false;
        _context.Vectors.Subtract(_x, next, _x);
        return !double.IsNaN(size = _context.Tolerances.Correct(_x, y, next, change));
    }

    /// <summary>How the updates have been doing.</summary>
    private struct Record
    {
        /// <summary>The share of an update that was still missing when that was last measured, and the γ then.</summary>
        public double Rate,
            Gamma;

        /// <summary>The steps for which that still stands, and for which it stood in all.</summary>
        public int Trust,
            Span;

        /// <summary>A count that fades.</summary>
        public double Failures;

        public int FallbackSteps;
    }
}
