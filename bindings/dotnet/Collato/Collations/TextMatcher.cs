using Collato.Interop;

namespace Collato;

/// <summary>A pattern or a search string, prepared to be tried on many texts. Threads take turns at it.</summary>
public sealed class TextMatcher : IDisposable
{
    private readonly Lock _gate = new();
    private readonly MatcherHandle _handle;

    /// <summary>Prepares a matcher.</summary>
    /// <param name="collation">The rule to compare by.</param>
    /// <param name="kind">What to look for.</param>
    /// <param name="pattern">A LIKE pattern, or the plain text to search for.</param>
    /// <param name="escape">The escape character of a LIKE pattern.</param>
    public TextMatcher(Collation collation, MatchKind kind, string pattern, char? escape = null)
    {
        ArgumentNullException.ThrowIfNull(collation);
        ArgumentNullException.ThrowIfNull(pattern);
        Native.MatcherOpenUtf16(collation.Handle, kind, pattern, escape?.ToString(), out _handle);
        (Collation, Kind, Pattern, Escape) = (collation, kind, pattern, escape);
    }

    /// <summary>The rule that it compares by.</summary>
    public Collation Collation { get; }

    /// <summary>What it looks for.</summary>
    public MatchKind Kind { get; }

    /// <summary>The pattern, or the text that it searches for.</summary>
    public string Pattern { get; }

    /// <summary>The escape character of a LIKE pattern.</summary>
    public char? Escape { get; }

    /// <summary>Whether a text matches.</summary>
    public bool IsMatch(ReadOnlySpan<char> text)
    {
        lock (_gate)
        {
            Native.MatcherTestUtf16(_handle, text, out var matches);
            return matches != 0;
        }
    }

    /// <summary>Where a <see cref="MatchKind.Contains"/> matcher first matches in a text, or -1.</summary>
    public int IndexIn(ReadOnlySpan<char> text)
    {
        lock (_gate)
        {
            Native.MatcherPositionUtf16(_handle, text, NativeUnit.Utf16, out var position);
            return checked((int)position);
        }
    }

    /// <summary>Releases the native memory now, instead of at a garbage collection.</summary>
    public void Dispose() => _handle.Dispose();
}
