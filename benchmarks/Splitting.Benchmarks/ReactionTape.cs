using Splitting.Kernels;
using Splitting.Operators;
using Splitting.Pde;
using Splitting.Problems;
using Splitting.SubSolvers;

namespace Splitting.Benchmarks;

/// <summary>
/// One Rosenbrock step of the BZ reaction in each of 1024 cells, with Jacobian, LU, error norm and next step size. The
/// scalar side is written out by hand for this law, with its exact Jacobian and unrolled sparse LU.
/// </summary>
public class ReactionTape
{
    private const int Cells = 1024;
    private const double H = 1e-8,
        OverEps = 1e2,
        OverMu = 1e5,
        F = 1.6,
        Q = 2e-3,
        Tolerance = 1e-4;

    private readonly double[] _start = Data.Random(3 * Cells, 1),
        _y = new double[3 * Cells],
        _sizes = new double[Cells];
    private RunTerm _term;

    [GlobalSetup]
    public void Prepare()
    {
        Tolerances tolerances = Tolerances.Create([Tolerance], [Tolerance], _y.Length, Processor.Serial);
        var context = new SolverContext(
            new RunState(Processor.Serial, CancellationToken.None),
            tolerances,
            0,
            new TermCounters()
        );
        _term = new RunTerm(new Reaction(Cells, BelousovZhabotinsky.Kinetics), context);
        Data.RequireAgreement(Scalar, Kernel, _y);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Cells)]
    public void Scalar()
    {
        Span<double> k = stackalloc double[3 * Rodas.Fourth.Stages];
        for (int cell = 0; cell < Cells; cell++)
        {
            double a0 = _start[cell],
                b0 = _start[Cells + cell],
                c0 = _start[2 * Cells + cell],
                shift = 1 / (Rodas.Fourth.Gamma * H);
            double p0 = 1 / (shift + (Q + b0) * OverMu),
                u01 = a0 * OverMu,
                u02 = -F * OverMu,
                l10 = (b0 - Q) * OverEps * p0;
            double p1 = 1 / (shift + (a0 + 2 * b0 - 1) * OverEps - l10 * u01),
                u12 = -l10 * u02,
                p2 = 1 / (shift + 1 + p1 * u12);
            double a = a0,
                b = b0,
                c = c0,
                ka = 0,
                kb = 0,
                kc = 0;
            for (int i = 0; i < Rodas.Fourth.Stages; i++)
            {
                (double[] weights, double[] couplings) = (Rodas.Fourth.A[i], Rodas.Fourth.C[i]);
                (a, b, c, ka, kb, kc) = (a0, b0, c0, 0, 0, 0);
                for (int j = 0; j < weights.Length; j++)
                {
                    (a, b, c) = (a + weights[j] * k[3 * j], b + weights[j] * k[3 * j + 1], c + weights[j] * k[3 * j + 2]);
                    (ka, kb, kc) = (
                        ka + couplings[j] * k[3 * j],
                        kb + couplings[j] * k[3 * j + 1],
                        kc + couplings[j] * k[3 * j + 2]
                    );
                }

                ka = ka * (1 / H) + (F * c - (Q + b) * a) * OverMu;
                kb = kb * (1 / H) + ((Q - b) * a + b * (1 - b)) * OverEps - l10 * ka;
                k[3 * i + 2] = kc = (kc * (1 / H) + b - c + p1 * kb) * p2;
                k[3 * i + 1] = kb = (kb - u12 * kc) * p1;
                k[3 * i] = ka = (ka - u01 * kb - u02 * kc) * p0;
            }

            double error = (Square(ka, a0, a + ka) + Square(kb, b0, b + kb) + Square(kc, c0, c + kc)) / 3;
            _sizes[cell] = H * Math.Clamp(0.9 / Math.Sqrt(Math.Sqrt(Math.Sqrt(error))), 0.1, 6);
            (_y[cell], _y[Cells + cell], _y[2 * Cells + cell]) = error <= 1 ? (a + ka, b + kb, c + kc) : (a0, b0, c0);
        }
    }

    [Benchmark(OperationsPerInvoke = Cells)]
    public void Kernel()
    {
        _start.CopyTo(_y, 0);
        _term.TryAdvance(0, H, _y);
    }

    private static double Square(double error, double before, double after)
    {
        double ratio = error / (Tolerance + Tolerance * double.MaxNative(Math.Abs(before), Math.Abs(after)));
        return ratio * ratio;
    }
}
