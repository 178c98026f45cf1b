using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>Verwer's air-pollution model (1994): 20 species and 25 reactions, in ppm and minutes.</summary>
public static class Pollu
{
    private static readonly MassAction Air = Mechanism();

    /// <summary>The rate law.</summary>
    public static Kinetics Kinetics { get; } = Air.Build();

    /// <summary>A species' place in a state.</summary>
    public static int IndexOf(string species) => Air.IndexOf(species);

    /// <summary>A new copy of the reactions, to which sources can be added.</summary>
    public static MassAction Mechanism() =>
        new MassAction(
            "NO2",
            "NO",
            "O3P",
            "O3",
            "HO2",
            "OH",
            "HCHO",
            "CO",
            "ALD",
            "MEO2",
            "C2O3",
            "CO2",
            "PAN",
            "CH3O",
            "HNO3",
            "O1D",
            "SO2",
            "SO4",
            "NO3",
            "N2O5"
        )
            .Add(["NO2"], ["NO", "O3P"], 0.35)
            .Add(["NO", "O3"], ["NO2"], 26.6)
            .Add(["HO2", "NO"], ["NO2", "OH"], 1.23e4)
            .Add(["HCHO"], ["HO2", "HO2", "CO"], 8.6e-4)
            .Add(["HCHO"], ["CO"], 8.2e-4)
            .Add(["HCHO", "OH"], ["HO2", "CO"], 1.5e4)
            .Add(["ALD"], ["MEO2", "HO2", "CO"], 1.3e-4)
            .Add(["ALD", "OH"], ["C2O3"], 2.4e4)
            .Add(["C2O3", "NO"], ["NO2", "MEO2", "CO2"], 1.65e4)
            .Add(["C2O3", "NO2"], ["PAN"], 9e3)
            .Add(["PAN"], ["C2O3", "NO2"], 0.022)
            .Add(["MEO2", "NO"], ["CH3O", "NO2"], 1.2e4)
            .Add(["CH3O"], ["HCHO", "HO2"], 1.88)
            .Add(["NO2", "OH"], ["HNO3"], 1.63e4)
            .Add(["O3P"], ["O3"], 4.8e6)
            .Add(["O3"], ["O1D"], 3.5e-4)
            .Add(["O3"], ["O3P"], 0.0175)
            .Add(["O1D"], ["OH", "OH"], 1e8)
            .Add(["O1D"], ["O3P"], 4.44e11)
            .Add(["SO2", "OH"], ["SO4", "HO2"], 1240)
            .Add(["NO3"], ["NO"], 2.1)
            .Add(["NO3"], ["NO2", "O3P"], 5.78)
            .Add(["NO2", "O3"], ["NO3"], 0.0474)
            .Add(["NO3", "NO2"], ["N2O5"], 1780)
            .Add(["N2O5"], ["NO3", "NO2"], 3.12);

    /// <summary>To t = 60, with the solution of the Test Set for IVP Solvers (Mazzia and others, Bari).</summary>
    public static ReferenceProblem Standard()
    {
        var start = new double[20];
        foreach (
            (string name, double ppm) in new[]
            {
                ("NO", 0.2),
                ("O3", 0.04),
                ("HCHO", 0.1),
                ("CO", 0.3),
                ("ALD", 0.01),
                ("SO2", 0.007),
            }
        )
            start[Air.IndexOf(name)] = ppm;

        return new(
            "pollu",
            new SplitProblem(new Reaction(cells: 1, Kinetics)),
            Species: 20,
            start,
            End: 60,
            [
                0.5646255480022769e-1,
                0.1342484130422339,
                0.4139734331099427e-8,
                0.5523140207484359e-2,
                0.2018977262302196e-6,
                0.1464541863493966e-6,
                0.7784249118997964e-1,
                0.3245075353396018,
                0.7494013383880406e-2,
                0.1622293157301561e-7,
                0.1135863833257075e-7,
                0.2230505975721359e-2,
                0.2087162882798630e-3,
                0.1396921016840158e-4,
                0.8964884856898295e-2,
                0.4352846369330103e-17,
                0.6899219696263405e-2,
                0.1007803037365946e-3,
                0.1772146513969984e-5,
                0.5682943292316392e-4,
            ]
        );
    }
}
