using System.Numerics.Tensors;
using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Pde.FiniteElements;

/// <summary>The load vector of the weak form, divided by the mass if that is lumped.</summary>
internal sealed class ElementTerm(ElementMesh mesh) : IStructuredOperator
{
    private readonly Lazy<double[]?> _scales = new(() => mesh.Setup.IsLumped ? mesh.InverseVolumes() : null);

    // Scratch that Evaluate borrows. A second caller at the same time makes its own.
    private Loads? _spare;

    public int Dimension => mesh.Dimension;

    public string Name => nameof(Galerkin);

    public OperatorTraits Traits =>
        OperatorTraits.ForwardOnly
        | OperatorTraits.Coupled
        | (mesh.Setup.Graph.DependsOnTime || mesh.Setup.Ends.Any(end => end.DependsOnTime) ? 0 : OperatorTraits.Autonomous);

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        Loads loads = Interlocked.Exchange(ref _spare, null) ?? new Loads(mesh, _scales.Value, Processor.Serial);
        loads.Evaluate(t, y, dydt);
        _spare = loads;
    }

    public RightHandSide CreateEvaluator(SolverContext context) => new Loads(mesh, _scales.Value, context.Processor).Evaluate;

    public IJacobianMatrix CreateJacobianMatrix(Term term) =>
        new Jacobian(
            new ElementKernel(mesh, nameof(Jacobian), f => f.Jacobian().Select(e => e.Entry), term.Context.Processor),
            mesh,
            _scales.Value
        );

    private sealed class Loads(ElementMesh mesh, double[]? scales, Processor processor)
    {
        private readonly ElementKernel _kernel = new(mesh, nameof(Loads), formulas => formulas.Loads, processor);
        private readonly (int Species, int Node, Boundary Boundary, GridPoint Position)[] _ends = [.. mesh.Ends];
        private readonly double[] _loads = new double[Sizes.Of(2 * mesh.Setup.Species, mesh.Elements)];

        public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
        {
            (int species, int elements, int points) = (mesh.Setup.Species, mesh.Elements, mesh.Setup.Grid.PointCount);
            _kernel.Run(t, y, _loads);
            dydt.Clear();
            for (int s = 0; s < species; s++)
            {
                TensorPrimitives.Add(
                    _loads.AsSpan(s * elements + 1, elements - 1),
                    _loads.AsSpan((species + s) * elements, elements - 1),
                    dydt.Slice(s * points + 1 - mesh.FirstPoint, elements - 1)
                );
            }

            foreach ((int s, int node, Boundary boundary, GridPoint position) in _ends)
            {
                if (mesh.Unknown(s, node) is not (>= 0 and int at))
                    continue;
                dydt[at] += node == 0 ? _loads[s * elements] : _loads[(species + s + 1) * elements - 1];
                if (!boundary.IsDirichlet)
                    dydt[at] += double.IsNaN(boundary.Transfer)
                        ? boundary.Value(t, position)
                        : boundary.Transfer * (boundary.Value(t, position) - y[at]);
            }

            if (scales is not null)
                TensorPrimitives.Multiply(dydt, scales, dydt);
        }
    }

    private sealed class Jacobian : IJacobianMatrix
    {
        private readonly ElementKernel _kernel;
        private readonly ScatteredMatrix _matrix;
        private readonly double[]? _scales;

        public Jacobian(ElementKernel kernel, ElementMesh mesh, double[]? scales)
        {
            int n = mesh.Setup.Species;
            var robin = mesh.Ends.Where(end => double.IsFinite(end.Boundary.Transfer)).ToArray();
            (_kernel, _scales) = (kernel, scales);
            _matrix = new ScatteredMatrix(
                mesh.Dimension,
                [
                    .. from entry in kernel.Trace().Jacobian()
                    from e in Enumerable.Range(0, mesh.Elements)
                    select (mesh.Unknown(entry.Load % n, e + entry.Load / n), mesh.Unknown(entry.Value % n, e + entry.Value / n)),
                    .. robin.Select(end => mesh.Unknown(end.Species, end.Node)).Select(at => (at, at)),
                ]
            );
            Array.ConvertAll(robin, end => -end.Boundary.Transfer).CopyTo(_matrix.Parts.AsSpan(^robin.Length..));
        }

        public SparseRows At(double t, ReadOnlySpan<double> y, out bool changed)
        {
            changed = true;
            _kernel.Run(t, y, _matrix.Parts);
            SparseRows matrix = _matrix.Assemble();
            if (_scales is not null)
                matrix.ScaleRows(_scales);
            return matrix;
        }
    }
}
