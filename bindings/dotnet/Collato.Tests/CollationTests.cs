using System.Globalization;

namespace Collato.Tests;

public class CollationTests
{
    [Theory]
    [InlineData("BINARY")]
    [InlineData("NOCASE")]
    [InlineData("CASEFOLD")]
    [InlineData("sv_SE_NOCASE")]
    public void Comparing_hashing_and_a_repeated_search_allocate_nothing(string name)
    {
        var collation = Collation.FromName(name);
        var (a, b) = (new string('ä', 5000) + "x", new string('Ä', 5000) + "y");
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            _ = (collation.Compare(a, b), collation.Equals(a, b), collation.GetHashCode(a), collation.Contains(a, "x"));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        _ = Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void Null_is_treated_as_the_built_in_comparers_treat_it()
    {
        var collation = Collation.FromName("UNICODE");
        string?[] values = [null, "", "a"];
        Assert.All(
            from a in values from b in values select (a, b),
            pair => Assert.Equal(Math.Sign(string.CompareOrdinal(pair.a, pair.b)), collation.Compare(pair.a, pair.b)));
        Assert.False(collation.Equals(null, ""));
        Assert.Throws<ArgumentNullException>(() => collation.GetHashCode((string)null!));
    }

    [Fact]
    public void It_serves_as_the_comparer_of_a_set_and_of_its_lookup_by_span()
    {
        var set = new HashSet<string>(Collation.FromName("UNICODE")) { "Café", "CAFE", "tea" };
        Assert.Equal(2, set.Count);
        Assert.True(set.GetAlternateLookup<ReadOnlySpan<char>>().Contains("a cafe".AsSpan(2)));
        Assert.True(Collation.FromName("UNICODE").Equals("a cafe".AsSpan(2), "Café"));
    }

    [Fact]
    public void Spellings_of_one_name_give_one_collation()
    {
        var turkish = Collation.FromName("tr-tr_nocase");
        Assert.Equal("tr_TR_NOCASE", turkish.Name);
        Assert.Same(turkish, Collation.FromCulture(CultureInfo.GetCultureInfo("tr-TR"), CompareOptions.IgnoreCase));
        Assert.True(Collation.FromName("de_DE").HasSameRules(Collation.FromName("en_US")));
        Assert.False(Collation.FromName("sv_SE").HasSameRules(Collation.FromName("en_US")));
        Assert.Contains("NOCASE", Collation.AvailableNames);
    }

    [Fact]
    public void The_current_culture_is_the_threads_at_the_time_of_the_call()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("tr-TR");
        Assert.Equal("tr_TR_NOCASE", Collation.FromComparison(StringComparison.CurrentCultureIgnoreCase).Name);
    }

    [Theory]
    [InlineData("NOCAES")]
    [InlineData("")]
    [InlineData("NOCASE\0")]
    public void An_unknown_name_is_a_typed_error(string name)
    {
        var error = Assert.Throws<InvalidCollationException>(() => Collation.FromName(name));
        Assert.Equal(CollatoStatus.ErrorCollation, error.Status);
    }

    [Fact]
    public void Rules_of_ones_own_change_the_order()
    {
        Assert.Equal(["b", "z", "a"], "a b z".Split().Order(Collation.FromRules("mine", "", "&z < a")));
        Assert.Throws<InvalidCollationException>(() => Collation.FromRules("mine", "", "&&"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sort_is_the_stable_sort_of_LINQ(bool descending)
    {
        var strings = new HardStrings(seed: 3, withLoneSurrogates: true);
        var texts = Enumerable.Range(0, 3000).Select(_ => strings.Next()).ToArray();
        var oracle = StringComparer.InvariantCultureIgnoreCase;
        var expected = (descending ? texts.OrderDescending(oracle) : texts.Order(oracle)).ToArray();
        Collation.FromName("UNICODE_CI").Sort(texts, descending);
        Assert.Equal(expected, texts, StringComparer.Ordinal);
    }

    [Fact]
    public void A_key_that_does_not_fit_tells_its_size()
    {
        var (collation, text) = (Collation.FromName("de_DE"), new string('ß', 400));
        Assert.False(collation.TryGetSortKey(text, new byte[8], out var length));
        Assert.Equal(length, collation.GetSortKey(text).Length);
    }

    [Fact]
    public void Like_follows_the_collation_and_its_escape()
    {
        Assert.True(Collation.FromName("NOCASE").Like("ПРИВЕТ", "при_е%"));
        Assert.False(Collation.FromName("BINARY").Like("ПРИВЕТ", "при_е%"));
        Assert.False(Collation.FromName("BINARY").Like("100", "10!%", escape: '!'));
        Assert.True(Collation.FromName("BINARY").Like("10%", "10!%", escape: '!'));
    }

    [Fact]
    public void A_disposed_matcher_throws()
    {
        var matcher = new TextMatcher(Collation.FromName("BINARY"), MatchKind.ILike, "Ä%");
        Assert.True(matcher.IsMatch("äb"));
        matcher.Dispose();
        Assert.Throws<ObjectDisposedException>(() => matcher.IsMatch("äb"));
    }

    [Fact]
    public void Threads_share_a_collation_and_a_matcher()
    {
        const StringComparison Rule = StringComparison.InvariantCultureIgnoreCase;
        var collation = Collation.FromComparison(Rule);
        using var matcher = new TextMatcher(collation, MatchKind.Contains, "ss");
        Parallel.For(0, 8, seed =>
        {
            var strings = new HardStrings(seed);
            for (var round = 0; round < 2000; round++)
            {
                var (a, b) = strings.NextPair();
                Assert.Equal(string.Equals(a, b, Rule), collation.Equals(a, b));
                Assert.Equal(a.IndexOf("ss", Rule), matcher.IndexIn(a));
            }
        });
    }
}
