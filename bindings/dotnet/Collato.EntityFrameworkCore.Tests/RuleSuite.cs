using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>
/// Which rule a query gets, each time that it runs, and what it is told about that. For both engines.
/// </summary>
public abstract class RuleSuite(Engine engine)
{
    [Fact]
    public void A_cached_query_follows_the_current_culture() => FollowsCulture(
        (context, name) => context.People.Count(p => p.Name.Equals(name, CurrentCultureIgnoreCase)));

    [Fact]
    public void A_compiled_query_follows_the_current_culture()
    {
        FollowsCulture(EF.CompileQuery((TestContext context, string name)
            => context.Set<Person>().Count(p => p.Name.Equals(name, CurrentCultureIgnoreCase))));
        FollowsCulture(EF.CompileQuery((TestContext context, string name)
            => context.Set<Person>().Count(p => StringComparer.CurrentCultureIgnoreCase.Equals(p.Name, name))));
        FollowsCulture(EF.CompileQuery((TestContext context, string name) => context.Set<Person>().Count(
            p => CultureInfo.CurrentCulture.CompareInfo.Compare(p.Name, name, CompareOptions.IgnoreCase) == 0)));
        FollowsCulture(EF.CompileQuery((TestContext context, string name) => context.Set<Person>().Count(
            p => string.Compare(p.Name, name, true, Thread.CurrentThread.CurrentCulture) == 0)));
    }

    [Fact]
    public async Task A_compiled_query_takes_its_comparison_as_an_argument()
    {
        var count = EF.CompileAsyncQuery((TestContext context, StringComparison comparison, StringComparer comparer)
            => context.Set<Person>().Where(p => p.Name.StartsWith("jo", comparison)).Select(p => p.Name)
                .Distinct(comparer).Count());
        using var context = engine.Open(null);
        Assert.Equal(1, await count(context, Ordinal, StringComparer.Ordinal));
        Assert.Equal(5, await count(context, OrdinalIgnoreCase, StringComparer.Ordinal));
        Assert.Equal(3, await count(context, OrdinalIgnoreCase, StringComparer.OrdinalIgnoreCase));
    }

    [Fact]
    public void A_query_filter_follows_its_contexts_values()
    {
        var database = engine.NewDatabase();
        using var created = new TestContext(database, People.Model(null));
        created.Database.EnsureCreated();
        created.Fill();

        Assert.Equal(1, Count(Ordinal, StringComparer.Ordinal));
        Assert.Equal(3, Count(OrdinalIgnoreCase, StringComparer.Ordinal));
        Assert.Equal(5, Count(OrdinalIgnoreCase, StringComparer.OrdinalIgnoreCase));

        int Count(StringComparison comparison, StringComparer comparer)
        {
            using var context = new FilteredContext(FilteredContext.Options(database))
            {
                Comparison = comparison,
                Names = new(comparer) { "ZEBRA" }
            };
            return context.Set<Person>().Count();
        }
    }

    [Fact]
    public void A_pooled_context_follows_each_renters_values()
    {
        var database = engine.NewDatabase();
        using var created = new TestContext(database, People.Model(null));
        created.Database.EnsureCreated();
        created.Fill();

        var pool = new PooledDbContextFactory<FilteredContext>(FilteredContext.Options(database));
        foreach (var (comparison, expected) in new[] { (Ordinal, 1), (OrdinalIgnoreCase, 3), (Ordinal, 1) })
        {
            using var context = pool.CreateDbContext();
            context.Comparison = comparison;
            Assert.Equal(expected, context.Set<Person>().Count());
        }
    }

    [Fact]
    public void A_comparison_that_names_no_rule_follows_the_column()
    {
        Expression<Func<Person, bool>>[] tests =
        [
            p => p.Name == "ÉMILE",
            p => p.Name.Equals("ДМИТРО"),
            p => p.Name.StartsWith("JOHNS"),
            p => p.Name.EndsWith("BRA"),
            p => p.Name.Contains("МИТ"),
            p => p.Name.IndexOf("BRA") == 2,
            p => new HashSet<string> { "ZEBRA" }.Contains(p.Name),
        ];
        using var sensitive = engine.Open(null);
        using var insensitive = engine.Open("NOCASE");
        Assert.Equal([0, 1, 0, 0, 1, 0, 0], tests.Select(sensitive.People.Count));
        Assert.Equal([engine is ServerEngine ? 3 : 2, 2, 1, 2, 2, 2, 2], tests.Select(insensitive.People.Count));
    }

    [Fact]
    public void The_simple_mapping_leaves_case_sensitive_comparisons_to_the_column()
    {
        using var context = new TestContext(engine.NewDatabase(ComparisonMapping.Simple), People.Model("NOCASE"));
        context.Database.EnsureCreated();
        context.Fill();
        Assert.Equal(3, context.People.Count(p => p.Name.Equals("john", Ordinal)));
        Assert.Equal(2, context.People.Count(p => p.Name.Equals("émile", InvariantCultureIgnoreCase)));
    }

    [Fact]
    public void A_comparer_that_only_dotnet_can_run_is_refused()
    {
        using var context = engine.Open(null);
        var byLength = Comparer<string>.Create((a, b) => a.Length - b.Length);
        var sameLength = EqualityComparer<string>.Create((a, b) => a?.Length == b?.Length, a => a.Length);
        var set = new HashSet<string>(sameLength) { "x" };
        Refused("only .NET can run it", () => context.People.OrderBy(p => p.Name, byLength).ToList());
        Refused("only .NET can run it", () => context.People.Count(p => set.Contains(p.Name)));
        Refused(
            "only the client",
            () => context.People.Select(p => Reversed(p.Name)).Distinct(StringComparer.Ordinal).ToList());
        Refused("could not be translated", () => context.People.Count(p => p.Name.Equals("x", (StringComparison)p.Id)));
    }

    [Fact]
    public void A_search_that_dotnet_refuses_is_refused_with_the_reason()
    {
        using var context = engine.Open(null);
        Refused("numeric", () => context.People.Count(
            p => CultureInfo.InvariantCulture.CompareInfo.IsPrefix(p.Name, "1", CompareOptions.NumericOrdering)));
    }

    [Fact]
    public void Converted_text_is_not_compared_in_dotnets_place()
    {
        using var context = new TestContext(
            engine.NewDatabase(),
            model => model.Entity<Person>().Property(p => p.Name)
                .HasConversion(name => Reversed(name), name => Reversed(name)));
        Refused("value converter", () => context.People.Count(p => p.Name.StartsWith("jo", Ordinal)));
        Refused("value converter", () => context.People.Count(p => p.Name.Trim().StartsWith("jo", Ordinal)));
    }

    [Fact]
    public void The_last_projection_may_still_compare_on_the_client()
    {
        using var context = engine.Open(null);
        Func<IQueryable<Person>, object> query = people => people.OrderBy(p => p.Id).Select(p => new
        {
            Equal = Reversed(p.Name).Equals("NHOJ", OrdinalIgnoreCase),
            At = Reversed(p.Name).IndexOf('n'),
            Upper = Reversed(p.Name).ToUpperInvariant(),
            Ends = Reversed(p.Name).EndsWith("me", InvariantCultureIgnoreCase),
        }).ToList();
        Assert.Equal(query(People.All.AsQueryable()), query(context.People));
    }

    [Fact]
    public void A_mismatch_is_logged_once_with_a_fix_in_csharp()
    {
        using var context = engine.Create(People.Model(null));
        _ = context.People.Count(p => p.Name.Equals("a", OrdinalIgnoreCase) || p.Name.Equals("b", OrdinalIgnoreCase));

        var found = Assert.Single(context.Logged, each => each.Code == DiagnosticCode.HostMismatch);
        var target = engine is ServerEngine
            ? """HasIndex(e => e.Name, "IX_Person_Name_NOCASE")"""
            : "Property(e => e.Name)";
        Assert.Equal($"""modelBuilder.Entity<Person>().{target}.UseCollation("NOCASE");""", found.Fix?.Text);
    }

    [Fact]
    public void A_mismatch_can_be_made_an_error_or_ignored()
    {
        using var strict = engine.Create(
            People.Model(null), options => options.ConfigureWarnings(w => w.Throw(CollatoEventId.HostMismatch)));
        using var quiet = engine.Create(
            People.Model(null), options => options.ConfigureWarnings(w => w.Ignore(CollatoEventId.HostMismatch)));
        Func<TestContext, int> count = context => context.People.Count(p => p.Name.Equals("a", OrdinalIgnoreCase));

        Refused("host-mismatch", () => count(strict));
        Refused("CollatoEventId.HostMismatch", () => count(strict));
        Assert.Equal(0, count(quiet));
        Assert.DoesNotContain(quiet.Logged, found => found.Code == DiagnosticCode.HostMismatch);
    }

    [Theory]
    [InlineData(IndexKind.BTree)]
    [InlineData(IndexKind.SortKey)]
    [InlineData(IndexKind.Hash)]
    public void An_index_for_a_comparison_serves_it_without_a_warning(IndexKind kind)
    {
        using var context = engine.Create(People.Model(null) + (model => model.Entity<Person>()
            .HasIndex(p => p.Name, "by_name").ForComparison(OrdinalIgnoreCase).HasKind(kind)));
        var (name, people, comparer) = ("john", context.Fill().People, StringComparer.OrdinalIgnoreCase);
        string[] names = ["john", "zebra"];

        UsesIndex(context, people.Where(p => p.Name.Equals(name, OrdinalIgnoreCase)));
        UsesIndex(context, people.Where(p => names.Contains(p.Name, comparer)));
        if (kind != IndexKind.Hash)
        {
            UsesIndex(context, people.Where(p => p.Name.StartsWith(name, OrdinalIgnoreCase)));
            UsesIndex(context, people.Where(p => string.Compare(p.Name, name, OrdinalIgnoreCase) > 0));
            Assert.DoesNotMatch(
                "TEMP B-TREE|Sort", engine.Explain(context, people.OrderBy(p => p.Name, comparer).Take(3)));
        }

        Assert.Empty(context.Logged);
        Assert.Empty(context.Database.CheckCollations());
    }

    [Fact]
    public void An_ordinal_look_up_is_narrowed_by_the_index_of_a_nocase_column()
    {
        using var context = engine.Open("NOCASE");
        var name = "john";
        UsesIndex(context, context.People.Where(p => p.Name.Equals(name, Ordinal)), "IX_Person_Name");
    }

    [Fact]
    public void An_index_for_the_current_culture_must_name_it()
    {
        using var context = new TestContext(
            engine.NewDatabase(), model => model.Entity<Person>().HasIndex(p => p.Name).ForComparison(CurrentCulture));
        Refused("serves one culture", () => context.Model);
    }

    [Fact]
    public void A_composite_unique_index_takes_the_comparison_for_its_text()
    {
        using var context = engine.Create(model => model.Entity<Person>(person =>
        {
            person.Property(p => p.Name).HasMaxLength(20);
            person.HasIndex(p => new { p.Name, p.Nickname }, "once")
                .ForComparison(OrdinalIgnoreCase).IsUnique().IsDescending(false, true).HasFilter("\"Id\" > 0");
        }));
        context.Add(new Person { Name = "Дмитро", Nickname = "é" });
        context.SaveChanges();
        context.Add(new Person { Name = "ДМИТРО", Nickname = "É" });
        Assert.Throws<DbUpdateException>(() => context.SaveChanges());
        Assert.Empty(context.Database.CheckCollations());
    }

    [Fact]
    public void The_model_is_compared_with_the_database()
    {
        var database = engine.NewDatabase();
        using var before = new TestContext(database, People.Model(null));
        using var after = new TestContext(
            database,
            People.Model(null) + (model => model.Entity<Person>(person =>
            {
                person.Property(p => p.Nickname).UseCollation("sv_SE");
                person.HasIndex(p => p.Name, "by_name").UseCollation("NOCASE");
            })));
        Refused("doesn't exist", before.Database.CheckCollations);
        before.Database.EnsureCreated();

        Assert.Empty(before.Database.CheckCollations());
        var found = after.Database.CheckCollations();
        Assert.Equal([DiagnosticCode.ModelMismatch, DiagnosticCode.ModelMismatch], found.Select(each => each.Code));
        Assert.Equal(found, after.Logged);

        // Each fix is a line of a migration, whose SQL ends the mismatch.
        foreach (var fix in found.Select(each => each.Fix!.Text))
        {
            after.Database.ExecuteSqlRaw(fix["migrationBuilder.Sql(@\"".Length..^"\");".Length].Replace("\"\"", "\""));
        }

        Assert.Empty(after.Database.CheckCollations());
    }

    protected static void Refused(string reason, Func<object> query)
        => Assert.Contains(reason, Assert.Throws<InvalidOperationException>(query).Message, OrdinalIgnoreCase);

    protected void UsesIndex(TestContext context, IQueryable query, string index = "by_name")
        => Assert.Matches($"SEARCH .*{index}|{index}.*\n.*Index Cond", engine.Explain(context, query));

    private static string Reversed(string text) => string.Concat(text.EnumerateRunes().Reverse());

    private void FollowsCulture(Func<TestContext, string, int> count)
    {
        foreach (var culture in new[] { "sv-SE", "tr-TR", "sv-SE" })
        {
            using var current = new Culture(culture);
            using var context = engine.Open(null);
            Assert.Equal(
                People.Names.Count(name => name.Equals("IZMIR", CurrentCultureIgnoreCase)), count(context, "IZMIR"));
            Assert.Equal(
                People.Names.Count(name => name.Equals("İZMİR", CurrentCultureIgnoreCase)), count(context, "İZMİR"));
        }
    }

    private sealed class FilteredContext(DbContextOptions<FilteredContext> options) : DbContext(options)
    {
        public StringComparison Comparison { get; set; }

        public HashSet<string> Names { get; init; } = [];

        public static DbContextOptions<FilteredContext> Options(Action<DbContextOptionsBuilder> database)
        {
            var builder = new DbContextOptionsBuilder<FilteredContext>();
            database(builder.ConfigureWarnings(w => w.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning)));
            return builder.Options;
        }

        protected override void OnModelCreating(ModelBuilder modelBuilder)
            => modelBuilder.Entity<Person>()
                .HasQueryFilter(p => p.Name.Equals("john", Comparison) || Names.Contains(p.Name));
    }
}
