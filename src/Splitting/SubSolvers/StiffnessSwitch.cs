using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.SubSolvers;

/// <summary>
/// Steps explicitly until stability, not accuracy, limits the step, and then implicitly for as long as that pays.
/// </summary>
internal sealed class StiffnessSwitch(Term term) : EmbeddedScheme(term)
{
    // The explicit pair is stable up to |hλ| = 3.3. The gap between the two limits stops the choice from flickering.
    private const double StiffAbove = 2,
        MildBelow = 0.5;
    private const int StiffStepsToSwitch = 8,
        StepsBetweenChecks = 25;

    private readonly DormandPrinceScheme _explicit = new(term);
    private readonly SpectralRadius _radius = new(term);

    // A large term pays for the implicit scheme's memory only if it turns out to be stiff.
    private readonly Deferred<RosenbrockScheme> _implicit = Implicit(term);
    private bool _isStiff;
    private int _count;
    private double _longestStep;

    public override int ErrorOrder => Current.ErrorOrder;

    private EmbeddedScheme Current => _isStiff ? _implicit.Value : _explicit;

    public override void Prepare(in FlowPoint point)
    {
        if (_count >= (_isStiff ? StepsBetweenChecks : StiffStepsToSwitch))
        {
            _isStiff = !_isStiff || _longestStep * _radius.Estimate(point.Time, point.Y, iterations: 6) > MildBelow;
            (_count, _longestStep) = (0, 0);
        }

        Current.Prepare(point);
    }

    public override double Attempt(in FlowPoint point, double h, Span<double> next) => Current.Attempt(point, h, next);

    public override ReadOnlySpan<double> Accept(double h)
    {
        _longestStep = Math.Max(_longestStep, Math.Abs(h));
        _count =
            _isStiff ? _count + 1
            : _explicit.Stiffness() > StiffAbove ? _count + 2
            : Math.Max(_count - 1, 0);
        return Current.Accept(h);
    }

    public override void Reset()
    {
        (_isStiff, _count, _longestStep) = (false, 0, 0);
        _radius.Reset();
    }

    public override void Persist(Archive archive)
    {
        (_isStiff, _count, _longestStep) = (archive.Value(_isStiff), archive.Count(_count), archive.Value(_longestStep));
        _radius.Persist(archive);
    }

    private static Deferred<RosenbrockScheme> Implicit(Term term)
    {
        Deferred<RosenbrockScheme> scheme = term.Context.Run.Defer(() => new RosenbrockScheme(term, Rodas.Fourth));
        if (term.Context.Dimension <= IShiftedFactors.SmallDimension)
            _ = scheme.Value;
        return scheme;
    }
}
