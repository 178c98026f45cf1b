using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using CsCheck;
using Splitting.Pde;

namespace Splitting.Tests.Integration;

public sealed class ExportTests : IDisposable
{
    private static readonly CartesianGrid Grid = new(Axis.FromPoints([0, 0.5, 2]), Axis.Uniform(0, 1, 2));
    private static readonly double[] State = [.. Enumerable.Range(0, 12).Select(i => i / 3.0)];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Csv_reads_back_to_the_same_bits_in_any_culture() =>
        Gen
            .Long.Select(BitConverter.Int64BitsToDouble)
            .Where(double.IsFinite)
            .Array[1, 5]
            .Seeded(201)
            .Sample(
                values =>
                {
                    var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
                    (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "−");
                    using var writer = new StringWriter(CultureInfo.CurrentCulture = comma);
                    try
                    {
                        Still(values).WriteCsv(writer);
                    }
                    finally
                    {
                        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                    }

                    string[] lines = writer.ToString().Split("\r\n");
                    lines[0].Should().StartWith("t,y0");
                    lines[1]
                        .Split(',')
                        .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                        .Should()
                        .Equal([-0.5, .. values]);
                },
                iter: 200,
                threads: 1
            );

    [Theory]
    [InlineData("Ca²⁺", "Ca²⁺")]
    [InlineData("1,3-butadiene", "\"1,3-butadiene\"")]
    [InlineData("say \"O\"\nagain", "\"say \"\"O\"\"\nagain\"")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" +ion", "' +ion")]
    [InlineData("-OH", "'-OH")]
    [InlineData("@x", "'@x")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void A_name_stays_one_cell_of_text(string name, string cell)
    {
        Still([1]).WriteCsv(_folder["a.csv"], name);

        File.ReadAllBytes(_folder["a.csv"]).Should().Equal(Encoding.UTF8.GetBytes($"t,{cell}\r\n-0.5,1\r\n-0.5,1\r\n"));
    }

    [Fact]
    public void A_grid_has_a_row_for_each_point()
    {
        Grid.WriteCsv(_folder["a.csv"], State, "a", "b");

        File.ReadAllLines(_folder["a.csv"]).Should().HaveCount(7).And.StartWith("x,y,a,b").And.HaveElementAt(4, "0,1,1,3");
    }

    [Fact]
    public void Npy_files_have_an_aligned_header_and_the_values_in_order()
    {
        Grid.WriteNpy(_folder["grid.npy"], State);
        Still([3, 4]).WriteNpy(_folder["run.npy"]);

        Read("grid.npy", "(2, 2, 3,)").Should().Equal(State);
        Read("run.npy", "(2, 3,)").Should().Equal(-0.5, 3, 4, -0.5, 3, 4);

        double[] Read(string name, string shape)
        {
            byte[] file = File.ReadAllBytes(_folder[name]);
            int start = 10 + file[8] + 256 * file[9];
            file[..8].Should().Equal([0x93, .. "NUMPY"u8, 1, 0]);
            Encoding
                .ASCII.GetString(file, 10, start - 10)
                .Should()
                .StartWith($"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }} ")
                .And.EndWith(" \n");
            (start % 64).Should().Be(0);
            return MemoryMarshal.Cast<byte, double>(file.AsSpan(start)).ToArray();
        }
    }

    [Fact]
    public void A_vtk_series_takes_a_runs_outputs_and_keeps_names_as_text()
    {
        const string Odd = "<a b=\"&amp;\"/>🙂";
        var line = new CartesianGrid(Axis.Uniform(0, 1, 2000));
        double[] start = line.CreateState(p => p.X, p => 2);
        var series = new VtkSeries(_folder["a&b.pvd"], line, "u", Odd);

        Solution solution = new SplitProblem(new Diffusion(line, 1e-6, 0)).Solve(
            start,
            0,
            1,
            new() { OutputTimes = [0, 0.1, 1], Observer = series.Write }
        );

        Frames("a&b.pvd").Should().Equal(("0", "a&b_00000.vtr"), ("0.1", "a&b_00001.vtr"), ("1", "a&b_00002.vtr"));
        XElement frame = XElement.Load(_folder["a&b_00002.vtr"]);
        frame.Element("RectilinearGrid").Attribute("WholeExtent").Value.Should().Be("0 1999 0 0 0 0");
        Values("u").Concat(Values(Odd)).Should().Equal(solution.FinalState);
        Values("x").Should().Equal(line.Axes[0].Points);

        double[] Values(string name)
        {
            byte[] bytes = Convert.FromBase64String(
                frame.Descendants("DataArray").Single(array => array.Attribute("Name").Value == name).Value
            );
            BitConverter.ToInt64(bytes).Should().Be(bytes.Length - 8);
            return MemoryMarshal.Cast<byte, double>(bytes.AsSpan(8)).ToArray();
        }
    }

    [Fact]
    public void A_series_goes_on_from_a_restart_without_the_frames_after_it()
    {
        VtkSeries first = VtkSeries.Continue(_folder["s.pvd"], 0, Grid, "a", "b");
        foreach (double t in (double[])[0, 1, 2, 3])
            first.Write(t, State);

        VtkSeries second = VtkSeries.Continue(_folder["s.pvd"], 1, Grid, "a", "b");
        second.Write(1, State);
        second.Write(1.5, State);

        Frames("s.pvd").Select(frame => frame.Time).Should().Equal("0", "1", "1.5");
        File.WriteAllText(_folder["s.pvd"], "<VTKFile>");
        FluentActions.Invoking(() => VtkSeries.Continue(_folder["s.pvd"], 1, Grid, "a")).Should().Throw<InvalidDataException>();
    }

    [Fact]
    public void Bad_names_are_refused_and_leave_no_file()
    {
        (Action Call, string Message)[] mistakes =
        [
            (() => Still([1, 2]).WriteCsv(_folder["a.csv"], "a"), "names has 1 values; give exactly 2*"),
            (() => Grid.WriteCsv(_folder["a.csv"], State, "a", "a"), "names[1] is \"a\"; give*"),
            (() => _ = new VtkSeries(_folder["a.pvd"], Grid, "a\0"), "names[0] has a control character*"),
            (() => _ = new VtkSeries(_folder["a.vtk"], Grid, "a"), "*ends in .pvd*"),
            (() => new VtkSeries(_folder["a.pvd"], Grid, "a").Write(0, State), "y has 12 values; give*"),
        ];

        mistakes.Should().AllSatisfy(mistake => mistake.Call.Should().Throw<ArgumentException>().WithMessage(mistake.Message));
        _folder.Files.Should().BeEmpty();
    }

    private static Solution Still(double[] state) =>
        new SplitProblem(SplitOperator.Create(state.Length, (_, _, _) => { })).Solve(state, -0.5, -0.5);

    private IEnumerable<(string Time, string File)> Frames(string name) =>
        XElement
            .Load(_folder[name])
            .Descendants("DataSet")
            .Select(set => (set.Attribute("timestep").Value, set.Attribute("file").Value));
}
