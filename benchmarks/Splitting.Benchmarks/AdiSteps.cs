using QLNet;
using Splitting.Pde;
using Vector = QLNet.Vector;

namespace Splitting.Benchmarks;

/// <summary>An ADI step of the heat equation on 512² or 64³ points, for each point, beside QLNet's same scheme.</summary>
public class AdiSteps
{
    private const int Points = 1 << 18;
    private const double H = 1e-5;

    private Integrator _integrator;
    private IMixedScheme _peer;
    private object _peerState;

    [Params(2, 3)]
    public int Dimensions { get; set; }

    [Params("Douglas", "HundsdorferVerwer")]
    public string Scheme { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        int n = Dimensions == 2 ? 512 : 64;
        var grid = new CartesianGrid([.. Enumerable.Repeat(Axis.Uniform(0, 1, n), Dimensions)]);

        // The two treat the walls differently, so the field is flat there.
        double[] start = grid.CreateState(p =>
            1 + Math.Exp(-200 * (Math.Pow(p.X - 0.5, 2) + Math.Pow(p.Y - 0.5, 2) + (Dimensions - 2) * Math.Pow(p.Z - 0.5, 2)))
        );
        IMethod method = Scheme == "Douglas" ? new Douglas() : new HundsdorferVerwer();
        _integrator = new Integrator(
            new SplitProblem(new Diffusion(grid, 1).ByAxis()),
            method,
            start,
            0,
            new() { StepSize = H, MaxThreads = 1 }
        );

        var heat = new QLNetHeat(
            new FdmMesherComposite([.. grid.Axes.Select(_ => (Fdm1dMesher)new Uniform1dMesher(0, 1, n))]),
            Dimensions
        );
        _peer =
            Scheme == "Douglas"
                ? new DouglasScheme(0.5, heat, [])
                : new HundsdorferScheme(new HundsdorferVerwer().Theta, 0.5, heat, []);
        _peer.setStep(H);
        _peerState = new Vector([.. start]);

        var result = new double[Points];
        Data.RequireAgreement(
            () =>
            {
                QLNetStep();
                ((Vector)_peerState).CopyTo(result);
            },
            () =>
            {
                Ours();
                _integrator.State.CopyTo(result);
            },
            result
        );
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Points)]
    public void QLNetStep() => _peer.step(ref _peerState, 1);

    [Benchmark(OperationsPerInvoke = Points)]
    public void Ours() => _integrator.AdvanceTo(_integrator.Time + H);

    /// <summary>The Laplacian from QLNet's own band operators, put together as its pricing operators are.</summary>
    private sealed class QLNetHeat(FdmMesher mesher, int dimensions) : FdmLinearOpComposite
    {
        private readonly SecondDerivativeOp[] _axes =
        [
            .. Enumerable.Range(0, dimensions).Select(axis => new SecondDerivativeOp(axis, mesher)),
        ];

        public override int size() => _axes.Length;

        public override void setTime(double t1, double t2)
        {
            // The coefficients are constant.
        }

        public override Vector apply(Vector r) => _axes.Select(axis => axis.apply(r)).Aggregate((a, b) => a + b);

        public override Vector apply_mixed(Vector r) => new(r.Count);

        public override Vector apply_direction(int direction, Vector r) => _axes[direction].apply(r);

        public override Vector solve_splitting(int direction, Vector r, double s) => _axes[direction].solve_splitting(r, s, 1);

        public override Vector preconditioner(Vector r, double s) => solve_splitting(0, r, s);

        // The rest belongs to QLNet's older framework, which these schemes do not call.
        public override IOperator identity(int size) => throw new NotSupportedException();

        public override Vector applyTo(Vector v) => throw new NotSupportedException();

        public override Vector solveFor(Vector rhs) => throw new NotSupportedException();

        public override IOperator multiply(double a, IOperator D) => throw new NotSupportedException();

        public override IOperator add(IOperator A, IOperator B) => throw new NotSupportedException();

        public override IOperator subtract(IOperator A, IOperator B) => throw new NotSupportedException();

        public override bool isTimeDependent() => false;

        public override void setTime(double t) => throw new NotSupportedException();

        public override object Clone() => throw new NotSupportedException();
    }
}
