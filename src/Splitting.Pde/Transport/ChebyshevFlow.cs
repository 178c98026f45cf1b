using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>
/// The flow of diffusion with steady boundary data, <c>y + h φ₁(hA) F(y)</c>, with φ₁ as a Chebyshev series. It takes
/// about <c>√(hρ·ln(1/tolerance))</c> stencil passes in any dimension, and its error is known beforehand.
/// </summary>
internal sealed class ChebyshevFlow(SpeciesDiffusion[] species, Term term) : IFlowSolver
{
    // Below this a single pass is too short to share among threads, so they take a species each.
    private const int LargeGrid = 100_000;

    private readonly SolverContext _context = term.Context;
    private readonly SpeciesDiffusion[] _species = species;
    private readonly double _radius = species.Max(s => s.Radius);
    private readonly double[] _slope = new double[term.Context.Dimension];
    private readonly Scratch[] _scratch = Array.ConvertAll(species, s => new Scratch(s.PointCount));

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        double pieces = Math.Max(1, Math.Ceiling(h * _radius / PhiSeries.Longest));
        for (int piece = 0; piece < pieces; piece++)
        {
            term.Evaluate(t, y, _slope);
            if (!source.IsEmpty)
                _context.Vectors.AddScaled(_slope, 1, source, _slope);
            var job = new Job(this, h / pieces, y);
            double passes = 4 + 4 * Math.Sqrt(h / pieces * _radius);
            _context.Processor.For(
                ref job,
                _species.Length,
                _species[0].PointCount < LargeGrid && _context.Peers is null
                    ? passes * _species[0].Nanoseconds * _species.Length
                    : 0
            );

            int degree = 0;
            foreach (Scratch scratch in _scratch)
                degree = Math.Max(degree, scratch.Degree);
            _context.Counters.Evaluations += degree;
            _context.Counters.SubSteps++;
        }

        return true;
    }

    // Clenshaw's recurrence uₖ = cₖ·slope + 2X·uₖ₊₁ − uₖ₊₂, with X = I + (2/ρ)A.
    [MethodImpl(Jit.Hot)]
    private void Advance(int s, double h, Span<double> y)
    {
        (SpeciesDiffusion diffusion, Scratch scratch, Vectors vectors) = (_species[s], _scratch[s], _context.Vectors);
        ReadOnlySpan<double> slope = _slope.AsSpan(s * y.Length, y.Length);

        // The error is spread over the grid, so it is held to the least tolerance anywhere in it.
        double allowed =
            _context.Tolerances.LeastAbsolute
            + _context.Tolerances.LeastRelative * _context.Reductions.Min(Reductions.Magnitudes(y).Least);
        double tail = Math.Clamp(
            0.05 * allowed / (h * _context.Reductions.Max(Reductions.Magnitudes(slope).Greatest)),
            1e-17,
            1e-3
        );
        ReadOnlySpan<double> c = scratch.Series.Compute(h * diffusion.Radius, tail);
        scratch.Degree = c.Length - 1;

        (double[] newer, double[] older) = (scratch.First, scratch.Second);
        Array.Clear(older);
        vectors.AddScaled(older, c[^1], slope, newer);
        for (int k = c.Length - 2; k >= 0; k--)
        {
            _context.Run.Poll();
            double twice = k > 0 ? 2 : 1;
            diffusion.Apply(newer, _context.Processor, scratch.Product);
            vectors.Combine(c[k], slope, -1, older, twice, newer, 2 * twice / diffusion.Radius, scratch.Product, older);
            (newer, older) = (older, newer);
        }

        vectors.AddScaled(y, h, newer, y);
    }

    private sealed class Scratch(int points)
    {
        public PhiSeries Series { get; } = new();

        public double[] First { get; } = new double[points];

        public double[] Second { get; } = new double[points];

        public double[] Product { get; } = new double[points];

        public int Degree { get; set; }
    }

    private readonly ref struct Job(ChebyshevFlow flow, double h, Span<double> y) : IChunkedJob
    {
        private readonly Span<double> _y = y;

        public void Run(int chunk, int worker) =>
            flow.Advance(chunk, h, _y.Slice(chunk * flow._species[0].PointCount, flow._species[0].PointCount));
    }
}
