using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using Dapper;

namespace Collato.Tests;

public sealed class SchemaToolTests : IDisposable
{
    private static readonly string[] _names = ["Résumé", "resume", "Ärger", "ırmak", "Irmak x", "😀 Straße", "_"];

    private readonly CollatoConnection _connection = Databases.InMemory("""
        CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE UNIQUE, city TEXT) STRICT;
        CREATE INDEX users_city ON users USING SORTKEY (city COLLATE sv_SE DESC);
        CREATE TABLE posts (author TEXT REFERENCES users (name));
        CREATE TRIGGER posted AFTER INSERT ON posts BEGIN SELECT 1; END;
        """);

    public SchemaToolTests()
        => _connection.Execute("INSERT INTO users (name) VALUES (@name)", _names.Select(name => new { name }));

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void The_catalog_tells_what_the_schema_declares()
    {
        var catalog = _connection.GetCatalog();
        var users = catalog.GetTable("USERS");
        Assert.True(users.IsStrict);
        Assert.True(users.Columns is [{ IsRowId: true }, { IsNullable: false }, { IsNullable: true }]);
        var name = catalog.GetColumn("users.name");
        Assert.Equal(("NOCASE", CollationProvenance.Declared), (name.Collation, name.Provenance));
        var index = users.Indexes.Single(each => each.Name == "users_city");
        Assert.Equal(IndexKind.SortKey, index.Kind);
        Assert.True(index.Terms is [{ Column: "city", Collation: "sv_SE", IsDescending: true }]);
        Assert.Equal(new("author", "name"), catalog.GetTable("posts").ForeignKeys.Single().References.Single());
        Assert.Equal("posts", catalog.Triggers.Single().Table);
        Assert.Throws<UnknownNameException>(() => catalog.GetColumn("users.nmae"));
    }

    [Fact]
    public void A_model_differs_from_the_database_until_its_fix_is_run()
    {
        CatalogColumn[] columns = [new("name", Collation: "nocase"), new("city", Collation: "de_DE")];
        var model = new Catalog([new("users") { Columns = columns }]);
        var mismatch = Assert.Single(model.CompareWith(_connection.GetCatalog()));
        Assert.Equal(DiagnosticCode.ModelMismatch, mismatch.Code);
        _connection.Execute(mismatch.Fix!.Text);
        Assert.Empty(model.CompareWith(_connection.GetCatalog()));
    }

    [Fact]
    public void A_catalog_that_was_read_can_be_built_again()
    {
        var live = _connection.GetCatalog();
        var copy = new Catalog(live.Tables, live.Collations, live.Triggers, live.Database);
        Assert.Empty(live.CompareWith(copy));
        Assert.Equal(live.Triggers, copy.Triggers);
        Assert.Contains(copy.Check(), each => each.Code == DiagnosticCode.ForeignKeyMismatch);
    }

    [Theory]
    [InlineData(StringComparison.Ordinal)]
    [InlineData(StringComparison.OrdinalIgnoreCase)]
    [InlineData(StringComparison.InvariantCulture)]
    [InlineData(StringComparison.CurrentCultureIgnoreCase)]
    public void A_translation_returns_the_rows_that_dotnet_does(StringComparison rule)
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("tr-TR");
        var oracles = new Dictionary<StringOperation, Func<string, string, bool>>
        {
            [StringOperation.Equals] = (name, value) => name.Equals(value, rule),
            [StringOperation.Less] = (name, value) => string.Compare(name, value, rule) < 0,
            [StringOperation.StartsWith] = (name, value) => name.StartsWith(value, rule),
            [StringOperation.EndsWith] = (name, value) => name.EndsWith(value, rule),
            [StringOperation.Contains] = (name, value) => name.Contains(value, rule),
        };
        var catalog = _connection.GetCatalog();
        foreach (var (operation, oracle) in oracles)
        {
            var sql = new TranslationRequest(operation, rule)
                .Translate(Operand.ForColumn("users", "name"), Operand.ForParameter("@value"), catalog).Sql;
            Assert.All(_names.Concat(["", "RÉSUMÉ", "re", "IRMAK", "irmak", "%", "SSE"]), value => Assert.Equal(
                _names.Where(name => oracle(name, value)),
                _connection.Query<string>($"SELECT name FROM users WHERE {sql} ORDER BY id", new { value })));
        }
    }

    [Fact]
    public void A_translation_has_a_tree_and_warns_of_a_mismatch()
    {
        var translation = new TranslationRequest(StringOperation.Less, StringComparison.OrdinalIgnoreCase)
            .Translate(Operand.ForColumn("users", "city"), catalog: _connection.GetCatalog());
        static IEnumerable<TranslationNode> All(TranslationNode node) => node.Arguments.SelectMany(All).Prepend(node);
        Assert.True(translation.Root is { Kind: NodeKind.Less, Type: NodeType.Boolean, Arguments.Count: 2 });
        Assert.Contains(All(translation.Root), node => node is { Kind: NodeKind.Collate, Name: "NOCASE" });
        Assert.Contains(All(translation.Root.Arguments[0]), node => node.Kind == NodeKind.Left);
        Assert.Equal(DiagnosticCode.HostMismatch, Assert.Single(translation.Diagnostics).Code);
    }

    [Fact]
    public void A_servers_index_is_written_with_quoted_names()
    {
        var target = new PostgresTarget("NOCASE") { Table = "My \"users\"", Column = "name", IsUnique = true };
        var sql = target.CreateIndexSql();
        Assert.Contains("CREATE UNIQUE INDEX", sql, StringComparison.Ordinal);
        Assert.Contains("\"My \"\"users\"\"\"", sql, StringComparison.Ordinal);
    }

    [Fact]
    public void A_servers_catalog_is_read_by_its_url()
    {
        var script = typeof(SchemaToolTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(each => each.Key == "ServerScript").Value!;
        using var server = Process.Start(
            new ProcessStartInfo(script) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        try
        {
            var url = server.StandardOutput.ReadLine()!;
            using var psql = Process.Start("psql", ["-Xqc", "CREATE TABLE users (name varchar(9) NOT NULL)", url]);
            psql.WaitForExit();
            var catalog = Catalog.FromPostgres(url);
            Assert.Equal(SqlDialect.PostgreSql, catalog.Database.Dialect);
            Assert.False(catalog.GetColumn("users.name").IsNullable);
            Assert.ThrowsAny<CollatoException>(() => Catalog.FromPostgres($"{url}_missing"));
        }
        finally
        {
            server.StandardInput.Close();
            server.WaitForExit();
        }
    }

    [Fact]
    public void A_check_reports_findings_and_errors_and_runs_nothing()
    {
        var report = _connection.Check("DELETE FROM users WHERE lower(name) = @name; SELECT * FROM nobody");
        Assert.Contains(report.Diagnostics, each => each.Code == DiagnosticCode.IndexUnusable);
        Assert.IsType<UnknownNameException>(Assert.Single(report.Errors));
        Assert.False(report.IsClean);
        Assert.Equal((long)_names.Length, _connection.Scalar("SELECT count(*) FROM users"));
        Assert.Contains(_connection.CheckSchema().Diagnostics, each => each.Code == DiagnosticCode.ForeignKeyMismatch);
    }

    [Fact]
    public void An_explanation_has_the_comparisons_and_the_plan()
    {
        const string Sql = "SELECT '😀' FROM users WHERE name = 'ä'";
        var explanation = _connection.Explain(Sql);
        var comparison = Assert.Single(explanation.Comparisons);
        Assert.Equal(("name = 'ä'", "NOCASE"), (Sql[comparison.Span], comparison.Collation));
        Assert.StartsWith("SEARCH", Assert.Single(explanation.Plan).Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plans_scripts_make_the_change_and_undo_it()
    {
        var plan = new CollationMigration { FollowForeignKeys = true }
            .WithColumn("users", "name", "UNICODE_CI")
            .Plan(_connection.GetCatalog());
        Assert.Equal(["author", "name"], plan.Changes.Select(change => change.Column).Order());
        Assert.Contains(plan.Dependents, each => each.Kind == DependentKind.Index);
        Assert.Contains(plan.Validations, each => each.Kind == ValidationKind.Duplicates);
        _connection.Execute(plan.ForwardSql);
        Assert.Equal("UNICODE_CI", CollationOfName());
        _connection.Execute(plan.ReverseSql);
        Assert.Equal("NOCASE", CollationOfName());
    }

    [Fact]
    public void A_migration_names_its_duplicates_and_goes_through_without_them()
    {
        var migration = new CollationMigration().WithColumn("users", "name", "UNICODE");
        var refused = _connection.Migrate(migration);
        Assert.False(refused.IsApplied);
        Assert.Equal(["'resume'", "'Résumé'"], refused.Violations.Single().Samples.Select(row => row.Values).Order());
        Assert.Throws<ConstraintViolationException>(refused.EnsureNoViolations);

        _connection.Execute("DELETE FROM users WHERE name = 'resume'");
        Assert.False(_connection.Migrate(migration, dryRun: true).EnsureNoViolations().IsApplied);
        Assert.True(_connection.Migrate(migration).IsApplied);
        Assert.Equal("UNICODE", CollationOfName());
    }

    [Fact]
    public void A_reindex_runs_the_statements_that_mend_the_rows()
    {
        Assert.Empty(_connection.Reindex(mend: "DELETE FROM users WHERE name = 'resume'").Violations);
        Assert.Equal(_names.Length - 1L, _connection.Scalar("SELECT count(*) FROM users"));
    }

    [Fact]
    public void Cancellation_or_an_exception_in_progress_undoes_a_migration()
    {
        var migration = new CollationMigration().WithColumn("users", "name", "UNICODE_CI");
        using var cancellation = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => _connection.Migrate(migration, false, new Immediately(cancellation.Cancel), cancellation.Token));
        Assert.Throws<InvalidOperationException>(
            () => _connection.Migrate(migration, progress: new Immediately(_connection.Close)));
        Assert.Equal("NOCASE", CollationOfName());
    }

    private string? CollationOfName() => _connection.GetCatalog().GetColumn("users.name").Collation;

    private sealed class Immediately(Action action) : IProgress<MigrationProgress>
    {
        public void Report(MigrationProgress value) => action();
    }
}
