using System.Globalization;

namespace Collato;

/// <summary>What a culture means in this process. Under InvariantGlobalization, every one compares ordinally.</summary>
internal static class Globalization
{
    /// <summary>The runtime has no public flag for it, but only that mode puts capitals first.</summary>
    public static bool IsInvariant { get; } = CultureInfo.InvariantCulture.CompareInfo.Compare("a", "B") > 0;

    /// <summary>The options by which the runtime compares in that mode.</summary>
    public static CompareOptions AsOrdinal(CompareOptions options)
        => (options & (CompareOptions.IgnoreCase | CompareOptions.OrdinalIgnoreCase)) != 0
            ? CompareOptions.OrdinalIgnoreCase
            : CompareOptions.Ordinal;

    /// <summary>The rule by which the runtime compares in that mode.</summary>
    public static ComparisonRule AsOrdinal(ComparisonRule rule, CompareOptions options) => rule switch
    {
        ComparisonRule.InvariantCulture or ComparisonRule.CurrentCulture => ComparisonRule.Ordinal,
        ComparisonRule.InvariantCultureIgnoreCase or ComparisonRule.CurrentCultureIgnoreCase
            => ComparisonRule.OrdinalIgnoreCase,
        ComparisonRule.Culture when AsOrdinal(options) == CompareOptions.Ordinal => ComparisonRule.Ordinal,
        ComparisonRule.Culture => ComparisonRule.OrdinalIgnoreCase,
        _ => rule,
    };
}
