using System.Text;

namespace Collato.Interop;

internal unsafe partial struct NativeText
{
    public readonly ReadOnlySpan<byte> Bytes => new(Data, checked((int)Length));

    public readonly string? ToStringOrNull() => Data is null ? null : ToString();

    public override readonly string ToString() => Encoding.UTF8.GetString(Bytes);

    /// <summary>A span of this text's bytes, as a range of the string that it decodes to.</summary>
    public readonly Range RangeOf(NativeSpan span) => PositionOf(span.Start)..PositionOf(span.End);

    private readonly int PositionOf(nuint offset) => Encoding.UTF8.GetCharCount(Bytes[..(int)Math.Min(offset, Length)]);
}

internal sealed partial class StringHandle
{
    /// <summary>Returns the text, or null if there is none, and releases the string.</summary>
    public string? Take()
    {
        using (this)
        {
            return IsInvalid ? null : Native.StringText(this).ToString();
        }
    }
}
