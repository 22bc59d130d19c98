using System.Runtime.InteropServices;
using System.Text;

namespace Collato.Interop;

/// <summary>UTF-8 copies of strings, which stay in place for the structs that point to them.</summary>
internal sealed unsafe class TextArena : IDisposable
{
    private readonly List<nint> _blocks = [];

    public NativeText Copy(string? text)
    {
        if (text is null)
        {
            return default;
        }

        var length = Encoding.UTF8.GetByteCount(text);
        var block = (byte*)NativeMemory.Alloc((nuint)length);
        _blocks.Add((nint)block);
        Encoding.UTF8.GetBytes(text, new Span<byte>(block, length));
        return new NativeText { Data = block, Length = (nuint)length };
    }

    public void Dispose()
    {
        foreach (var block in _blocks)
        {
            NativeMemory.Free((void*)block);
        }

        _blocks.Clear();
    }
}
