using System.Data.Common;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>Migrations between two models, as EF Core works them out. For both engines.</summary>
public abstract class MigrationSuite(Engine engine)
{
    private readonly Action<DbContextOptionsBuilder> _database = engine.NewDatabase();

    [Fact]
    public void A_collation_is_changed_and_changed_back()
    {
        using var binary = Start(People.Model(null)).Fill();
        using var nocase = Migrate(binary, People.Model("NOCASE"));
        Assert.Equal(2, nocase.People.Count(p => p.Name == "дмитро"));

        using var again = Migrate(nocase, People.Model(null));
        Assert.Equal(0, again.People.Count(p => p.Name == "дмитро"));
        Assert.Equal(People.Names, again.People.OrderBy(p => p.Id).Select(p => p.Name));
    }

    [Fact]
    public void A_collated_column_and_an_index_are_added()
    {
        using var before = Start(People.Model(null)).Fill();
        using var after = Migrate(before, People.Model(null) + (model => model.Entity<Person>(person =>
        {
            person.Property<string>("Town").UseCollation("de-DE").HasDefaultValue("Ärmel");
            person.HasIndex(p => p.Nickname).ForComparison(CurrentCultureIgnoreCase, new CultureInfo("tr-TR"))
                .HasKind(IndexKind.SortKey);
        })));
        Assert.Equal(People.All.Count, after.People.Count(p => EF.Property<string>(p, "Town").CompareTo("b") < 0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void New_duplicates_stop_the_migration_and_leave_the_database_as_it_was(bool withAnotherChange)
    {
        Action<ModelBuilder> unique = model => model.Entity<Person>().HasIndex(p => p.Name).IsUnique();
        using var before = Start(People.Model(null) + unique).Fill();
        var after = People.Model("NOCASE") + unique
            + (model => model.Entity<Person>().Property(p => p.Name).HasDefaultValue(withAnotherChange ? "x" : null));

        var error = Assert.ThrowsAny<DbException>(() => Migrate(before, after));
        Assert.Contains(engine is ServerEngine ? "IX_Person_Name" : "'JOHN'", error.Message);
        Assert.Empty(before.Database.CheckCollations());
        Assert.Equal(People.All.Count, before.People.Count());
    }

    [Fact]
    public void Indexes_keep_their_collation_and_kind_when_their_column_is_altered()
    {
        var indexed = People.Model(null) + (model => model.Entity<Person>()
            .HasIndex(p => p.Nickname, "by_nickname").UseCollation("NOCASE").HasKind(IndexKind.Hash));
        using var before = Start(indexed).Fill();
        using var after = Migrate(
            before,
            indexed + (model => model.Entity<Person>().Property(p => p.Nickname).IsRequired().UseCollation("sv_SE")));
        Assert.Contains(
            "by_nickname", engine.Explain(after, after.People.Where(p => p.Nickname!.Equals("a", OrdinalIgnoreCase))));
    }

    [Theory]
    [InlineData(null, Ordinal)]
    [InlineData("BINARY", OrdinalIgnoreCase)]
    public void A_unique_index_keeps_its_comparison_when_its_columns_collation_changes(
        string? collation, StringComparison comparison)
    {
        Action<ModelBuilder> unique = model => model.Entity<Person>()
            .HasIndex(p => p.Name, "once").ForComparison(comparison).IsUnique();
        using var before = Start(People.Model(collation) + unique);
        before.AddRange(new Person { Id = 1, Name = "Émile" }, new Person { Id = 2, Name = "Emile" });
        before.SaveChanges();

        using var after = Migrate(before, People.Model("UNICODE") + unique);
        Assert.Equal(2, after.People.Count(p => p.Name == "emile"));
    }

    [Fact]
    public void A_collation_changes_together_with_renames_and_other_columns()
    {
        using var before = Start(
            People.Model(null) + (model => model.Entity<Person>().Property<int>("Age").HasDefaultValue(0))).Fill();
        using var after = Migrate(before, People.Model("NOCASE") + (model => model.Entity<Person>(person =>
        {
            person.ToTable("Folk").Property(p => p.Name).HasColumnName("FullName");
            person.HasIndex(p => p.Nickname).ForComparison(Ordinal);
        })));
        Assert.Equal(2, after.People.Count(p => p.Name == "дмитро"));
    }

    [Fact]
    public void A_seeded_key_and_its_foreign_key_change_together()
    {
        static Action<ModelBuilder> Model(string? collation) => model =>
        {
            model.Entity<Person>().Property(p => p.Name).UseCollation(collation);
            model.Entity<Person>().Property(p => p.Id).ValueGeneratedNever();
            model.Entity<Person>().HasOne<Person>().WithMany().HasForeignKey(p => p.Nickname)
                .HasPrincipalKey(p => p.Name);
            model.Entity<Person>().HasData(
                new Person { Id = 1, Name = "Émile" }, new Person { Id = 2, Name = "Zoe", Nickname = "Émile" });
        };
        using var before = Start(Model(null));
        var dropsKey = engine is ServerEngine && before.Database
            .SqlQueryRaw<int>("SELECT current_setting('server_version_num')::int").AsEnumerable().Single() >= 180000;
        if (dropsKey)
        {
            // From 18 the server refuses the change while the key stands.
            const string Key = "FK_Person_Person_Nickname";
            Assert.Contains(Key, Assert.ThrowsAny<DbException>(() => Migrate(before, Model("UNICODE_CI"))).Message);
            before.Database.ExecuteSqlRaw($"""ALTER TABLE "Person" DROP CONSTRAINT "{Key}";""");
        }

        using var after = Migrate(before, Model("UNICODE_CI"));
        if (dropsKey)
        {
            after.Database.ExecuteSqlRaw(
                """ALTER TABLE "Person" ADD FOREIGN KEY ("Nickname") REFERENCES "Person" ("Name")""");
        }

        Assert.Equal(1, after.People.Count(p => p.Nickname == "ÉMILE"));
    }

    protected TestContext Start(Action<ModelBuilder> model, Action<DbContextOptionsBuilder>? database = null)
    {
        var context = new TestContext(database ?? _database, model);
        context.Database.EnsureCreated();
        return context;
    }

    /// <summary>Applies the differences to a model, and requires the database then to agree with it.</summary>
    protected TestContext Migrate(TestContext from, Action<ModelBuilder> model)
    {
        var to = new TestContext(_database, model);
        var (source, target) = (from.GetService<IDesignTimeModel>().Model, to.GetService<IDesignTimeModel>().Model);
        var operations = to.GetService<IMigrationsModelDiffer>()
            .GetDifferences(source.GetRelationalModel(), target.GetRelationalModel());
        to.GetService<IMigrationCommandExecutor>().ExecuteNonQuery(
            to.GetService<IMigrationsSqlGenerator>().Generate(operations, target),
            to.GetService<Microsoft.EntityFrameworkCore.Storage.IRelationalConnection>());
        Assert.Empty(to.Database.CheckCollations());
        return to;
    }
}

public sealed class EmbeddedMigrationTests(EmbeddedEngine engine)
    : MigrationSuite(engine), IClassFixture<EmbeddedEngine>
{
    private readonly string _file = engine.NewConnectionString();

    [Fact]
    public void A_change_of_collation_keeps_the_tables_triggers()
    {
        using var before = Start(People.Model(null)).Fill();
        before.Database.ExecuteSqlRaw(
            "CREATE TRIGGER keep BEFORE DELETE ON Person BEGIN SELECT RAISE(ABORT, 'kept'); END");
        using var after = Migrate(before, People.Model("UNICODE"));
        Assert.Contains("kept", Assert.ThrowsAny<DbException>(() => after.People.ExecuteDelete()).Message);
    }

    [Fact]
    public void A_file_whose_nocase_is_sqlites_gives_the_right_rows_and_is_reported()
    {
        using var stock = Start(People.Model("NOCASE"), options => options.UseSqlite(_file)).Fill();
        using var ours = new TestContext(options => options.UseCollato(_file), People.Model("NOCASE"));

        Assert.Equal(2, ours.People.Count(p => p.Name.Equals("дмитро", OrdinalIgnoreCase)));
        Assert.Equal(
            """migrationBuilder.Sql(@"ALTER TABLE Person MODIFY COLUMN Name TEXT COLLATE NOCASE;");""",
            Assert.Single(ours.Logged, found => found.Code == DiagnosticCode.ModelMismatch).Fix?.Text);
        Assert.Contains(ours.Database.CheckCollations(), found => found.Code == DiagnosticCode.AsciiOnly);
    }
}

[Collection(nameof(ServerEngine))]
public sealed class ServerMigrationTests(ServerEngine engine) : MigrationSuite(engine)
{
    [Fact]
    public void A_column_that_gets_only_the_nearest_collation_is_reported()
    {
        using var context = Start(People.Model("NOCASE"));
        Assert.Contains(
            context.Logged,
            found => found.Code == DiagnosticCode.Inexact && found.Message.StartsWith("Person.Name", Ordinal));
    }

    [Fact]
    public void The_history_table_needs_no_helpers()
    {
        using var context = Start(People.Model(null));
        Assert.DoesNotContain("collato", context.GetService<IHistoryRepository>().GetCreateIfNotExistsScript());
    }
}
