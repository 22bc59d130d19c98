using Collato.Interop;

namespace Collato;

/// <summary>
/// A collation's overloads for spans. As its own methods they would win over the inherited ones for strings too, and
/// read null as empty.
/// </summary>
public static class CollationSpanExtensions
{
    /// <summary>-1, 0 or 1, as <paramref name="x"/> sorts before <paramref name="y"/>, with it or after it.</summary>
    public static int Compare(this Collation collation, ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        ArgumentNullException.ThrowIfNull(collation);
        return Native.CompareUtf16(collation.Handle, x, y);
    }

    /// <summary>Whether two texts are equal.</summary>
    public static bool Equals(this Collation collation, ReadOnlySpan<char> x, ReadOnlySpan<char> y)
        => Compare(collation, x, y) == 0;

    /// <summary>The hash code that the text has as a string.</summary>
    public static int GetHashCode(this Collation collation, ReadOnlySpan<char> text)
    {
        ArgumentNullException.ThrowIfNull(collation);
        return collation.GetHashCodeOf(text);
    }
}
