using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Tracing;

namespace Splitting.Pde.Cells;

/// <summary>Runs a tape once on every cell. After the parameters its inputs are t, γ, the state and a second vector.</summary>
internal sealed class CellMap(Tape tape, double[][] parameters, int cells, Processor processor)
{
    private const int ChunkCells = 512;

    private readonly CellBlock[] _blocks =
    [
        .. Enumerable
            .Range(0, Math.Min(processor.Threads, Processor.ChunkCount(cells, ChunkCells)))
            .Select(_ => new CellBlock(tape, parameters, processor)),
    ];

    /// <summary>The tape for the rates.</summary>
    public static Tape Rates(RateGraph graph)
    {
        int t = graph.Parameters.Length;
        return TapeCompiler.Compile(
            t + 2 + graph.Species,
            graph.Rates(RateGraph.Input(t), RateGraph.Inputs(t + 2, graph.Species))
        );
    }

    /// <summary>
    /// The tape for <c>(I − γJ)⁻¹ b</c>. It factors afresh, which for a sparse law costs little more than fetching stored
    /// factors from memory would.
    /// </summary>
    public static Tape LinearizedSolve(RateGraph graph)
    {
        (int t, int n) = (graph.Parameters.Length, graph.Species);
        Expr shift = 1 / RateGraph.Input(t + 1);
        var lu = new TracedLu(graph.ShiftedJacobian(shift, RateGraph.Input(t), RateGraph.Inputs(t + 2, n)));
        return TapeCompiler.Compile(t + 2 + 2 * n, lu.Solve([.. RateGraph.Inputs(t + 2 + n, n).Select(b => shift * b)]));
    }

    /// <summary>The tape for <c>J·b</c>.</summary>
    public static Tape JacobianProduct(RateGraph graph)
    {
        (int t, int n) = (graph.Parameters.Length, graph.Species);
        ComplexExpr[,] negated = graph.ShiftedJacobian(default, RateGraph.Input(t), RateGraph.Inputs(t + 2, n));
        return TapeCompiler.Compile(
            t + 2 + 2 * n,
            Enumerable
                .Range(0, n)
                .Select(i =>
                    Enumerable
                        .Range(0, n)
                        .Aggregate((Expr)0, (sum, j) => sum - negated[i, j].Real * RateGraph.Input(t + 2 + n + j))
                )
        );
    }

    /// <summary>The rough cost of one run of a tape for each cell.</summary>
    public static double Nanoseconds(Tape tape) => 0.15 * (tape.Code.Length + tape.Inputs + tape.Outputs);

    [MethodImpl(Jit.Hot)]
    public void Run(double t, double gamma, ReadOnlySpan<double> y, ReadOnlySpan<double> b, Span<double> result)
    {
        var job = new Job(_blocks, parameters.Length, cells, t, gamma, y, b, result);
        processor.For(ref job, Processor.ChunkCount(cells, ChunkCells), cells * Nanoseconds(tape));
    }

    private readonly ref struct Job(
        CellBlock[] blocks,
        int time,
        int cells,
        double t,
        double gamma,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> b,
        Span<double> result
    ) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _y = y,
            _b = b;
        private readonly Span<double> _result = result;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            CellBlock block = blocks[worker];
            block.Machine.Input(time).Fill(t);
            block.Machine.Input(time + 1).Fill(gamma);
            for (int first = chunk * ChunkCells, end = Math.Min(cells, first + ChunkCells), count; first < end; first += count)
            {
                count = Math.Min(block.Machine.Lanes, end - first);
                block.LoadParameters(first, count);
                block.LoadSpecies(time + 2, _y, cells, first, count);
                block.LoadSpecies(time + 2 + _y.Length / cells, _b, cells, first, count);
                block.Machine.Run();
                block.StoreSpecies(_result, cells, first, count);
            }
        }
    }
}
