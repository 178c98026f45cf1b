using Splitting.LinearAlgebra;
using Splitting.Pde.Coupling;

namespace Splitting.Pde;

public sealed partial class Diffusion
{
    ICoupledSystem IStructuredOperator.Couple(List<ISplitOperator> summands, SolverContext context) =>
        ReactionDiffusion.Take(summands, this, context);
}
