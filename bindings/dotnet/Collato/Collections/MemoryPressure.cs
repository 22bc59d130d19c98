namespace Collato;

/// <summary>Tells the garbage collector of native memory that only a collection or a disposal frees.</summary>
internal sealed class MemoryPressure : IDisposable
{
    private long _reported;

    ~MemoryPressure() => Report(0);

    public void Report(nuint bytes)
    {
        var growth = (long)bytes - _reported;
        _reported = (long)bytes;
        if (growth > 0)
        {
            GC.AddMemoryPressure(growth);
        }
        else if (growth < 0)
        {
            GC.RemoveMemoryPressure(-growth);
        }
    }

    public void Dispose()
    {
        Report(0);
        GC.SuppressFinalize(this);
    }
}
