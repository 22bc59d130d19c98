using System.Globalization;
using static Collato.Tests.HardStrings;

namespace Collato.Tests;

/// <summary>The runtime's own comparisons are the oracle.</summary>
public class OrdinalAgreementTests
{
    [Fact]
    public void Nocase_orders_every_code_point_of_Unicode_15_as_OrdinalIgnoreCase_does()
    {
        var nocase = Collation.FromName("NOCASE");
        var all = CodePointsOfUnicode15().Order(StringComparer.OrdinalIgnoreCase).ToList();
        var differences = new Disagreements();

        // Two total preorders that agree on all neighbours agree on every pair.
        foreach (var (a, b) in all.Zip(all.Skip(1)))
        {
            var expected = Math.Sign(StringComparer.OrdinalIgnoreCase.Compare(a, b));
            differences.Check(expected, nocase.Compare(a, b), () => $"{Show(a)} and {Show(b)}");
            differences.Check(expected == 0, nocase.GetStableHash(a) == nocase.GetStableHash(b), () => Show(a));
        }

        Assert.InRange(all.Count, 280_000, 300_000);
        differences.AssertNone();
    }

    [Theory]
    [InlineData(StringComparison.Ordinal, "ORDINAL")]
    [InlineData(StringComparison.OrdinalIgnoreCase, "NOCASE")]
    [InlineData(StringComparison.InvariantCultureIgnoreCase, "UNICODE_CI")]
    public void A_StringComparison_and_its_collation_agree_even_on_lone_surrogates(StringComparison rule, string name)
    {
        var collation = Collation.FromComparison(rule);
        var strings = new HardStrings(seed: 1, withLoneSurrogates: true);
        var differences = new Disagreements();
        for (var round = 0; round < 10_000 * Scale; round++)
        {
            var (a, b) = strings.NextPair();
            var (text, value) = strings.NextSearch();
            Func<string> Case(string search) => () => $"{search} {Show(value)} in {Show(text)}";
            var order = Math.Sign(string.Compare(a, b, rule));
            differences.Check(order, collation.Compare(a, b), () => $"{Show(a)}, {Show(b)}");
            differences.Check(text.StartsWith(value, rule), collation.StartsWith(text, value), Case("prefix"));
            differences.Check(text.EndsWith(value, rule), collation.EndsWith(text, value), Case("suffix"));
            differences.Check(text.IndexOf(value, rule), collation.IndexOf(text, value), Case("position"));
        }

        Assert.Equal(name, collation.Name);
        differences.AssertNone();
    }

    [Fact]
    public void Rtrim_is_Ordinal_after_TrimEnd()
    {
        var rtrim = Collation.FromName("RTRIM");
        var differences = new Disagreements();
        for (var unit = 0; unit <= char.MaxValue; unit++)
        {
            var text = $"a{(char)unit}";
            differences.Check(text.TrimEnd() == "a", rtrim.Equals(text, "a"), () => Show(text));
        }

        differences.AssertNone();
    }

    [Theory]
    [InlineData("en-US")]
    [InlineData("tr-TR")]
    public void Casing_maps_every_code_point_of_Unicode_15_as_the_culture_does(string name)
    {
        var culture = CultureInfo.GetCultureInfo(name);
        var collation = Collation.FromCulture(culture);
        var differences = new Disagreements();
        foreach (var text in CodePointsOfUnicode15())
        {
            differences.Check(text.ToLower(culture), collation.ToLower(text), () => $"lower {Show(text)}");
            differences.Check(text.ToUpper(culture), collation.ToUpper(text), () => $"upper {Show(text)}");
        }

        differences.AssertNone();
    }

    /// <summary>The runtime knows later letters too, which Collato's pinned tables leave alone on purpose.</summary>
    private static IEnumerable<string> CodePointsOfUnicode15()
        => from line in File.ReadLines("/usr/share/unicode/DerivedAge.txt")
           let fields = line.Split('#')[0].Split(';', StringSplitOptions.TrimEntries)
           where fields.Length == 2 && Version.Parse(fields[1]) <= new Version(15, 0)
           let ends = Array.ConvertAll(fields[0].Split(".."), end => Convert.ToInt32(end, 16))
           from codePoint in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
           where System.Text.Rune.IsValid(codePoint)
           select char.ConvertFromUtf32(codePoint);
}
