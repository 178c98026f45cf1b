namespace Splitting.Persistence;

/// <summary>A part of a run that has learnt something on which the bits of later steps depend.</summary>
internal interface IRemembering
{
    /// <summary>Passes all of that through the archive, in a fixed order. A change here is a change of the checkpoint format.</summary>
    void Persist(Archive archive);
}

/// <summary>
/// The parts of a run that a checkpoint holds, in the order in which they were made. A new run makes the same parts in the same order,
/// once it has been told which of its deferred solvers the old one had made.
/// </summary>
internal sealed class RunMemory
{
    private readonly List<(string Name, IRemembering Part)> _parts = [];
    private readonly List<Action> _makers = [];
    private readonly List<int> _made = [];

    /// <summary>True while a restored solver takes its Jacobian again, which must teach it nothing new.</summary>
    public bool IsReplaying { get; set; }

    public void Add(string name, IRemembering part) => _parts.Add((name, part));

    /// <summary>Returns the number by which <see cref="Make"/> knows it.</summary>
    public int Defer(Action make)
    {
        _makers.Add(make);
        return _makers.Count - 1;
    }

    public T Make<T>(int number, Func<T> create)
    {
        (int parts, int makers, int made, bool done) = (_parts.Count, _makers.Count, _made.Count, false);
        _made.Add(number);
        try
        {
            T result = create();
            done = true;
            return result;
        }
        finally
        {
            if (!done)
            {
                _parts.RemoveRange(parts, _parts.Count - parts);
                _makers.RemoveRange(makers, _makers.Count - makers);
                _made.RemoveRange(made, _made.Count - made);
            }
        }
    }

    public void Persist(Archive archive)
    {
        for (int k = 0, count = archive.Count(_made.Count); k < count; k++)
        {
            int number = archive.Count(archive.IsLoading ? 0 : _made[k]);
            if (archive.IsLoading)
                (_makers.ElementAtOrDefault(number) ?? throw Archive.Mismatch("it has other solvers"))();
        }

        archive.Expect(_parts.Count, "the number of solvers' records");
        foreach ((string name, IRemembering part) in _parts)
        {
            archive.Expect(name, "a solver");
            part.Persist(archive);
        }
    }
}
