namespace Collato.EntityFrameworkCore.Tests;

[Collection(nameof(ServerEngine))]
public sealed class ServerRuleTests(ServerEngine engine) : RuleSuite(engine)
{
    private readonly ServerEngine _engine = engine;

    [Fact]
    public void What_the_server_cannot_do_exactly_is_refused_unless_it_is_allowed()
    {
        using var exact = _engine.Create(People.Model(null));
        using var near = _engine.Create(
            People.Model(null), options => options.UseCollatoComparisons(collato => collato.AllowInexact()));
        Func<TestContext, int> search = context => context.People.Count(
            p => p.Name.Contains("МИТ", InvariantCultureIgnoreCase));

        Refused("exact", () => search(exact));
        Refused("AllowInexact", () => exact.People.Count(p => EF.Functions.Collate(p.Name, "NOCASE") == "john"));
        Assert.Equal(2, search(near.Fill()));
        Assert.Contains(near.Logged, found => found.Code == DiagnosticCode.Inexact);
    }

    [Fact]
    public void A_culture_that_no_migration_creates_is_reported_with_its_declaration()
    {
        using var context = new TestContext(_engine.NewDatabase(), People.Model(null));
        _ = context.People.OrderBy(p => p.Name, StringComparer.Create(new CultureInfo("cs-CZ"), false)).ToQueryString();
        Assert.Contains(
            """modelBuilder.HasQueryCollation("cs_CZ");""", context.Logged.Select(found => found.Fix?.Text));
    }

    [Fact]
    public void Ordinal_equality_and_order_each_have_an_index()
    {
        using var context = _engine.Create(model => model.Entity<Person>(person =>
        {
            person.HasIndex(p => p.Name, "by_name").ForComparison(Ordinal);
            person.HasIndex(p => p.Name, "in_order").ForComparison(Ordinal).ForOrdering();
        }));
        UsesIndex(context, context.People.Where(p => p.Name.Equals("a", Ordinal)));
        UsesIndex(context, context.People.Where(p => string.CompareOrdinal(p.Name, "a") < 0), "in_order");
        Assert.Empty(context.Logged);
    }

    [Fact]
    public void A_citext_column_is_compared_exactly()
    {
        using var context = _engine.Create(model => model.HasPostgresExtension("citext").Entity<Person>(person =>
        {
            person.Property(p => p.Name).HasColumnType("citext");
            person.HasIndex(p => p.Name, "by_name").ForComparison(OrdinalIgnoreCase);
        }));
        var (people, name) = (context.Fill().People, "john");
        Assert.Equal(1, people.Count(p => p.Name.Equals(name, Ordinal)));
        Assert.Equal(1, people.Count(p => p.Name.Equals("k", OrdinalIgnoreCase)));
        UsesIndex(context, people.Where(p => p.Name.Equals(name, OrdinalIgnoreCase)));
        Assert.Empty(context.Database.CheckCollations());
    }

    [Fact]
    public void The_plug_in_needs_npgsql()
    {
        using var context = new TestContext(options => options.UseSqlite().UseCollatoComparisons(), People.Model(null));
        Refused("needs UseNpgsql", () => context.Model);
    }
}
