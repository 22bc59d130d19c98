using System.Linq.Expressions;
using Microsoft.Data.Sqlite;

namespace Collato.EntityFrameworkCore.Tests;

public sealed class EmbeddedRuleTests(EmbeddedEngine engine) : RuleSuite(engine), IClassFixture<EmbeddedEngine>
{
    private readonly EmbeddedEngine _engine = engine;

    [Fact]
    public void Only_a_column_that_differs_gets_collate()
    {
        using var same = _engine.Open("NOCASE");
        using var other = _engine.Open(null);
        Func<TestContext, string> sql = context => context.People.Where(p => p.Name.Equals("a", OrdinalIgnoreCase))
            .ToQueryString();
        Assert.EndsWith("""WHERE "p"."Name" = 'a'""", sql(same));
        Assert.EndsWith("""WHERE "p"."Name" COLLATE NOCASE = 'a'""", sql(other));
    }

    [Fact]
    public void Collate_takes_any_spelling_and_covers_its_whole_operand()
    {
        using var context = _engine.Open(null);
        Assert.Equal(2, context.People.Count(p => EF.Functions.Collate(p.Name, "NOCASE") == "дмитро"));
        Assert.Equal(4, context.People.Count(p => EF.Functions.Collate(p.Name + "!", "und-u-ks-level1") == "EMILE!"));
        Assert.Equal("Öberg", context.People.Where(p => p.Name.EndsWith("g") || p.Name.EndsWith("a"))
            .OrderBy(p => EF.Functions.Collate(p.Name, "sv-SE")).Last().Name);
        Assert.Throws<InvalidCollationException>(
            () => context.People.Count(p => EF.Functions.Collate(p.Name, "x = '' OR 1") == ""));
    }

    [Fact]
    public void Like_follows_the_column_unless_it_is_sqlites()
    {
        using var binary = _engine.Open(null);
        using var nocase = _engine.Open("NOCASE");
        using var legacy = _engine.Create(
            People.Model(null),
            options => options.UseCollato(collato => collato.UseConnectionOptions(new() { SqliteLike = true })));
        Func<TestContext, int> count = context => context.People.Count(
            p => EF.Functions.Like(p.Name, "z_BRA") || EF.Functions.Like(p.Name, "дм%"));
        Assert.Equal([0, 4, 2], new[] { binary, nocase, legacy.Fill() }.Select(count));
    }

    [Fact]
    public void A_prefix_of_a_collated_column_is_a_range_of_its_index()
    {
        using var context = _engine.Open("UNICODE_CI");
        var prefix = "jo";
        UsesIndex(context, context.People.Where(p => p.Name.StartsWith(prefix)), "IX_Person_Name");
        UsesIndex(
            context,
            context.People.Where(p => p.Name.StartsWith(prefix, InvariantCultureIgnoreCase)),
            "IX_Person_Name");
    }

    [Fact]
    public void A_set_that_a_compiled_query_makes_keeps_its_comparer()
    {
        var count = EF.CompileQuery((TestContext context) => context.Set<Person>()
            .Count(p => new HashSet<string>(new[] { "JOHN" }, StringComparer.OrdinalIgnoreCase).Contains(p.Name)));
        using var context = _engine.Open(null);
        Assert.Equal(3, count(context));
    }

    [Theory]
    [InlineData(ParameterTranslationMode.Parameter)]
    [InlineData(ParameterTranslationMode.Constant)]
    public void A_list_keeps_its_comparer_in_each_of_ef_cores_forms(ParameterTranslationMode mode)
    {
        using var context = _engine.Create(
            People.Model("NOCASE"),
            options => options.UseCollato(collato => collato.UseParameterizedCollectionMode(mode)));
        List<string?> names = ["JOHN", "ÉMILE", null];
        Expression<Func<Person, bool>> test = p => names.Contains(p.Nickname, StringComparer.Ordinal);
        Assert.Equal(People.All.AsQueryable().Count(test), context.Fill().People.Count(test));
    }

    [Fact]
    public void Text_after_a_nul_counts()
    {
        using var context = _engine.Create(People.Model("NOCASE"));
        var name = "a\0é";
        context.Add(new Person { Name = name });
        context.SaveChanges();
        Assert.Equal(
            new { Length = 3, At = 2, Rest = "\0é" },
            context.People
                .Select(p => new { p.Name.Length, At = p.Name.IndexOf("É"), Rest = p.Name.Substring(1) })
                .Single());
    }

    [Fact]
    public void Replacing_with_null_removes_and_minds_case()
    {
        using var context = _engine.Open("NOCASE");
        Assert.Equal(
            People.All.Select(p => p.Name.Replace("o", p.Nickname)),
            context.People.OrderBy(p => p.Id).Select(p => p.Name.Replace("o", p.Nickname)));
    }

    [Fact]
    public void A_sequence_that_only_the_client_can_make_is_compared_there()
    {
        using var context = _engine.Open(null);
        var comparer = StringComparer.OrdinalIgnoreCase;
        Func<IQueryable<Person>, object> query = people => people.OrderBy(p => p.Id).Select(p => new
        {
            Has = p.Name.Split(' ', StringSplitOptions.None).Contains("JOHN", comparer),
            Last = p.Name.Split(' ', StringSplitOptions.None).Max(comparer),
            At = p.Name.LastIndexOf("N", OrdinalIgnoreCase),
        }).ToList();
        Assert.Equal(query(People.All.AsQueryable()), query(context.People));
    }

    [Fact]
    public void A_conflict_between_columns_is_logged_or_stops_the_write()
    {
        var model = People.Model(null)
            + (model => model.Entity<Person>().Property(p => p.Nickname).UseCollation("NOCASE"));
        using var logging = _engine.Create(model);
        using var strict = _engine.Create(
            model, options => options.ConfigureWarnings(w => w.Throw(CollatoEventId.CollationConflict)));

        _ = logging.People.Count(p => p.Name == p.Nickname);
        Assert.Equal(DiagnosticCode.CollationConflict, Assert.Single(logging.Logged).Code);
        Refused(
            "CollatoEventId.CollationConflict",
            () => strict.Fill().People.Where(p => p.Nickname == p.Name).ExecuteDelete());
        Assert.Equal(People.All.Count, strict.People.Count());
    }

    [Fact]
    public void An_index_that_tolower_hides_is_logged_once()
    {
        using var context = _engine.Create(People.Model(null));
        foreach (var name in new[] { "john", "jane" })
        {
            _ = context.People.Where(p => p.Name == name).ToList();
            _ = context.People.Where(p => p.Name.ToLower() == name).ToList();
        }

        Assert.Equal(DiagnosticCode.IndexUnusable, Assert.Single(context.Logged).Code);
    }

    [Fact]
    public void An_unusable_index_that_is_made_an_error_throws_as_ef_cores_warnings_do()
    {
        using var context = _engine.Create(
            People.Model(null), options => options.ConfigureWarnings(w => w.Throw(CollatoEventId.IndexUnusable)));
        Func<object> query = () => context.People.Where(p => p.Name.ToLower() == "john").ToList();
        Refused("CollatoEventId.IndexUnusable", query);
        Refused("index-unusable", query);
    }

    [Fact]
    public void A_collection_that_a_rule_correlates_is_refused()
    {
        using var context = _engine.Open(null);
        var people = context.People;
        Refused(
            "LeftJoin with a StringComparer",
            () => people.SelectMany(a => people.Where(b => b.Name.Equals(a.Name, OrdinalIgnoreCase))).ToList());
    }

    [Fact]
    public void A_query_that_ends_in_groups_splits_them_by_its_collate()
    {
        using var context = _engine.Open(null);
        Assert.Equal(
            People.Names.Distinct(StringComparer.OrdinalIgnoreCase).Count(),
            context.People.GroupBy(p => EF.Functions.Collate(p.Name, "NOCASE")).ToList().Count);
    }

    [Fact]
    public void The_providers_own_functions_still_work()
    {
        using var connection = new CollatoConnection("Data Source=:memory:");
        connection.Open();
        using var context = new TestContext(options => options.UseCollato(connection), People.Model(null));
        context.Database.EnsureCreated();
        context.Fill();
        Assert.True(context.Database.IsCollato() && context.Database.IsSqlite());
        Assert.Equal(2, context.People.Count(p => System.Text.RegularExpressions.Regex.IsMatch(p.Name, @"^file\d")));
        Assert.Equal(10, context.People.Where(p => p.Id < 11).OrderByDescending(p => p.Id * 1.5m).First().Id);
    }

    [Fact]
    public void A_plain_sqlite_connection_is_refused()
    {
        using var plain = new SqliteConnection("Data Source=:memory:");
        using var later = new TestContext(options => options.UseCollato(), People.Model(null));
        using var behindItsBack = new TestContext(options => options.UseCollato().UseSqlite(plain), People.Model(null));
        Refused("needs a CollatoConnection", () => new DbContextOptionsBuilder().UseCollato(plain));
        Refused("needs a CollatoConnection", () => behindItsBack.People.Count());
        Assert.Throws<InvalidOperationException>(() => later.Database.SetDbConnection(plain));
    }

    [Fact]
    public void A_model_that_was_compiled_without_collato_is_refused()
    {
        using var context = new DbContext(
            new DbContextOptionsBuilder().UseCollato("Data Source=:memory:").UseModel(new OldModel()).Options);
        Refused("dbcontext optimize", () => context.Model);
    }

    [Fact]
    public void A_misspelt_collation_gets_a_suggestion()
    {
        var error = Assert.Throws<InvalidCollationException>(() => _engine.Create(People.Model("NOCAES")));
        Assert.Contains("NOCASE", error.Message);
    }

    [Fact]
    public void A_collation_of_the_files_own_serves_a_column()
    {
        using var context = new TestContext(_engine.NewDatabase(), People.Model("z_first"));
        context.Database.ExecuteSqlRaw(
            "CREATE COLLATION z_first (LOCALE = 'en_US_NOCASE', RULES = '&[before 1] a < z <<< Z')");
        context.Database.ExecuteSqlRaw(context.Database.GenerateCreateScript());
        context.Fill();
        Assert.Equal(2, context.People.Count(p => p.Name.StartsWith("ZE") && p.Name.CompareTo("a") < 0));
        Assert.Equal(1, context.People.Count(p => p.Name.Equals("zebra", Ordinal)));
        Assert.Empty(context.Database.CheckCollations());
    }

#pragma warning disable EF1001 // This is what a generated model derives from.
    private sealed class OldModel()
        : Microsoft.EntityFrameworkCore.Metadata.RuntimeModel(skipDetectChanges: false, Guid.Empty, entityTypeCount: 0);
#pragma warning restore EF1001
}
