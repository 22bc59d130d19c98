using System.Globalization;

namespace Collato.Tests;

public class DictionaryTests
{
    private static readonly Collation _nocase = Collation.FromName("NOCASE");

    [Theory]
    [InlineData(StringComparison.Ordinal, false)]
    [InlineData(StringComparison.Ordinal, true)]
    [InlineData(StringComparison.OrdinalIgnoreCase, false)]
    [InlineData(StringComparison.OrdinalIgnoreCase, true)]
    [InlineData(StringComparison.InvariantCultureIgnoreCase, false)]
    [InlineData(StringComparison.InvariantCultureIgnoreCase, true)]
    public void Random_operations_do_what_they_do_to_a_SortedDictionary(StringComparison rule, bool sorted)
    {
        var comparer = StringComparer.FromComparison(rule);
        var model = new SortedDictionary<string, int>(comparer);
        using var ours = Create(sorted, Collation.FromComparison(rule));
        var strings = new HardStrings(seed: 4, withLoneSurrogates: true);
        for (var round = 0; round < 20_000 * HardStrings.Scale; round++)
        {
            var (key, near) = strings.NextPair();
            Assert.Equal(model.TryAdd(key, round), ours.TryAdd(key, round));
            Assert.Equal(model.GetValueOrDefault(near, -1), ours.GetValueOrDefault(near, -1));
            if (round % 3 == 0)
            {
                Assert.Equal(model.Remove(near), ours.Remove(near));
            }
            else if (round % 5 == 0)
            {
                model[near] = ours[near] = -round;
            }
        }

        Assert.Equal(model.Count, ours.Count);
        Assert.Equal(model, sorted ? ours : ours.OrderBy(each => each.Key, comparer), (a, b) => a.Equals(b));
    }

    [Fact]
    public void A_range_has_the_keys_between_its_bounds()
    {
        var swedish = CultureInfo.GetCultureInfo("sv-SE");
        var oracle = StringComparer.Create(swedish, ignoreCase: false);
        var strings = new HardStrings(seed: 5);
        var keys = Enumerable.Range(0, 1000).Select(_ => strings.Next()).Distinct(oracle).Order(oracle).ToList();
        using var tree = new SortedCollatedDictionary<int>(
            Collation.FromCulture(swedish), keys.Select(KeyValuePair.Create).Reverse());
        foreach (var (low, high) in new[] { (0, 999), (10, 74), (10, 138), (5, 5), (9, 3) })
        {
            var last = Math.Min(high, keys.Count - 1);
            var inside = Enumerable.Range(low, Math.Max(last - low + 1, 0)).ToList();
            Assert.Equal(inside, tree.Range(keys[low], keys[last]).Select(each => each.Value));
            Assert.Equal(
                inside.Skip(1).SkipLast(1).Reverse(),
                tree.Range(keys[low], keys[last], false, false, descending: true).Select(each => each.Value));
        }

        Assert.Equal([0, 1], tree.Range(null, keys[1]).Select(each => each.Value));
    }

    [Fact]
    public void A_prefix_finds_keys_that_sort_elsewhere()
    {
        using var czech = new SortedCollatedDictionary<int>(Collation.FromName("cs_CZ"))
        {
            ["chata"] = 1,
            ["cesta"] = 2,
            ["hora"] = 3,
        };
        Assert.Equal(["cesta", "hora", "chata"], czech.Keys);
        Assert.Equal(["cesta", "chata"], czech.WithPrefix("c").Select(each => each.Key));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_key_keeps_its_first_spelling_and_misuse_throws_as_Dictionary_does(bool sorted)
    {
        using var ours = Create(sorted, _nocase);
        ours.Add("Ärger\0", 1);
        ours["ÄRGER\0"] = 2;
        Assert.True(ours.TryGetEntry("ärger\0", out var entry));
        Assert.Equal(new("Ärger\0", 2), entry);
        Assert.Equal([entry], ours.ToArray());
        Assert.Throws<ArgumentException>(() => ours.Add("ärger\0", 3));
        Assert.Throws<KeyNotFoundException>(() => ours["Ärger"]);
        Assert.Throws<ArgumentNullException>(() => ours.Add(null!, 3));
        Assert.Throws<InvalidOperationException>(() => ours.Keys.Select(key => ours.TryAdd(key + "!", 0)).ToList());
        ours.Clear();
        Assert.Empty(ours);
        Assert.False(ours.ContainsKey("Ärger\0"));
    }

    [Fact]
    public void Equal_keys_are_refused_in_a_bulk_load()
        => Assert.Throws<ArgumentException>(() => new CollatedDictionary<int>(_nocase, [new("a", 1), new("A", 2)]));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_disposed_dictionary_and_its_enumerator_throw(bool sorted)
    {
        var ours = Create(sorted, _nocase);
        (ours["a"], ours["b"]) = (1, 2);
        using var entries = ours.GetEnumerator();
        Assert.True(entries.MoveNext());
        ours.Dispose();
        ours.Dispose();
        Assert.Throws<ObjectDisposedException>(() => entries.MoveNext());
        Assert.Throws<ObjectDisposedException>(() => ours["a"]);
        Assert.Throws<ObjectDisposedException>(() => ours["c"] = 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Threads_that_share_one_lose_nothing(bool sorted)
    {
        using var ours = Create(sorted, _nocase);
        Parallel.For(0, 40_000, i =>
        {
            ours.Add($"Key {i}", i);
            Assert.True(i % 2 == 0 ? ours.Remove($"KEY {i}") : ours[$"key {i}"] == i);
        });
        Assert.Equal(Enumerable.Range(0, 20_000).Select(i => (2 * i) + 1), ours.Values.Order());
    }

    private static IndexedDictionary<int> Create(bool sorted, Collation collation)
        => sorted ? new SortedCollatedDictionary<int>(collation) : new CollatedDictionary<int>(collation);
}
