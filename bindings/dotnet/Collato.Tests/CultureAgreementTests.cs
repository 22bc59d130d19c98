using System.Globalization;
using System.Numerics;
using static Collato.Tests.HardStrings;

namespace Collato.Tests;

/// <summary>CompareInfo is the oracle, in cultures that each bring a trap, under every set of options.</summary>
public class CultureAgreementTests
{
    private readonly Disagreements _differences = new();

    public static TheoryData<string> Cultures =>
    [
        "", "en-US", "de-DE", "de-DE_phoneb", "sv-SE", "da-DK", "tr-TR", "cs-CZ", "hu-HU", "fr-CA", "lt-LT", "uk-UA",
        "vi-VN", "th-TH", "ja-JP",
    ];

    [Theory]
    [MemberData(nameof(Cultures))]
    public void Order_keys_and_hashes_agree_with_CompareInfo(string name)
    {
        var (culture, strings) = (CultureInfo.GetCultureInfo(name), StringsFor(name));
        var (rounds, contradictions) = (0, 0);
        foreach (var options in OptionSets(name))
        {
            var collation = Collation.FromCulture(culture, options);
            for (var round = 0; round < 300 * Scale; round++, rounds++)
            {
                var (a, b) = strings.NextPair();
                var expected = Math.Sign(culture.CompareInfo.Compare(a, b, options));

                // Now and then ICU's compare contradicts its own keys. An index needs an order, so the keys count.
                var byKeys = Math.Sign(SortKey.Compare(
                    culture.CompareInfo.GetSortKey(a, options), culture.CompareInfo.GetSortKey(b, options)));
                contradictions += expected == byKeys ? 0 : 1;
                CheckOrder(collation, a, b, byKeys);
            }
        }

        _differences.AssertNone();
        Assert.InRange(contradictions, 0, rounds / 1000);
    }

    [Theory]
    [MemberData(nameof(Cultures))]
    public void Searches_agree_with_CompareInfo(string name)
    {
        var (culture, strings) = (CultureInfo.GetCultureInfo(name), StringsFor(name));
        foreach (var options in OptionSets(name).Where(each => !each.HasFlag(CompareOptions.NumericOrdering)))
        {
            var (oracle, ours) = (culture.CompareInfo, Collation.FromCulture(culture, options));
            for (var round = 0; round < 200 * Scale; round++)
            {
                var (text, value) = strings.NextSearch();
                Func<string> Case(string search) => () => $"{ours} {search} {Show(value)} in {Show(text)}";
                var position = oracle.IndexOf(text, value, options);
                _differences.Check(position, ours.IndexOf(text, value), Case("position"));
                _differences.Check(position >= 0, ours.Contains(text, value), Case("contains"));
                _differences.Check(oracle.IsPrefix(text, value, options), ours.StartsWith(text, value), Case("prefix"));
                _differences.Check(oracle.IsSuffix(text, value, options), ours.EndsWith(text, value), Case("suffix"));
            }
        }

        _differences.AssertNone();
    }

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
        foreach (var culture in CultureInfo.GetCultures(CultureTypes.AllCultures))
        {
            var collation = Collation.FromCulture(culture);
            for (var round = 0; round < 20; round++)
            {
                var (a, b) = strings.NextPair();
                CheckOrder(collation, a, b, Math.Sign(culture.CompareInfo.Compare(a, b)));
            }
        }

        _differences.AssertNone();
    }

    private static HardStrings StringsFor(string culture)
        => new(seed: culture.Sum(letter => letter), withLoneSurrogates: true);

    /// <summary>ICU is slow to tailor Japanese, so by default that gets each option alone, and all at once.</summary>
    private static IEnumerable<CompareOptions> OptionSets(string culture)
        => from flags in Enumerable.Range(0, 64)
           where culture != "ja-JP" || Scale > 1 || BitOperations.PopCount((uint)flags) is <= 1 or 6
           select (CompareOptions)flags;

    private void CheckOrder(Collation ours, string a, string b, int expected)
    {
        Func<string> Case(string way) => () => $"{ours} {way} {Show(a)}, {Show(b)}";
        var byKeys = Math.Sign(ours.GetSortKey(a).AsSpan().SequenceCompareTo(ours.GetSortKey(b)));
        _differences.Check(expected, ours.Compare(a, b), Case("compare"));
        _differences.Check(expected, byKeys, Case("keys"));
        _differences.Check(expected == 0, ours.GetStableHash(a) == ours.GetStableHash(b), Case("hashes"));
    }
}
