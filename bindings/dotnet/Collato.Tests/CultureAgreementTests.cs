using System.Globalization;
using static Collato.Tests.HardStrings;

namespace Collato.Tests;

/// <summary>CompareInfo is the oracle, in cultures that each bring a trap, under every set of options.</summary>
public class CultureAgreementTests
{
    private const int OptionSets = 64;

    public static TheoryData<string> Cultures =>
    [
        "", "en-US", "de-DE", "de-DE_phoneb", "sv-SE", "da-DK", "tr-TR", "cs-CZ", "hu-HU", "fr-CA", "lt-LT", "uk-UA",
        "vi-VN", "th-TH", "ja-JP",
    ];

    [Theory]
    [MemberData(nameof(Cultures))]
    public void Order_keys_and_hashes_agree_with_CompareInfo(string culture)
        => CheckUnderEveryOption(culture, OptionSets, rounds: 300, (oracle, options, collation, strings, differences) =>
        {
            var (a, b) = strings.NextPair();
            string Case() => $"{options} {Show(a)}, {Show(b)}";
            var expected = Math.Sign(oracle.Compare(a, b, options));
            var byKeys = Math.Sign(collation.GetSortKey(a).AsSpan().SequenceCompareTo(collation.GetSortKey(b)));
            differences.Check(expected, collation.Compare(a, b), Case);
            differences.Check(expected, byKeys, () => $"keys {Case()}");
            differences.Check(expected == 0, collation.GetStableHash(a) == collation.GetStableHash(b), () => $"hash {Case()}");
        });

    // NumericOrdering is the highest flag, and searches refuse it.
    [Theory]
    [MemberData(nameof(Cultures))]
    public void Searches_agree_with_CompareInfo(string culture)
        => CheckUnderEveryOption(culture, OptionSets / 2, rounds: 200, (oracle, options, collation, strings, differences) =>
        {
            var (text, value) = strings.NextSearch();
            string Case() => $"{options} {Show(value)} in {Show(text)}";
            var position = oracle.IndexOf(text, value, options);
            differences.Check(position, collation.IndexOf(text, value), Case);
            differences.Check(position >= 0, collation.Contains(text, value), () => $"contains {Case()}");
            differences.Check(oracle.IsPrefix(text, value, options), collation.StartsWith(text, value), () => $"prefix {Case()}");
            differences.Check(oracle.IsSuffix(text, value, options), collation.EndsWith(text, value), () => $"suffix {Case()}");
        });

    [Fact]
    public void A_search_refuses_NumericOrdering_as_CompareInfo_does()
    {
        const CompareOptions Numeric = CompareOptions.NumericOrdering;
        var culture = CultureInfo.InvariantCulture;
        Assert.Throws<ArgumentException>(() => culture.CompareInfo.IndexOf("a1", "1", Numeric));
        Assert.Throws<UnsupportedOperationException>(() => Collation.FromCulture(culture, Numeric).IndexOf("a1", "1"));
    }

    [Fact]
    public void Every_culture_of_the_runtime_has_a_collation_that_sorts_as_it_does()
    {
        var strings = new HardStrings(seed: 2);
        var differences = new Disagreements();
        foreach (var culture in CultureInfo.GetCultures(CultureTypes.AllCultures))
        {
            var collation = Collation.FromCulture(culture);
            for (var round = 0; round < 20 * Scale; round++)
            {
                var (a, b) = strings.NextPair();
                var expected = Math.Sign(culture.CompareInfo.Compare(a, b));
                differences.Check(expected, collation.Compare(a, b), () => $"{culture} {Show(a)}, {Show(b)}");
            }
        }

        differences.AssertNone();
    }

    private static void CheckUnderEveryOption(
        string name, int optionSets, int rounds, Action<CompareInfo, CompareOptions, Collation, HardStrings, Disagreements> check)
    {
        var culture = CultureInfo.GetCultureInfo(name);
        var strings = new HardStrings(seed: name.Sum(letter => letter), withLoneSurrogates: true);
        var differences = new Disagreements();
        for (CompareOptions options = 0; (int)options < optionSets; options++)
        {
            var collation = Collation.FromCulture(culture, options);
            for (var round = 0; round < rounds * Scale; round++)
            {
                check(culture.CompareInfo, options, collation, strings, differences);
            }
        }

        differences.AssertNone();
    }
}
