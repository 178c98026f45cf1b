using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>
/// Runs a <see cref="Kernel"/> on one thread, as machine code or else on the tape machine. The bits are the same.
/// </summary>
internal sealed unsafe class KernelRunner
{
    private readonly Kernel _kernel;
    private readonly EmittedLoop? _loop;
    private readonly TapeMachine? _machine;
    private readonly int[] _paces;
    private readonly nint[] _addresses;

    // For each field, its pace and the rows that the ports use.
    private readonly (int Pace, int Rows)[] _fields = new (int, int)[Kernel.MostFields];

    // One block for each port, for the cells that do not fill the last block.
    private readonly double[] _tail;

    /// <param name="kernel">The kernel.</param>
    /// <param name="processor">Gives the vector width.</param>
    /// <param name="compile">Whether the work will repay a few milliseconds of compiling.</param>
    public KernelRunner(Kernel kernel, Processor processor, bool compile)
    {
        (_kernel, _loop) = (kernel, compile ? kernel.Compiled(processor.Width) : null);
        _machine = _loop is null ? new TapeMachine(kernel.Tape, processor, compile) : null;
        Lanes = _machine?.Lanes ?? processor.Width;
        (_paces, _addresses) = (Array.ConvertAll(kernel.Ports, kernel.PaceOf), new nint[kernel.Ports.Length]);
        _tail = new double[_loop is null ? 0 : kernel.Ports.Length * Lanes];
        foreach (Port port in kernel.Ports)
        {
            if (port.Field != Port.Scalars)
                _fields[port.Field] = (kernel.PaceOf(port), Math.Max(_fields[port.Field].Rows, port.Row + 1));
        }
    }

    /// <summary>The cells in a block.</summary>
    public int Lanes { get; }

    public bool IsCompiled => _loop is not null;

    /// <summary>Runs <paramref name="count"/> cells, which are whole blocks unless the kernel is plain.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(
        int count,
        ReadOnlySpan<double> scalars,
        Rows a,
        Rows b,
        Rows c,
        Rows d = default,
        Rows e = default,
        Rows f = default,
        Rows g = default
    )
    {
        if (count <= 0 || (!_kernel.IsPlain && count % Lanes != 0))
            throw new ArgumentOutOfRangeException(nameof(count));
        fixed (
            double* p0 = a.Data,
                p1 = b.Data,
                p2 = c.Data,
                p3 = d.Data,
                p4 = e.Data,
                p5 = f.Data,
                p6 = g.Data,
                values = scalars
        )
        fixed (nint* table = _addresses)
        {
            double** starts = stackalloc double*[]
            {
                Checked(0, p0, a, count),
                Checked(1, p1, b, count),
                Checked(2, p2, c, count),
                Checked(3, p3, d, count),
                Checked(4, p4, e, count),
                Checked(5, p5, f, count),
                Checked(6, p6, g, count),
            };
            int* strides = stackalloc[] { a.Stride, b.Stride, c.Stride, d.Stride, e.Stride, f.Stride, g.Stride };
            Port[] ports = _kernel.Ports;
            for (int k = 0; k < ports.Length; k++)
            {
                (int field, int row) = ports[k];
                table[k] =
                    field != Port.Scalars ? (nint)(starts[field] + (nint)row * strides[field])
                    : row < scalars.Length ? (nint)(values + row)
                    : throw new ArgumentOutOfRangeException(nameof(scalars));
            }

            if (_loop is null)
                Interpret((double**)table, count);
            else
                RunCompiled((double**)table, count);
        }
    }

    [MethodImpl(Jit.Inline)]
    private double* Checked(int field, double* data, Rows given, int count)
    {
        (int pace, int rows) = _fields[field];
        long travel = (long)pace * (count - Math.Min(count, Lanes));
        long end = given.Start + (long)(rows - 1) * given.Stride + Math.Max(travel, 0) + Math.Min(count, Lanes);
        return rows == 0 || (given.Stride >= 0 && given.Start + Math.Min(travel, 0) >= 0 && end <= given.Data.Length)
            ? data + given.Start
            : throw new ArgumentOutOfRangeException(nameof(given));
    }

    [MethodImpl(Jit.Hot)]
    private void RunCompiled(double** addresses, int count)
    {
        (int blocks, int rest) = Math.DivRem(count, Lanes);
        if (blocks > 0)
            _loop!(addresses, blocks);
        if (rest == 0)
            return;

        (int done, int inputs) = (count - rest, _kernel.Tape.Inputs);
        double** moved = stackalloc double*[_paces.Length];
        fixed (double* tail = _tail)
        {
            for (int k = 0; k < _paces.Length; k++)
            {
                moved[k] = _paces[k] == 0 ? addresses[k] : tail + k * Lanes;
                for (int lane = 0; k < inputs && _paces[k] != 0 && lane < Lanes; lane++)
                    moved[k][lane] = addresses[k][done + Math.Min(lane, rest - 1)];
            }

            _loop!(moved, 1);
            for (int k = inputs; k < _paces.Length; k++)
            {
                for (int lane = 0; lane < rest; lane++)
                    addresses[k][done + lane] = moved[k][lane];
            }
        }
    }

    // Spare lanes repeat the last cell, because a function's rounding can depend on the other lanes of its vector.
    [MethodImpl(Jit.Hot)]
    private void Interpret(double** addresses, int count)
    {
        (TapeMachine machine, Port[] ports, int inputs) = (_machine!, _kernel.Ports, _kernel.Tape.Inputs);
        for (int k = 0; k < inputs; k++)
        {
            if (ports[k].Field == Port.Scalars)
                machine.Input(k).Fill(*addresses[k]);
        }

        for (int done = 0; done < count; done += Lanes)
        {
            int used = Math.Min(Lanes, count - done);
            for (int k = 0; k < inputs; k++)
            {
                if (ports[k].Field == Port.Scalars)
                    continue;
                Span<double> lanes = machine.Input(k);
                new ReadOnlySpan<double>(addresses[k] + (nint)done * _paces[k], used).CopyTo(lanes);
                if (used < Lanes)
                    lanes[used..].Fill(lanes[used - 1]);
            }

            machine.Run();
            for (int k = inputs; k < ports.Length; k++)
                machine.Input(k)[..used].CopyTo(new Span<double>(addresses[k] + (nint)done * _paces[k], used));
        }
    }
}
