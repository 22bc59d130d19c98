using System.Data;
using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Collato.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Endless =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n";

    private const string Users = """
        CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE, city TEXT COLLATE UNICODE);
        INSERT INTO users VALUES (1, 'Дмитро', 'Kyiv'), (2, 'Åsa', 'Malmö');
        """;

    private readonly CollatoConnection _connection = Databases.InMemory(Users);

    public void Dispose() => _connection.Dispose();

    [Fact]
    public async Task Dapper_queries_go_through_the_front_end()
    {
        User[] added = [new(0, "Ÿ"), new(0, "Ω")];
        Assert.Equal(2, _connection.Execute("INSERT INTO users (name) VALUES (@Name)", added));
        var found = await _connection.QueryAsync<User>(
            "SELECT id, name FROM users WHERE name IN @names ORDER BY id", new { names = "ДМИТРО ω".Split() });
        Assert.Equal([new(1, "Дмитро"), new(4, "Ω")], found);

        using var results = _connection.QueryMultiple("SELECT id FROM users WHERE city ILIKE 'MALMO'; SELECT 'x'");
        Assert.Equal((2, "x"), (results.ReadSingle<int>(), results.ReadSingle<string>()));
    }

    [Fact]
    public void Every_way_to_make_a_command_uses_the_front_end_or_refuses()
    {
        const string Sql = "SELECT count(*) FROM users WHERE coalesce(name, '') = 'åSA'";
        DbCommand[] commands =
        [
            _connection.CreateCommand(), ((SqliteConnection)_connection).CreateCommand(),
            ((DbConnection)_connection).CreateCommand(), DbProviderFactories.GetFactory(_connection)!.CreateCommand()!,
        ];
        Assert.All(commands, command =>
        {
            (command.CommandText, command.Connection) = (Sql, _connection);
            Assert.Equal(1L, command.ExecuteScalar());
        });

        using var plain = new SqliteCommand(Sql, _connection);
        var refusal = Assert.Throws<InvalidOperationException>(plain.ExecuteScalar);
        Assert.Contains("bypass", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => plain.ExecuteNonQuery());
        Assert.Throws<NotSupportedException>(() => ((SqliteCommand)commands[0]).ExecuteReader());
        Assert.Throws<ArgumentException>(() => commands[0].Connection = new SqliteConnection());
    }

    [Fact]
    public void A_batch_may_use_what_its_earlier_statements_made()
    {
        var first = _connection.Scalar("""
            CREATE COLLATION backwards (LOCALE = 'en', RULES = '&z < a');
            CREATE TABLE letters (letter TEXT);
            INSERT INTO letters VALUES ('a'), ('z');
            ALTER TABLE letters MODIFY COLUMN letter TEXT COLLATE backwards;
            SELECT min(letter) FROM letters;
            """);
        Assert.Equal("z", first);
    }

    [Fact]
    public void An_error_after_the_first_result_is_not_lost()
        => Assert.Throws<ConstraintViolationException>(
            () => _connection.Command("SELECT 1; INSERT INTO users (name) VALUES ('ÅSA')").ExecuteNonQuery());

    [Fact]
    public void Errors_are_typed_and_point_into_the_text()
    {
        var syntax = Assert.Throws<SqlSyntaxException>(() => _connection.Scalar("SELECT '😀ä' FROM WHERE"));
        Assert.Equal("WHERE", syntax.Sql![syntax.Span]);
        Assert.Throws<InvalidCollationException>(() => _connection.Scalar("SELECT 'a' < 'b' COLLATE NOCAES"));
        Assert.Throws<UnknownNameException>(() => _connection.Scalar("SELECT * FROM nobody"));
        Assert.Throws<UnknownNameException>(() => _connection.Command("SELECT nobody FROM users").Prepare());
        Assert.ThrowsAny<SqliteException>(() => _connection.Scalar("SELECT 1\0; DROP TABLE users"));

        var duplicate = Assert.ThrowsAny<SqliteException>(() => _connection.Scalar("UPDATE users SET name = 'x'"));
        Assert.Equal((19, 2067), (duplicate.SqliteErrorCode, duplicate.SqliteExtendedErrorCode));
    }

    [Fact]
    public void A_conflict_is_an_event_each_time_and_an_error_in_strict_mode()
    {
        const string Sql = "SELECT '😀' FROM users WHERE name = city";
        var reported = new List<Diagnostic>();
        _connection.DiagnosticReported += (_, found) => reported.Add(found.Diagnostic);
        _ = (_connection.Scalar(Sql), _connection.Scalar(Sql));
        Assert.Equal(["collation-conflict", "collation-conflict"], reported.Select(each => each.CodeName));
        Assert.Equal(["name", "city"], reported[0].Origins.Select(origin => Sql[origin.Span]));
        Assert.Equal(["NOCASE", "UNICODE"], reported[0].Origins.Select(origin => origin.Collation));

        using var strict = Databases.InMemory(Users, new CollatoOptions { Strict = true });
        var error = Assert.Throws<DiagnosticException>(() => strict.Scalar(Sql));
        Assert.Equal(DiagnosticCode.CollationConflict, Assert.Single(error.Diagnostics).Code);
        var fix = reported[0].Fix!;
        Assert.Null(strict.Scalar(Sql[..fix.Span.Start] + fix.Text + Sql[fix.Span.End..]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("CREATE INDEX b_word ON b (word); ANALYZE;")]
    [InlineData("CREATE INDEX b_word ON b USING HASH (word); ANALYZE;")]
    [InlineData("CREATE INDEX b_word ON b USING SORTKEY (word); ANALYZE;")]
    public void A_join_finds_equal_strings_of_different_length(string index)
    {
        var joined = _connection.Scalar($"""
            CREATE TABLE a (word TEXT COLLATE UNICODE);
            CREATE TABLE b (word TEXT COLLATE UNICODE, filler);
            WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 3999)
            INSERT INTO a SELECT 'café' || i FROM n;
            INSERT INTO b SELECT replace(word, 'é', 'e'), 1 FROM a;
            {index}
            SELECT count(*) FROM a JOIN b ON a.word = b.word WHERE b.filler = 1;
            """);
        Assert.Equal(3000L, joined);
    }

    [Fact]
    public void The_applications_functions_and_collations_work()
    {
        _connection.CreateFunction("twice", (string text) => text + text);
        _connection.CreateAggregate("longest", "", (string a, string b) => a.Length > b.Length ? a : b);
        _connection.CreateCollation("BY_LENGTH", (a, b) => a.Length.CompareTo(b.Length));
        Assert.Equal("ÅsaÅsa", _connection.Scalar("SELECT twice(name) FROM users ORDER BY name COLLATE BY_LENGTH"));
        Assert.Equal("Дмитро", _connection.Scalar("SELECT longest(name) FROM users"));
        Assert.Throws<ArgumentException>(() => _connection.CreateCollation("nocase", string.CompareOrdinal));
    }

    [Fact]
    public void A_function_may_run_its_own_statement_again_but_not_close_the_connection()
    {
        const string Sql = "SELECT factorial(@n)";
        long Factorial(long n) => n == 0 ? 1 : n * _connection.ExecuteScalar<long>(Sql, new { n = n - 1 });
        _connection.CreateFunction<long, long>("factorial", Factorial);
        _connection.CreateFunction("leave", () =>
        {
            _connection.Close();
            return 0;
        });
        Assert.Equal(120, _connection.ExecuteScalar<long>(Sql, new { n = 5 }));
        Assert.ThrowsAny<SqliteException>(() => _connection.Scalar("SELECT leave()"));
        Assert.Equal(ConnectionState.Open, _connection.State);
    }

    [Fact]
    public void A_reader_outlasts_the_eviction_of_its_statement()
    {
        using var reader = _connection.Command("SELECT id FROM users ORDER BY id").ExecuteReader();
        Assert.All(Enumerable.Range(0, 300), i => Assert.Equal((long)i, _connection.Scalar($"SELECT {i}")));
        Assert.Equal([1L, 2L], reader.Cast<IDataRecord>().Select(row => row.GetInt64(0)));
    }

    [Fact]
    public void Transactions_and_savepoints_commit_and_roll_back()
    {
        using (var transaction = _connection.BeginTransaction())
        {
            _connection.Execute("DELETE FROM users WHERE id = 1");
            transaction.Save("half");
            _connection.Execute("DELETE FROM users");
            transaction.Rollback("half");
            Assert.Throws<InvalidOperationException>(new CollatoCommand("SELECT 1", _connection).ExecuteScalar);
            transaction.Commit();
        }

        using (_connection.BeginTransaction())
        {
            _connection.Execute("DELETE FROM users");
        }

        Assert.Equal(1L, _connection.Scalar("SELECT count(*) FROM users"));
    }

    [Fact]
    public void Nothing_is_written_in_a_transaction_that_SQLite_rolled_back()
    {
        using (_connection.BeginTransaction())
        {
            Assert.Throws<ConstraintViolationException>(
                () => _connection.Execute("UPDATE OR ROLLBACK users SET id = 1"));
            Assert.Throws<InvalidOperationException>(() => _connection.Execute("DELETE FROM users"));
        }

        Assert.Equal(2L, _connection.Scalar("SELECT count(*) FROM users"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Cancellation_interrupts_a_reader_after_its_first_row(bool nextResult)
    {
        const string Endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n";
        using var command = new CollatoCommand($"{Endless} WHERE i = 1; {Endless} WHERE i = 0", _connection);
        using var reader = command.ExecuteReader();
        using var soon = new CancellationTokenSource();
        Assert.True(await reader.ReadAsync(soon.Token));
        soon.CancelAfter(50);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => nextResult ? reader.NextResultAsync(soon.Token) : reader.ReadAsync(soon.Token));
        Assert.Equal(7, _connection.ExecuteScalar<int>("SELECT 7"));
    }

    [Fact]
    public async Task Cancellation_interrupts_a_query_and_leaves_the_connection_usable()
    {
        using var cancellation = new CancellationTokenSource(50);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => _connection.Command(Endless).ExecuteScalarAsync(cancellation.Token));

        var command = _connection.Command(Endless);
        using (new Timer(_ => command.Cancel(), null, 20, 20))
        {
            Assert.Equal(CollatoStatus.ErrorInterrupted, Assert.Throws<CollatoException>(command.ExecuteScalar).Status);
        }

        Assert.Equal(2L, _connection.Scalar("SELECT count(*) FROM users"));
    }

    private sealed record User(long Id, string Name);
}
