using System.Runtime.InteropServices;

namespace Collato.Interop;

/// <summary>The base of the generated handles. One that is borrowed keeps its lender from being collected.</summary>
internal abstract class NativeHandle : SafeHandle
{
    private readonly SafeHandle? _lender;

    protected NativeHandle()
        : base(0, ownsHandle: true)
    {
    }

    protected NativeHandle(nint pointer, bool owned, SafeHandle? lender)
        : base(0, owned)
    {
        SetHandle(pointer);
        _lender = lender;
    }

    public override bool IsInvalid => handle == 0;

    protected virtual void Release()
    {
    }

    protected sealed override bool ReleaseHandle()
    {
        Release();
        GC.KeepAlive(_lender);
        return true;
    }
}
