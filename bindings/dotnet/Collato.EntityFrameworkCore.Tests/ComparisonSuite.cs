using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Linq.Expressions;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>
/// Each query runs on a list and on a table, and must give the same answer. The suite runs on both engines, on
/// columns of each collation.
/// </summary>
public abstract class ComparisonSuite(Engine engine, string? collation)
{
    private static readonly StringComparison[] _comparisons = Enum.GetValues<StringComparison>();
    private static readonly string[] _values
        = ["john", "JOHN", "émile", "strasse", "izmir", "IZMIR", "σίσυφος", "s", "k", ""];
    private static readonly string[] _parts
        = ["jo", "OHN", "É", "e", "ss", "i", "I", "%", "_", "\\", "'", " ", "@", ""];
    private static readonly HashSet<string> _constantSet = new(StringComparer.OrdinalIgnoreCase) { "JOHN", "ÉMILE" };

    /// <summary>A server has no search like .NET's under a culture.</summary>
    private StringComparison[] Searches => engine is ServerEngine ? [Ordinal, OrdinalIgnoreCase] : _comparisons;

    private static IEnumerable<StringComparer> Comparers => _comparisons.Select(StringComparer.FromComparison)
        .Append(
            StringComparer.Create(
                CultureInfo.InvariantCulture, CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace))
        .Append(Collation.FromName("CASEFOLD"))
        .Append(Collation.FromName("sv_SE_NOCASE"));

    [Fact]
    public void Equals_with_a_variable_comparison() => InTurkish(_comparisons, _values, (comparison, value) =>
    {
        Filter(p => p.Name.Equals(value, comparison));
        Filter(p => !string.Equals(value, p.Nickname, comparison));
    });

    [Fact]
    public void Equals_with_constants_and_expressions()
    {
        Filter(p => p.Name.Equals("ÉMILE", OrdinalIgnoreCase) || "john".Equals(p.Name, Ordinal));
        Filter(p => (p.Name + "SON").Equals("johnson", OrdinalIgnoreCase));
        Filter(p => string.Equals(p.Nickname ?? p.Name, "john", Ordinal));
        Filter(p => StringComparer.OrdinalIgnoreCase.Equals(p.Name, "дмитро"));
    }

    [Fact]
    public void Null_equals_null_and_comes_first() => InTurkish(_comparisons, [null, "john"], (comparison, value) =>
    {
        Filter(p => string.Equals(p.Nickname, value, comparison));
        Filter(p => string.Compare(p.Nickname, value, comparison) <= 0);
        Same(people => people.OrderBy(p => p.Id).Select(p => new
        {
            Columns = string.Equals(p.Name, p.Nickname, comparison),
            NotAbove = !(0 < string.Compare(p.Nickname, value, comparison)),
            Differs = string.Compare(p.Nickname, value, comparison) != 0,
        }));
    });

    [Fact]
    public void Compare_gives_the_sign() => InTurkish(_comparisons, ["John", "ı", "\uFFFD"], (comparison, value) =>
    {
        Filter(p => string.Compare(p.Name, value, comparison) >= 0);
        using var context = engine.Open(collation);
        Assert.Equal(
            People.All.Select(p => Math.Sign(string.Compare(p.Nickname, value, comparison))),
            context.People.OrderBy(p => p.Id).Select(p => string.Compare(p.Nickname, value, comparison)));
    });

    [Fact]
    public void Searches_take_the_value_as_plain_text() => InTurkish(Searches, _parts, (comparison, part) =>
    {
        Filter(p => p.Name.StartsWith(part, comparison));
        Same(people => people.OrderBy(p => p.Id).Select(p => new
        {
            p.Name,
            Ends = p.Name.EndsWith(part, comparison),
            Lacks = !p.Name.Contains(part, comparison),
            At = p.Name.IndexOf(part, comparison),
        }));
    });

    [Fact]
    public void Searches_take_characters_columns_and_a_start()
    {
        foreach (var character in "N ")
        {
            Filter(p => p.Name.Contains(character, OrdinalIgnoreCase) && p.Name.IndexOf('j', Ordinal) < 0);
        }

        Filter(p => p.Nickname != null && p.Name.StartsWith(p.Nickname, OrdinalIgnoreCase));
        Same(
            people => people.Where(p => p.Name.Length > 2).OrderBy(p => p.Id)
                .Select(p => p.Name.IndexOf("O", 2, OrdinalIgnoreCase)));
    }

    [Fact]
    public void Positions_and_lengths_count_utf16_units() => Same(people => people.OrderBy(p => p.Id).Select(p => new
    {
        p.Name.Length,
        After = p.Name.Substring(p.Name.IndexOf("o", OrdinalIgnoreCase) + 1),
        Before = p.Name.Substring(0, (p.Name + "@").IndexOf("@", Ordinal)),
    }));

    [Fact]
    public void A_search_in_null_is_false()
    {
        using var context = engine.Open(collation);
        var expected = People.All.Select(p => p.Nickname?.Contains("o", OrdinalIgnoreCase) ?? false).ToList();
        Assert.Equal(
            expected, context.People.OrderBy(p => p.Id).Select(p => p.Nickname!.Contains("o", OrdinalIgnoreCase)));
        Assert.Equal(
            expected.Count(found => !found), context.People.Count(p => !p.Nickname!.Contains("o", OrdinalIgnoreCase)));
    }

    [Theory]
    [InlineData("tr-TR", CompareOptions.IgnoreCase)]
    [InlineData("sv-SE", CompareOptions.None)]
    [InlineData("", CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace)]
    [InlineData("", CompareOptions.NumericOrdering)]
    [InlineData("sv-SE", CompareOptions.OrdinalIgnoreCase)]
    public void A_culture_with_options(string name, CompareOptions options)
    {
        var culture = new CultureInfo(name);
        foreach (var value in new[] { "IZMIR", "emile", "file9", "zz" })
        {
            Filter(p => string.Compare(p.Name, value, culture, options) < 0);
            Filter(p => culture.CompareInfo.Compare(p.Name, value, options) == 0);
            if (engine is EmbeddedEngine && options != CompareOptions.NumericOrdering)
            {
                Filter(
                    p => culture.CompareInfo.IsPrefix(p.Name, value, options) || p.Name.EndsWith("MIR", true, culture));
                Filter(
                    p => culture.CompareInfo.IndexOf(p.Name, "e", options) > 0
                        && !culture.CompareInfo.IsSuffix(p.Name, "E", options));
            }
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("tr-TR")]
    public void Case_changes_as_in_the_culture(string name)
    {
        using var current = new Culture(name);
        var turkish = new CultureInfo("tr-TR");
        Same(people => people.OrderBy(p => p.Id).Select(p => new
        {
            Lower = p.Name.ToLower(),
            Upper = p.Name.ToUpper(),
            InvariantLower = p.Name.ToLowerInvariant(),
            InvariantUpper = p.Name.ToUpperInvariant(),
            Turkish = p.Name.ToUpper(turkish),
        }));
    }

    [Fact]
    public void Ordering_with_a_comparer() => WithEachComparer(comparer =>
    {
        Same(people => people.OrderBy(p => p.Name, comparer).ThenBy(p => p.Id).Select(p => p.Id));
        Same(
            people => people.OrderByDescending(p => p.Nickname, comparer)
                .ThenByDescending(p => p.Name, StringComparer.Ordinal).Select(p => p.Id));
    });

    [Fact]
    public void An_order_survives_a_subquery()
    {
        Same(people => people.OrderBy(p => p.Nickname, StringComparer.OrdinalIgnoreCase).ThenBy(p => p.Id).Take(30)
            .Where(p => p.Id > 2).Select(p => p.Id));
        Same(people => people.Select(p => p.Name).OrderDescending(StringComparer.Ordinal));
    }

    [Fact]
    public void Grouping_with_a_comparer() => WithEachComparer(comparer =>
    {
        Same(people => people.GroupBy(p => p.Nickname, comparer)
            .Select(group => new { First = group.Min(p => p.Id), Count = group.Count() })
            .OrderBy(group => group.First));

        using var context = engine.Open(collation);
        var groups = context.People.GroupBy(p => p.Name, comparer).ToList();
        Assert.Equal(Members(People.All.GroupBy(p => p.Name, comparer)), Members(groups));
        Assert.All(groups, group => Assert.Contains(group.Key, group.Select(p => p.Name)));

        static IEnumerable<string> Members(IEnumerable<IGrouping<string, Person>> groups)
            => groups.Select(group => string.Join(',', group.Select(p => p.Id).Order())).Order();
    });

    [Fact]
    public void The_first_of_each_group() => Same(
        people => people.GroupBy(p => p.Name, StringComparer.OrdinalIgnoreCase)
            .Select(group => group.OrderBy(p => p.Id).First()).AsEnumerable().Select(p => p.Id).Order());

    [Fact]
    public void Distinct_keeps_one_spelling_of_each() => WithEachComparer(comparer =>
    {
        using var context = engine.Open(collation);
        var distinct = context.People.Select(p => p.Name).Distinct(comparer).ToList();
        Assert.Equal(People.Names.Distinct(comparer).Order(comparer), distinct.Order(comparer), comparer);
        Assert.Subset(People.Names.ToHashSet(), distinct.ToHashSet());
    });

    [Fact]
    public void Distinct_and_set_operators_inside_a_query()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        Same(people => new[]
        {
            people.Select(p => p.Nickname).Distinct(comparer).Count(),
            people.Select(p => p.Name).Distinct(comparer).Count(name => name.StartsWith("j", OrdinalIgnoreCase)),
            people.Select(p => p.Name).Union(people.Select(p => p.Nickname), comparer).Count(),
            people.Select(p => p.Name).Intersect(people.Select(p => p.Nickname), comparer).Count(),
            people.Select(p => p.Name).Except(people.Select(p => p.Nickname), comparer).Count(),
        });
        Same(people => people.GroupBy(p => p.Id % 2).OrderBy(group => group.Key)
            .Select(group => group.Select(p => p.Name).Distinct(comparer).Count()));
    }

    [Fact]
    public void Joining_with_a_comparer_skips_null_keys() => WithEachComparer(comparer => Same(
        people => people.Join(people, a => a.Nickname, b => b.Nickname, (a, b) => (a.Id * 100) + b.Id, comparer)
            .Order()));

    [Fact]
    public void Outer_and_correlated_joins()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        Same(people => people
            .GroupJoin(people, a => a.Nickname, b => b.Name, (a, all) => new { a.Id, Count = all.Count() }, comparer)
            .OrderBy(row => row.Id));
        Same(people => people
            .LeftJoin(people, a => a.Name, b => b.Nickname, (a, b) => (a.Id * 100) + (b == null ? 0 : b.Id), comparer)
            .Order());
        Same(people => (
            from a in people
            from b in people
            where b.Name.Equals(a.Name, OrdinalIgnoreCase)
            select (a.Id * 100) + b.Id).Order());
    }

    [Fact]
    public void Contains_with_a_comparer() => WithEachComparer(comparer =>
    {
        string[] array = ["JOHN", "émile", "izmir"];
        List<string?> withNull = ["john", null];
        Filter(p => array.Contains(p.Name, comparer));
        Filter(p => !withNull.Contains(p.Nickname, comparer));
    });

    [Fact]
    public void Contains_on_other_sources()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        List<string> names = ["JOHN", "ÉMILE"];
        List<string> none = [];
        Filter(p => new[] { "JOHN", "ZEBRA" }.Contains(p.Name, comparer));
        Filter(p => !new[] { "john" }.Contains(p.Nickname, StringComparer.Ordinal));
        Filter(p => !none.Contains(p.Name, comparer));
        Filter(p => names.Any(name => p.Name.StartsWith(name, OrdinalIgnoreCase)));
        Same(people => people
            .Where(p => people.Select(other => other.Nickname).Contains(p.Name, StringComparer.Ordinal))
            .Select(p => p.Id).Order());
        Same(people => _values.Select(value => people.Select(p => p.Name).Contains(value, StringComparer.Ordinal)));
    }

    [Fact]
    public void A_set_keeps_its_own_comparer()
    {
        string[] names = ["john", "ÉMILE"];
        Filter(p => _constantSet.Contains(p.Name));
        foreach (var comparer in new[] { StringComparer.OrdinalIgnoreCase, StringComparer.Ordinal })
        {
            var (set, frozen) = (names.ToHashSet(comparer), names.ToFrozenSet(comparer));
            var keys = names.ToDictionary(name => name, comparer).Keys;
            IReadOnlySet<string> readOnly = new ReadOnlySet<string>(set);
            Filter(p => set.Contains(p.Name));
            Filter(p => frozen.Contains(p.Name));
            Filter(p => keys.Contains(p.Name));
            Filter(p => readOnly.Contains(p.Name));
            var (sorted, immutable) = (new SortedSet<string>(names, comparer), names.ToImmutableHashSet(comparer));
            foreach (var hidden in new IEnumerable<string>[] { set, sorted, immutable })
            {
                Filter(p => hidden.Contains(p.Name));
            }
        }
    }

    [Fact]
    public async Task Updates_and_deletes_reach_the_same_rows()
    {
        await using var context = engine.Open(collation);
        await using var undone = await context.Database.BeginTransactionAsync();
        var value = "ÉMILE";
        await context.People.Where(p => p.Name.Equals(value, OrdinalIgnoreCase))
            .ExecuteUpdateAsync(set => set.SetProperty(p => p.Name, p => p.Name.ToUpperInvariant() + "!"));
        await context.People.Where(p => p.Name.StartsWith("jo", Ordinal)).ExecuteDeleteAsync();

        Assert.Equal(
            People.Names.Where(name => !name.StartsWith("jo", Ordinal))
                .Select(name => name.Equals(value, OrdinalIgnoreCase) ? name.ToUpperInvariant() + "!" : name),
            await context.People.OrderBy(p => p.Id).Select(p => p.Name).ToListAsync());
    }

    private static void InTurkish(
        StringComparison[] comparisons, string?[] values, Action<StringComparison, string> check)
    {
        using var current = new Culture("tr-TR");
        foreach (var (comparison, value) in comparisons.SelectMany(each => values.Select(value => (each, value))))
        {
            Naming($"{comparison}, '{value}'", () => check(comparison, value!));
        }
    }

    private static void WithEachComparer(Action<StringComparer> check)
    {
        using var current = new Culture("tr-TR");
        foreach (var (position, comparer) in Comparers.Index())
        {
            Naming($"comparer {position}", () => check(comparer));
        }
    }

    private static void Naming(string inputs, Action check)
    {
        if (Record.Exception(check) is { } failure)
        {
            throw new Xunit.Sdk.XunitException($"With {inputs}", failure);
        }
    }

    private void Filter(Expression<Func<Person, bool>> test)
        => Same(people => people.Where(test).OrderBy(p => p.Id).Select(p => p.Name));

    private void Same<T>(Func<IQueryable<Person>, IEnumerable<T>> query)
    {
        using var context = engine.Open(collation);
        var (expected, actual) = (query(People.All.AsQueryable()).ToList(), query(context.People).ToList());
        Naming(context.Commands[^1], () => Assert.Equal(expected, actual));
    }
}
