using Splitting.Persistence;

namespace Splitting.Methods;

/// <summary>
/// Builds the Aitken–Neville table row by row. It aims at a number of columns, stops within one of that when the tolerance is
/// met, and next aims at the number that promises the most time for its work.
/// </summary>
internal sealed class ExtrapolationStepper(CorrectionSweep sweep, int least, int most) : EstimatingStepper, IRemembering
{
    private const double Safety = 0.85;

    private readonly Slopes _start = new(sweep, keepsExplicit: false),
        _later = new(sweep, keepsExplicit: false);
    private readonly double[]?[] _timeDerivatives = sweep.NewTimeDerivatives();

    // The last row of the table, as increments from the start of the step.
    private readonly double[][] _row = sweep.Context.NewVectors(most);
    private readonly double[] _errors = new double[most + 1],
        _stage = new double[sweep.Context.Dimension];
    private int _aim = Math.Clamp(4, least, most),
        _columns;
    private double _error;

    public override int Order => least == most ? most : _aim;

    public override int ErrorOrder => Order;

    // A mode that is stiff in two terms is left almost unchanged by every column.
    public override bool NeedsAudit => sweep.Stiff.Length > 1;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        // The Jacobians and time derivatives are the same for all columns, so their errors extrapolate away too.
        if (!_start.TryEvaluate(t, y) || !sweep.TryLinearize(t, y))
            return false;
        sweep.FindTimeDerivatives(h / 16, y, _start, _timeDerivatives);
        for (int k = 1, last = Math.Min(_aim + 1, most); ; k++)
        {
            if (!TrySubSteps(t, h / k, k, y, _row[k - 1]))
                return false;
            if (k > 1)
                _row[0].CopyTo(_stage, 0);
            for (int j = k - 1; j >= 1; j--)
                sweep.Vectors.Combine((double)k / (k - j), _row[j], -(double)j / (k - j), _row[j - 1], _row[j - 1]);
            if (k == 1)
                continue;

            // The estimate is the change from the last diagonal entry, which stays honest where stiffness lowers the order.
            sweep.Vectors.AddScaled(y, 1, _row[0], next);
            sweep.Vectors.Subtract(_row[0], _stage, _stage);
            _error = sweep.Context.Tolerances.Norm(_stage, y, next);
            if (!IsProbing)
                (_errors[k], _columns) = (_error, k);
            if (k == last || (_error <= 1 && k >= (IsProbing ? least : Math.Max(_aim - 1, least))))
                return true;
        }
    }

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) => _error;

    public override double Adjust(double factor, bool accepted)
    {
        // A failure, or a rejection by the audit, is not in the table.
        if (least == most || (!accepted && !(_errors[_columns] > 1 && _error == _errors[_columns])))
            return factor;
        int k = _columns > least && Pace(_columns - 1) > 1.1 * Pace(_columns) ? _columns - 1 : _columns;
        bool raises = accepted && k == _columns && k < most && (k == least || Pace(k) > 1.1 * Pace(k - 1));
        _aim = raises ? k + 1 : k;
        return Math.Clamp(Factor(k) * Work(_aim) / Work(k), 0.1, accepted ? Math.Max(factor, 4) : Safety);
    }

    public override void Reset() => _aim = Math.Clamp(4, least, most);

    public void Persist(Archive archive) => _aim = archive.Value(_aim, least, most);

    /// <summary>Sub-steps, with a Jacobian counted as two and each factorisation as a half.</summary>
    private static double Work(int columns) => 2 + columns * (columns + 2) / 2.0;

    private double Factor(int columns) => Math.Min(Safety * Math.Pow(_errors[columns], -1.0 / columns), 10);

    private double Pace(int columns) => Factor(columns) / Work(columns);

    private bool TrySubSteps(double t, double h, int count, ReadOnlySpan<double> y, double[] sum)
    {
        Array.Clear(sum);
        for (int i = 0; i < count; i++)
        {
            sweep.Context.Run.Poll();
            sweep.Context.Run.Work++;
            if (i > 0)
                sweep.Vectors.AddScaled(y, 1, sum, _stage);
            if (i > 0 && !_later.TryEvaluate(t + i * h, _stage))
                return false;
            sweep.Vectors.Scale(h, i == 0 ? _start.Total : _later.Total, sweep.Increment);
            if (!sweep.TryCorrectLinearly(h, h * h, _timeDerivatives))
                return false;
            sweep.Vectors.AddScaled(sum, 1, sweep.Increment, sum);
        }

        return true;
    }
}
