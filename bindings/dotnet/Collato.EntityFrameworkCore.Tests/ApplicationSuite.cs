using System.Collections;
using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Text.Json;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>
/// The shapes of query that applications have, each on lists and on a database whose text columns have one collation.
/// </summary>
public abstract class ApplicationSuite(Engine engine, string? collation)
{
    private static readonly ConcurrentDictionary<(Engine, string?), Func<TestContext>> _databases = [];
    private static readonly StringComparer _anyCase = StringComparer.OrdinalIgnoreCase;
    private static readonly StringComparer _exact = StringComparer.Ordinal;

    [Fact]
    public void White_space_and_emptiness_are_dotnets()
    {
        Rows(s => s.Customers.Select(c => new { A = c.Name.Trim(), B = c.Name.TrimStart(), C = c.Name.TrimEnd() }));
        Rows(s => s.Customers.Select(c => new { A = c.Name.Trim('j'), B = c.Name.Trim(Array.Empty<char>()).Length }));
        Filter(c => c.Name.Trim().Equals("ANN", OrdinalIgnoreCase));
        Filter(c => string.IsNullOrWhiteSpace(c.Nickname));
        Filter(c => !string.IsNullOrWhiteSpace(c.Name));
        Filter(c => !string.IsNullOrEmpty(c.Nickname));
        Rows(s => s.Customers.Select(c => new { c.Id, Empty = string.IsNullOrEmpty(c.Name) }));
    }

    [Fact]
    public void A_character_from_a_column_is_found_even_if_it_is_a_space()
    {
        Filter(c => c.Name.Contains(c.Separator, Ordinal));
        Rows(s => s.Customers.Select(c => new { c.Id, At = c.Name.IndexOf(c.Separator, OrdinalIgnoreCase) }));
    }

    [Fact]
    public void Navigations_and_subqueries()
    {
        Rows(s => s.Purchases.Where(p => p.Customer.Name.Equals(p.Item, Ordinal)).Select(p => p.Id));
        Rows(s => s.Purchases.Where(p => !string.Equals(p.Customer.Nickname, p.Item, OrdinalIgnoreCase))
            .Select(p => p.Id));
        Filter(c => c.Purchases.All(p => p.Item.Equals(c.Name, OrdinalIgnoreCase)));
        Filter(c => c.Purchases.Select(p => p.Item).Contains("JOHN", _exact));
        Filter(c => !c.Purchases.Select(p => p.Item).Contains(c.Nickname, _anyCase));
        Rows(s => s.Customers.Where(c => !s.Customers.Select(o => o.Nickname).Contains(c.Name, _exact))
            .Select(c => c.Id));
        Rows(s => s.Customers.Where(c => s.Customers.Select(o => o.Nickname).Contains(c.Nickname, _anyCase))
            .Select(c => c.Id));
        Rows(s => s.Customers.Select(c => c.Purchases.Select(p => p.Item).Distinct(_anyCase).Count()));
        Rows(s => s.Customers
            .Select(c => c.Purchases.OrderBy(p => p.Item, _exact).Select(p => p.Item).FirstOrDefault()));
        Rows(s => s.Customers.Select(c => c.Purchases.OrderBy(p => p.Item, _exact).Select(p => p.Id).ToList()));
        Rows(s => s.Customers.Select(c => c.Purchases.OrderBy(p => p.Item, _exact).Take(2).Select(p => p.Id).ToList()));
        Rows(s => s.Customers.AsSplitQuery()
            .Select(c => c.Purchases.OrderByDescending(p => p.Item, _exact).Select(p => p.Id).ToList()));
        Rows(s => s.Customers.Select(c => c.Purchases.Select(p => p.Item).Distinct(_exact).ToList().Count));
        Rows(s => s.Customers
            .Select(c => c.Purchases.Where(p => p.Item.Contains("J", Ordinal)).Select(p => p.Id).Order().ToList()));
        Filter(
            c => string.Equals(c.Purchases.OrderBy(p => p.Id).Select(p => p.Item).FirstOrDefault(), "John", Ordinal));
        InOrder(s => s.Customers.OrderBy(c => c.Nickname, _exact).ThenBy(c => c.Id).Skip(2).Take(9)
            .Select(c => new { c.Id, All = c.Purchases.OrderBy(p => p.Id).Select(p => p.Id).ToList() }));
        InOrder(s => s.Customers.Include(c => c.Purchases).AsSplitQuery().OrderBy(c => c.Nickname, _exact)
            .ThenBy(c => c.Id).Take(9).AsEnumerable().Select(c => new { c.Id, c.Purchases.Count }));
        InOrder(s => s.Customers.OrderBy(c => c.Name, _exact).Reverse().Select(c => c.Id));
        Value(s => s.Customers.OrderBy(c => c.Name, _exact).Last().Id);
    }

    [Fact]
    public void Owned_types_json_and_hierarchies()
    {
        Filter(c => c.Home.Town.Equals("ÉMILE", OrdinalIgnoreCase));
        Filter(c => c.Notes.Any(n => n.Text.Equals(c.Name, OrdinalIgnoreCase)));
        Filter(c => c.Notes[0].Text.StartsWith("é", OrdinalIgnoreCase));
        Filter(c => c.Tags.Contains(c.Name, _anyCase));
        Filter(c => !c.Tags.Contains(c.Name, _exact));
        Filter(c => c.Tags.Any(t => t.EndsWith("N", OrdinalIgnoreCase)));
        Filter(c => c.Tags[0].Equals("JOHN", Ordinal));
        Rows(s => s.Customers.Select(c => c.Tags.Distinct(_anyCase).Count()));
        Rows(s => s.Customers.Select(c => c.Tags.Order(_exact).First()));
        Filter(c => c.Tags.Intersect(new[] { "JOHN", "emile" }, _anyCase).Any());
        Rows(s => s.Customers.OfType<Company>().Where(c => !c.Branch.Equals("John", Ordinal)).Select(c => c.Id));
        Filter(c => c is Company && ((Company)c).Branch.Contains("N", OrdinalIgnoreCase));
        Rows(s => s.Payments.Where(p => p.Payer.Equals("john", Ordinal)).Select(p => p.Id));
        Rows(s => s.Payments.OfType<Cheque>().Where(p => p.Bank.Equals(p.Payer, OrdinalIgnoreCase)).Select(p => p.Id));
        Rows(s => s.Payments.GroupBy(p => p.Payer, _anyCase).Select(g => g.Count()));
        InOrder(s => s.Payments.OrderBy(p => p.Payer, _exact).Select(p => p.Id));
    }

    [Fact]
    public void Converted_values_as_text()
    {
        Filter(c => c.Level.ToString().Equals("GOLD", OrdinalIgnoreCase));
        Filter(c => c.Level.ToString().Contains("ol"));
        Filter(c => ((string)c.Code).Equals("JOHN", Ordinal));
        Filter(c => ((string)c.Code).StartsWith("É", OrdinalIgnoreCase));
        Filter(c => c.Id.ToString().StartsWith("1", Ordinal));
        Rows(s => s.Customers.Select(c => c.Code.Text.ToUpperInvariant()));
    }

    [Fact]
    public void Lists_of_columns_and_of_values()
    {
        string? none = null;
        string?[] wanted = ["JOHN", "émile", null];
        var set = new HashSet<string?>(wanted, _anyCase);
        Filter(c => new[] { c.Name, c.Nickname }.Contains("JOHN", _exact));
        Filter(c => new[] { c.Nickname, c.Home.Town, "ÉMILE" }.Contains(c.Name, _anyCase));
        Filter(c => !new[] { none, "john" }.Contains(c.Nickname, _exact));
        Rows(s => s.Customers.Where(c => s.Customers.Select(o => o.Nickname).Contains(none, _exact)).Select(c => c.Id));
        Filter(c => set.Contains(c.Nickname));
        Filter(c => set.Contains(c.Name.Trim()));
        Rows(s => s.Customers.Select(c => new { c.Id, Has = set.Contains(c.Nickname) }));
        Filter(c => c.Tags.Any(t => set.Contains(t)));
        Filter(c => wanted.Any(w => string.Equals(w, c.Nickname, OrdinalIgnoreCase)));
        Filter(c => wanted.All(w => !string.Equals(c.Nickname, w, Ordinal)));
        Rows(s => s.Customers.Select(c => c.Nickname).Except(wanted, _exact));
        Rows(s => s.Customers.Select(c => c.Nickname).Intersect(wanted, _exact));
        Rows(s => s.Customers.Select(c => c.Nickname).Union(wanted, _exact));
        Rows(s => s.Customers.Join(wanted, c => c.Name, w => w, (c, w) => c.Id, _anyCase));
        Filter(c => c.Purchases.Select(p => p.Item).ToList().Contains(c.Name, _exact));
        Filter(c => c.Purchases.Select(p => p.Item).ToArray().Contains(c.Name, _exact));
    }

    [Fact]
    public void Computed_text_and_column_against_column()
    {
        Filter(c => (c.Id > 2 ? c.Name : c.Nickname ?? "").Equals("JOHN", Ordinal));
        Filter(c => c.Name.ToUpperInvariant().Equals(c.Name, Ordinal));
        Filter(c => !c.Name.Equals(c.Name.ToLowerInvariant(), Ordinal));
        Filter(c => c.Name.Equals("john", Ordinal) == c.Name.Equals("john", OrdinalIgnoreCase));
        Rows(s => s.Customers.Select(c => new { c.Id, Up = c.Name.ToUpperInvariant() }).OrderBy(x => x.Id).Take(9)
            .Where(x => x.Up.Equals("john", Ordinal)));
        Rows(s => s.Customers.Select(c => c.Notes.Where(n => n.Text.Contains("j", Ordinal)).Count()));
        Filter(c => string.CompareOrdinal(c.Nickname, c.Name) >= 0);
        Filter(c => !(string.Compare(c.Name, c.Nickname, OrdinalIgnoreCase) > 0));
        Filter(c => string.Concat(c.Name, c.Nickname).EndsWith("N", OrdinalIgnoreCase));
    }

    [Fact]
    public void Orders_through_paging_and_projections()
    {
        InOrder(s => s.Customers.OrderBy(c => c.Name.StartsWith("J", Ordinal))
            .ThenBy(c => c.Name.IndexOf("N", OrdinalIgnoreCase)).ThenBy(c => c.Id).Select(c => c.Id));
        InOrder(s => s.Customers.OrderBy(c => c.Nickname ?? c.Name, _exact).ThenBy(c => c.Id).Select(c => c.Id));
        InOrder(s => s.Customers.OrderBy(c => c.Name, StringComparer.InvariantCulture).ThenBy(c => c.Id)
            .Select(c => c.Id));
        InOrder(s => s.Customers.OrderBy(c => c.Id).Select(c => c.Name).Take(12).OrderDescending(_exact).Skip(2));
        InOrder(s => s.Purchases.OrderBy(p => p.Customer.Nickname, _anyCase).ThenBy(p => p.Id).Take(12)
            .Select(p => new { p.Id, p.Customer.Home.Town }));
        InOrder(s => s.Customers.OrderBy(c => c.Nickname, _exact).ThenBy(c => c.Id)
            .SelectMany(c => c.Purchases.Where(p => p.Id % 10 == 1)).Select(p => p.Id));
    }

    [Fact]
    public void Min_and_max_with_a_comparer()
    {
        Value(s => s.Customers.Select(c => c.Name).Max(_exact));
        Value(s => s.Customers.Select(c => c.Nickname).Min(_exact));
        Rows(s => s.Customers.Select(c => c.Purchases.Select(p => p.Item).Max(_exact)));
        Rows(s => s.Customers.GroupBy(c => c.Level).Select(g => g.Select(c => c.Name).Min(_exact)));
    }

    [Fact]
    public void Aggregates_of_groups()
    {
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact).Select(g => g.Sum(c => c.Purchases.Count)));
        Rows(s => s.Customers.GroupBy(c => c.Name, _exact).Select(g => g.Key + ":" + g.Count()));
        Rows(s => s.Customers.GroupBy(c => c.Name, c => c.Id, _anyCase).Where(g => g.Count() > 1).Select(g => g.Sum()));
        Rows(s => s.Customers.GroupBy(c => c.Name, (key, all) => new { key.Length, Count = all.Count() }, _anyCase));
        Rows(s => s.Purchases.GroupBy(p => p.Customer.Nickname, _exact)
            .Select(g => new { g.Key, Count = g.Count(p => p.Item.Contains("J", Ordinal)) }));
        Rows(s => s.Customers.GroupBy(c => c.Name, _anyCase).Where(g => g.Key.Equals("JOHN", OrdinalIgnoreCase))
            .Select(g => g.Count()));
        Rows(s => s.Customers.GroupBy(c => c.Name.StartsWith("J", Ordinal))
            .Select(g => new { g.Key, Count = g.Count() }));
        Rows(s => s.Customers.GroupBy(c => c.Name, _anyCase)
            .Select(g => g.Select(c => c.Name).Distinct(_exact).Count()));
        Rows(s => s.Customers.GroupBy(c => c.Name.Trim(), _anyCase).ToList().Select(g => g.Count()));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact).ToList().Select(g => g.Count()));
        Rows(s => s.Customers.Include(c => c.Purchases).GroupBy(c => c.Name, _anyCase).ToList()
            .Select(g => g.Sum(c => c.Purchases.Count)));
        InOrder(s => s.Customers.GroupBy(c => c.Name, _exact).OrderBy(g => g.Key, _anyCase).ThenBy(g => g.Key, _exact)
            .Select(g => g.Key));
    }

    [Fact]
    public void The_members_of_groups_and_of_the_group_of_null()
    {
        Rows(s => s.Customers.GroupBy(c => c.Name, _anyCase)
            .Select(g => g.OrderBy(c => c.Id).Select(c => c.Id).ToList()));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _anyCase)
            .Select(g => g.OrderBy(c => c.Id).Select(c => c.Id).ToList()));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact)
            .Select(g => g.OrderBy(c => c.Id).Select(c => c.Id).First()));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact)
            .Select(g => new { g.Key, F = g.OrderBy(c => c.Id).Select(c => new { c.Id, c.Name }).First() }));
        Rows(s => s.Customers.GroupBy(c => c.Name, _anyCase)
            .Select(g => g.OrderBy(c => c.Id).Take(2).Select(c => c.Id).ToList()));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact).Select(g => g.OrderBy(c => c.Id).First()).AsEnumerable()
            .Select(c => c.Id));
        Rows(s => s.Customers.GroupBy(c => c.Nickname, _exact)
            .Select(g => g.Where(c => c.Id > 2).OrderBy(c => c.Id).Take(2).Select(c => c.Id).ToList()));
        Rows(s => s.Customers.AsSplitQuery().GroupBy(c => c.Nickname, _anyCase)
            .Select(g => g.OrderBy(c => c.Id).Select(c => c.Id).ToList()));
    }

    [Fact]
    public void Joins_of_every_kind()
    {
        Rows(s => s.Customers.LeftJoin(
            s.Purchases, c => c.Id, p => p.Customer.Id,
            (c, p) => new { c.Id, Item = p == null ? null : p.Item })
            .Where(x => !string.Equals(x.Item, "john", Ordinal) && string.Compare(x.Item, "john", Ordinal) < 0));
        Rows(s => s.Customers.RightJoin(
            s.Purchases, c => c.Nickname, p => p.Item,
            (c, p) => new { C = c == null ? 0 : c.Id, p.Id }, _anyCase));
        Rows(s => s.Purchases.RightJoin(
            s.Customers, p => p.Item, c => c.Nickname,
            (p, c) => new { P = p == null ? 0 : p.Id, c.Id }, _exact));
        Rows(s => s.Customers.GroupJoin(s.Purchases, c => c.Nickname, p => p.Item, (c, all) => new { c, all }, _exact)
            .SelectMany(x => x.all.DefaultIfEmpty(), (x, p) => new { x.c.Id, P = p == null ? 0 : p.Id }));
        Rows(s => s.Customers.OrderBy(c => c.Id).Take(7)
            .Join(s.Purchases.OrderBy(p => p.Id).Take(9), c => c.Name, p => p.Item, (c, p) => p.Id - c.Id, _exact));
        Rows(s => s.Customers
            .Join(s.Purchases, c => c.Name, p => p.Customer.Nickname, (c, p) => new { c.Id, P = p.Id }, _anyCase));
        Rows(s => s.Customers.Select(c => c.Name).Distinct(_anyCase)
            .Join(s.Purchases, n => n, p => p.Item, (n, p) => p.Id, _anyCase));
    }

    [Fact]
    public void Distinct_and_set_operations()
    {
        Rows(s => s.Customers.Select(c => c.Name).Distinct(_exact)
            .Select(n => new { n, L = s.Purchases.Where(p => p.Item.Equals(n, Ordinal)).Count() }));
        Rows(s => s.Customers.Select(c => c.Name.ToUpperInvariant()).Distinct(_exact));
        Rows(s => s.Customers.Select(c => c.Name).Except(s.Purchases.Select(p => p.Customer.Nickname), _exact));
        Rows(s => s.Purchases.Select(p => p.Customer.Nickname).Intersect(s.Customers.Select(c => c.Nickname), _exact));
        InOrder(s => s.Customers.Select(c => c.Nickname).Distinct(_exact).OrderDescending(_exact));
        InOrder(s => s.Customers.Select(c => c.Nickname).Distinct(_exact).OrderBy(n => n, _exact).Skip(1).Take(5));
        Rows(s => s.Customers.Select(c => c.Name).Union(s.Purchases.Select(p => p.Item + "!"), _exact));
        Rows(s => s.Customers.Select(c => c.Name).Distinct(_exact).Concat(s.Purchases.Select(p => p.Item)));
        Value(s => s.Customers.Select(c => c.Name).Distinct(_anyCase)
            .Concat(s.Purchases.Select(p => p.Item).Distinct(_exact)).Count());
        Value(s => s.Customers.Select(c => c.Name).Distinct(_exact).Distinct(_anyCase).Count());
        Value(s => s.Customers.Select(c => c.Name).Distinct(_exact).Skip(18).Any());
        Value(s => s.Customers.Select(c => c.Name).Distinct(_anyCase).Sum(n => n.Length));
    }

    [Fact]
    public void Groups_that_the_query_itself_joins_do_not_meet_at_null() => Rows(s =>
    {
        var groups = s.Customers.GroupBy(c => c.Nickname, _exact).Select(g => new { g.Key, Count = g.Count() });
        return groups.Join(groups, a => a.Key, b => b.Key, (a, b) => a.Count);
    });

    [Fact]
    public void A_query_that_ends_in_groups_splits_them_as_the_database_does()
    {
        Expression<Func<Customer, string>>[] keys =
        [
            c => c.Name,
            c => "x" + c.Name,
            c => (c.Name + "x").ToLower(),
            c => c.Name.Trim(),
            c => c.Id > 3 ? c.Name + "" : "john",
            c => (string)c.Code,
        ];
        using var context = Open();
        foreach (var groups in keys.Select(context.Set<Customer>().GroupBy))
        {
            var sizes = groups.Select(g => g.Count()).ToList();
            Assert.Equal(sizes.Order(), groups.ToList().Select(g => g.Count()).Order());
        }
    }

    private static IEnumerable<string> Print(IEnumerable rows)
    {
        foreach (var row in rows)
        {
            yield return JsonSerializer.Serialize(row);
        }
    }

    private void Filter(Expression<Func<Customer, bool>> test)
        => Rows(shop => shop.Customers.Where(test).Select(c => c.Id));

    private void Value(Func<Shop, object?> query) => InOrder(shop => new[] { query(shop) });

    private void Rows(Func<Shop, IEnumerable> query) => InOrder(shop => Print(query(shop)).Order(_exact));

    private void InOrder(Func<Shop, IEnumerable> query)
    {
        using var context = Open();
        Assert.Equal(Print(query(Shop.InLists())).ToList(), Print(query(Shop.In(context))).ToList());
    }

    private TestContext Open() => _databases.GetOrAdd((engine, collation), _ => Create())();

    private Func<TestContext> Create()
    {
        var database = engine.NewDatabase();
        Action<ModelBuilder> model = builder => Shop.Describe(builder.UseCollation(collation));
        using var context = new TestContext(database, model);
        context.Database.EnsureCreated();
        var shop = Shop.InLists();
        context.AddRange(shop.Customers);
        context.AddRange(shop.Payments);
        context.SaveChanges();
        return () => new TestContext(database, model);
    }
}

public sealed class BinaryApplication(EmbeddedEngine engine)
    : ApplicationSuite(engine, null), IClassFixture<EmbeddedEngine>;

public sealed class UnicodeApplication(EmbeddedEngine engine)
    : ApplicationSuite(engine, "UNICODE"), IClassFixture<EmbeddedEngine>;

[Collection(nameof(ServerEngine))]
public sealed class ServerApplication(ServerEngine engine) : ApplicationSuite(engine, "NOCASE");
