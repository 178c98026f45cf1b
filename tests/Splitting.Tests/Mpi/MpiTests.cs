using System.Globalization;
using static Splitting.Tests.Mpi.Launch;

namespace Splitting.Tests.Mpi;

/// <summary>The claims are in Splitting.MpiCases. Ranks that shared their cores with other tests would crawl, so these run alone.</summary>
[Collection(nameof(MpiTests))]
[CollectionDefinition(nameof(MpiTests), DisableParallelization = true)]
public sealed class MpiTests : IDisposable
{
    private const string Cases = "tests/Splitting.MpiCases",
        Cluster = "samples/Splitting.Cluster";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [MpiTheory(Mpich)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_family_agrees_with_its_serial_run_and_every_decision_is_shared(int ranks) =>
        ShouldPass(Run(Mpich, ranks, Cases, ["agree", _folder[""]]), $"passed on {ranks}");

    [MpiTheory(Mpich)]
    [InlineData(2)]
    public void A_sum_of_two_diffusions_agrees_with_its_serial_run(int ranks) =>
        ShouldPass(Run(Mpich, ranks, Cases, ["diffusions"]), $"passed on {ranks}");

    [MpiTheory(OpenMpi)]
    [InlineData(2, "agree")]
    [InlineData(3, "decide")]
    public void So_it_is_under_Open_MPI(int ranks, string claims) =>
        ShouldPass(Run(OpenMpi, ranks, Cases, [claims, _folder[""]]), $"passed on {ranks}");

    [MpiTheory(Mpich, OpenMpi)]
    [InlineData(Mpich, "inside", "Rank 2 of 3 ends the job: System.TimeoutException: The disk is asleep.")]
    [InlineData(OpenMpi, "inside", "Rank 2 of 3 ends the job: System.TimeoutException: The disk is asleep.")]
    [InlineData(Mpich, "outside", "Rank 2 of 3 ends the job: System.TimeoutException: The disk is asleep.")]
    [InlineData(Mpich, "leave", "Rank 2 has left while the others still need it")]
    [InlineData(OpenMpi, "leave", "Rank 2 has left while the others still need it")]
    [InlineData(Mpich, "stray", "The ranks are out of step")]
    public void A_fault_on_one_rank_ends_all_with_its_message(string launcher, string fault, string message)
    {
        (int code, string text) = Run(launcher, 3, Cases, [fault]);

        code.Should().NotBe(0);
        text.Should().Contain(message).And.NotContain("passed on");
    }

    [MpiTheory(Mpich, OpenMpi)]
    [InlineData(Mpich)]
    [InlineData(OpenMpi)]
    public void A_job_whose_rank_was_killed_while_saving_resumes_from_the_last_complete_checkpoint(string launcher)
    {
        Run(launcher, 3, Cases, ["die", _folder[""]]).Code.Should().NotBe(0);

        Run(launcher, 2, Cases, ["resume", _folder[""]]).Text.Should().Contain("the number of ranks is 3 there and 2 here");
        ShouldPass(Run(launcher, 3, Cases, ["resume", _folder[""]]), "from t = 0.2");
    }

    // The first release wrote these files. They must never be regenerated.
    [MpiTheory(Mpich)]
    [InlineData("ranks-1")]
    public void A_stored_folder_opens_whole_and_goes_on(string name)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Reference", name)))
            File.Copy(file, _folder[Path.GetFileName(file)]);

        ShouldPass(Run(Mpich, 2, Cases, ["stored", _folder[""]]), "from t = 0.2");
    }

    [MpiTheory(Mpich)]
    [InlineData(3)]
    public void The_sample_ends_with_the_same_means_on_any_number_of_ranks(int ranks)
    {
        Means(Mpich, ranks).ShouldBeNear(Means(launcher: null, 1), 1e-11);

        static double[] Means(string launcher, int ranks)
        {
            string[] words = Run(launcher, ranks, Cluster, ["--points", "16"]).Text.TrimEnd().Split('\n')[^1].Split(' ');
            words.Should().HaveCount(4).And.StartWith("mean");
            return [.. words[1..].Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        }
    }

    [MpiTheory(Mpich, OpenMpi)]
    [InlineData(OpenMpi, "libmpich.so.12")]
    public void A_launcher_that_does_not_match_the_library_is_named(string launcher, string library) =>
        Run(launcher, 2, Cluster, [], library)
            .Text.Should()
            .Match($"*started 2 processes, but {library} sees one*install Open MPI*");

    [Fact]
    public void With_no_library_it_says_what_to_install()
    {
        (int code, string text) = Run(launcher: null, 1, Cluster, [], library: "libnothing.so");

        code.Should().Be(1);
        text.Should().Match("No MPI library was found as libnothing.so. Install MPICH or Open MPI*");
    }

    private static void ShouldPass((int Code, string Text) job, string phrase)
    {
        job.Text.Should().Contain(phrase).And.Contain("passed on");
        job.Code.Should().Be(0);
    }
}
