namespace Splitting.MpiCases;

/// <summary>Each rank solves a problem on its slab, and rank 0 also on the whole grid.</summary>
internal static class SerialAgreement
{
    private static readonly Kinetics Exchange = Kinetics.Define(2, (t, y, rate) =>
        (rate[0], rate[1]) = (5 * y[1] - (9 + Expr.Y) * y[0] * y[0], y[0] - y[1] * (1 + t))
    );

    private static readonly IMethod[] Families =
    [
        new Strang(),
        new SourceSplitting(),
        new BalancedStrang(),
        new Richardson(new Lie()),
        new Douglas { Damping = DampingStart.SplitEuler },
        new HundsdorferVerwer { Linearized = true },
        new ModifiedCraigSneyd(),
        new AdiBdf2(),
        new ExtrapolatedDouglas(),
        new StepDoubling(),
        new Bdf(),
        new SpectralDeferredCorrection { Quadrature = Quadrature.RadauRight(2) },
        new DeferredCorrectionSplitting { Corrections = 1 },
    ];

    public static void Check(MpiWorld world)
    {
        Axis across = Axis.Uniform(0, 1, 4),
            ring = Axis.Periodic(0, 1, 11),
            stretched = Axis.Stretched(0, 1, 14, 0.4, 0.5);
        foreach (IMethod method in Families)
        {
            Compare(world, "walls", method, [across, stretched.WithoutLowerEnd()], grid => Walls(grid, method));
            Compare(world, "ring", method, [across, ring], grid =>
                [new Reaction(grid, Exchange), .. new Advection(grid, [0, Coefficient.Of(p => p.X - 0.4)], species: 2).ByAxis()]
            );
        }

        IMethod[] few = [new HundsdorferVerwer(), new Bdf()];
        foreach (IMethod method in few)
        {
            Compare(world, "stiff box", method, [across, across, ring], grid =>
                [new Reaction(grid, Exchange), new Diffusion(grid, 30, 0)]
            );
            Compare(world, "thin line", method, [Axis.Periodic(0, 1, 4)], grid => [new Diffusion(grid, 1, 2)]);
            Compare(world, "option", method, [across, stretched], Option);

            // A limiter has no one Jacobian, and the linearised steps that start Bdf depend on which is taken.
            Compare(world, "plume", method is Bdf ? new StepDoubling() : method, [across, Axis.Interior(0, 1, 10)], grid =>
                [
                    new Diffusion(grid, 0.1, 0.2).WithBoundary(GridSide.YLower, Boundary.Dirichlet(1)),
                    new Advection(grid, [0, 1], AdvectionScheme.Limited, 2)
                        .WithBoundary(GridSide.YLower, Boundary.Dirichlet(1))
                        .AsExplicit(),
                ]
            );
        }

        Compare(world, "wide slab", new Bdf(), [Axis.Uniform(0, 1, 500), ring], grid =>
            [new Reaction(grid, Exchange), new Diffusion(grid, 1e-4, 0)]
        );
    }

    public static void CheckTwoDiffusions(MpiWorld world)
    {
        Axis[] axes = [Axis.Uniform(0, 1, 6), Axis.Periodic(0, 1, 11)];
        foreach (IMethod method in new IMethod[] { new StepDoubling(), new Bdf(), new ExtrapolatedDouglas() })
        {
            Compare(world, "two diffusions", method, axes, grid =>
                [SplitOperator.Sum(new Diffusion(grid, 0.3, 0.1), new Diffusion(grid, 0.2, 0.5))]
            );
            Compare(world, "two diffusions, one with a band", method, axes, grid =>
                [new Diffusion(grid, 0.3, 0.1), new Diffusion(grid, 0.2, 0.5).WithBandwidth(6, 6)]
            );
        }
    }

    private static ISplitOperator[] Walls(CartesianGrid grid, IMethod method)
    {
        Diffusion diffusion = new Diffusion(grid, 0.3, 0.1)
            .WithCoefficient(0, p => 0.2 + p.Y * p.X)
            .WithBoundary(GridSide.YLower, Boundary.Dirichlet(1))
            .WithBoundary(
                GridSide.YUpper,
                1,
                method is SourceSplitting ? Boundary.Robin(2, 0.5) : Boundary.Flux((t, p) => t * p.X)
            );
        return
        [
            new Reaction(grid, Exchange),
            .. method is AdiMethod or ExtrapolatedDouglas or Strang ? diffusion.ByAxis() : [diffusion],
        ];
    }

    private static ISplitOperator[] Option(CartesianGrid grid) =>
        [
            new MixedDerivative(grid, 0, 1, Coefficient.Of(p => 0.05 * p.X), species: 2),
            new AxisTerm(grid, 0, a: 0.2, species: 2),
            new AxisTerm(
                grid,
                1,
                a: Coefficient.Of((t, p) => (0.3 + t) * p.Y),
                b: Coefficient.Of(p => 0.5 - p.Y),
                g: 1,
                species: 2
            )
                .WithBoundary(GridSide.YLower, Boundary.OneSided)
                .WithBoundary(GridSide.YUpper, Boundary.ZeroCurvature),
        ];

    private static void Compare(
        MpiWorld world,
        string name,
        IMethod method,
        Axis[] axes,
        Func<CartesianGrid, ISplitOperator[]> terms
    )
    {
        var exactly = new SolveOptions
        {
            Steps = 3,
            RelativeTolerance = 1e-13,
            AbsoluteTolerance = 1e-14,
        };
        foreach ((SolveOptions options, double allowed) in new[] { (exactly, 1e-12), (new() { RelativeTolerance = 1e-3 }, 1e-3) })
        {
            CartesianGrid slab = world.Slab(axes);
            double[] own = Solve(slab, options),
                gathered = [.. world.Gather(slab.Species(own, 0)), .. world.Gather(slab.Species(own, 1))];
            if (world.Rank == 0)
                Solve(new(axes), options)
                    .Zip(gathered, (a, b) => Math.Abs(a - b))
                    .Aggregate(Math.Max)
                    .Should()
                    .BeLessThan(allowed, $"{name} by {method} must agree");
        }

        double[] Solve(CartesianGrid grid, SolveOptions options) =>
            new SplitProblem(terms(grid))
                .Solve(
                    method,
                    grid.CreateState(p => 1 + 0.3 * double.SinPi(2 * (p.X + p.Y + p.Z)), p => 1 + p.X * p.Y),
                    0,
                    0.01,
                    options
                )
                .FinalState;
    }
}
