using Splitting.Quadratures;

namespace Splitting.Methods;

/// <summary>A step's values and slopes at the nodes of a rule, and the polynomial that they define.</summary>
internal sealed class Collocation
{
    private readonly StepperContext _context;
    private readonly LagrangeBasis _throughValues;
    private readonly double[] _basis,
        _weights;
    private readonly (double Point, double Scale)[] _probes;

    /// <param name="rule">The nodes.</param>
    /// <param name="context">The run.</param>
    /// <param name="groups">The parts of F whose slopes are kept apart.</param>
    public Collocation(Quadrature rule, StepperContext context, Term[] groups)
    {
        (Rule, _context, Groups) = (rule, context, groups);
        (Start, Values, Slopes) = (
            new double[context.Dimension],
            context.NewVectors(rule.Count),
            context.NewVectors(rule.Count * groups.Length)
        );
        Knots = [Start, .. Values[FirstFree..]];
        _throughValues = new LagrangeBasis([0, .. rule.Nodes[FirstFree..]]);
        (_basis, _weights, _probes) = (new double[rule.Count + 1], new double[Slopes.Length], FindProbes(rule));
    }

    public Quadrature Rule { get; }

    public Term[] Groups { get; }

    /// <summary>The first node that is not the start of the step.</summary>
    public int FirstFree => Rule.HasStart ? 1 : 0;

    public double Time { get; private set; }

    public double Step { get; private set; }

    public double[] Start { get; }

    public double[][] Values { get; }

    /// <summary>The start, and then the values at the free nodes.</summary>
    public double[][] Knots { get; }

    /// <summary>Node by node, and within a node group by group, so that the earlier nodes' slopes come first.</summary>
    public double[][] Slopes { get; }

    /// <summary>The estimate from <see cref="TryDefect"/> shrinks like h to this power.</summary>
    public int DefectOrder => Rule.Count + 1;

    /// <summary>The points at which <see cref="TryDefect"/> can look. The greatest of their estimates holds.</summary>
    public int ProbeCount => _probes.Length;

    /// <summary>
    /// How far that estimate may exceed the tolerance. It is the error inside the step, and the end is of higher order, so
    /// it may by Hairer and Wanner's rule for RADAU5, unless output is to be interpolated.
    /// </summary>
    public double DefectAllowance =>
        _context.InterpolatesOutput
            ? 1
            : Math.Clamp(0.1 * Math.Pow(_context.Tolerances.GreatestRelative, DefectOrder / (Rule.Order + 1.0) - 1), 1, 30);

    public double TimeOf(int node) => Time + Rule.Nodes[node] * Step;

    public double[] Before(int node) => node == 0 ? Start : Values[node - 1];

    public double[] Slope(int node, int group) => Slopes[node * Groups.Length + group];

    public bool TryBegin(double t, double h, ReadOnlySpan<double> y)
    {
        (Time, Step) = (t, h);
        y.CopyTo(Start);
        y.CopyTo(Values[0]);
        return !Rule.HasStart || TryEvaluate(0);
    }

    public bool TryEvaluate(int node)
    {
        for (int g = 0; g < Groups.Length; g++)
        {
            if (!Groups[g].TryEvaluate(TimeOf(node), Values[node], Slope(node, g)))
                return false;
        }

        return true;
    }

    public bool TryEvaluateAll()
    {
        for (int k = FirstFree; k < Rule.Count; k++)
        {
            if (!TryEvaluate(k))
                return false;
        }

        return true;
    }

    /// <summary><c>result = x + scale·Σ row[j]·F(node j)</c>.</summary>
    public void AddSlopes(ReadOnlySpan<double> x, double scale, ReadOnlySpan<double> row, Span<double> result)
    {
        for (int i = 0; i < _weights.Length; i++)
            _weights[i] = row[i / Groups.Length];
        _context.Vectors.AddStages(1, x, scale, _weights, Slopes, result);
    }

    /// <summary>The polynomial through a step's <see cref="Knots"/>, at a fraction of that step.</summary>
    public void Extend(double[][] knots, double fraction, Span<double> result)
    {
        Span<double> weights = _basis.AsSpan(0, knots.Length);
        _throughValues.Evaluate(fraction, weights);
        _context.Vectors.AddStages(0, Start, 1, weights, knots, result);
    }

    /// <summary>
    /// The collocation polynomial. Values define it where there are enough of them, since slopes magnify the error of a
    /// stiff component.
    /// </summary>
    public void At(double fraction, Span<double> result)
    {
        if (!Rule.HasStart)
        {
            Extend(Knots, fraction, result);
            return;
        }

        Rule.IntegrateBasis(0, fraction, _basis);
        AddSlopes(Start, Step, _basis, result);
    }

    public void Interpolate(double t, Span<double> y) => At((t - Time) / Step, y);

    /// <summary>
    /// Estimates the polynomial's own error from how far it fails the equation at a point that is not a node. The caller
    /// filters <paramref name="error"/> through the stiff terms at <paramref name="point"/> and <paramref name="time"/>.
    /// </summary>
    public bool TryDefect(int probe, Span<double> point, Span<double> scratch, Span<double> error, out double time)
    {
        (double fraction, double scale) = _probes[probe];
        time = Time + fraction * Step;
        At(fraction, point);
        Rule.Basis(fraction, _basis);
        error.Clear();
        AddSlopes(error, -scale * Step, _basis, error);
        foreach (Term group in Groups)
        {
            if (!group.TryEvaluate(time, point, scratch))
                return false;
            _context.Vectors.AddScaled(error, scale * Step, scratch, error);
        }

        return true;
    }

    // The defect is a multiple of ω(c) = Π(c − cⱼ). A slow component's error is its integral, and a stiff one's is
    // shaped like c·ω(c), so one probe is where that is largest. The other is the start, where a kink in F before the first node
    // shows and nowhere else. It is scaled to agree with the first when F is smooth.
    private static (double Point, double Scale)[] FindProbes(Quadrature rule)
    {
        const int Samples = 400;
        double point = 0,
            height = 0,
            integral = 0,
            greatest = 0;
        for (int i = 0; i < Samples; i++)
        {
            double c = (i + 0.5) / Samples,
                omega = 1;
            foreach (double node in rule.Nodes)
                omega *= 4 * (c - node);
            greatest = Math.Max(greatest, Math.Abs(integral += omega / Samples));
            if (Math.Abs(c * omega) > point * height)
                (point, height) = (c, Math.Abs(omega));
        }

        double scale = Math.Max(greatest / height, 1.0 / rule.Count),
            atStart = 1;
        foreach (double node in rule.Nodes)
            atStart *= 4 * node;
        return rule.HasStart ? [(point, scale)] : [(point, scale), (0, scale * height / atStart)];
    }
}
