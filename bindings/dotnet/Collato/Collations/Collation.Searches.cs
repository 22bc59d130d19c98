namespace Collato;

public sealed partial class Collation
{
    // A loop mostly tries one pattern on many texts, and preparing it costs more than trying it.
    [ThreadStatic]
    private static TextMatcher? _recentMatcher;

    /// <summary>Whether the text starts with a prefix, as .NET decides it for this comparison.</summary>
    public bool StartsWith(ReadOnlySpan<char> text, ReadOnlySpan<char> prefix)
        => MatcherFor(MatchKind.StartsWith, prefix).IsMatch(text);

    /// <summary>Whether the text ends with a suffix, as .NET decides it for this comparison.</summary>
    public bool EndsWith(ReadOnlySpan<char> text, ReadOnlySpan<char> suffix)
        => MatcherFor(MatchKind.EndsWith, suffix).IsMatch(text);

    /// <summary>Whether the text holds a value, as .NET decides it for this comparison.</summary>
    public bool Contains(ReadOnlySpan<char> text, ReadOnlySpan<char> value)
        => MatcherFor(MatchKind.Contains, value).IsMatch(text);

    /// <summary>Where in the text a value first occurs, or -1. CASEFOLD counts in the folded text.</summary>
    public int IndexOf(ReadOnlySpan<char> text, ReadOnlySpan<char> value)
        => MatcherFor(MatchKind.Contains, value).IndexIn(text);

    /// <summary>Whether SQL's LIKE matches the text under this collation.</summary>
    public bool Like(ReadOnlySpan<char> text, ReadOnlySpan<char> pattern, char? escape = null)
        => MatcherFor(MatchKind.Like, pattern, escape).IsMatch(text);

    private TextMatcher MatcherFor(MatchKind kind, ReadOnlySpan<char> pattern, char? escape = null)
    {
        if (_recentMatcher is { } recent
            && ReferenceEquals(recent.Collation, this)
            && recent.Kind == kind
            && recent.Escape == escape
            && pattern.SequenceEqual(recent.Pattern))
        {
            return recent;
        }

        var matcher = new TextMatcher(this, kind, pattern.ToString(), escape);
        _recentMatcher?.Dispose();
        return _recentMatcher = matcher;
    }
}
