using System.Data;
using System.Runtime.CompilerServices;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Collato.Tests;

public sealed class ConnectionLifetimeTests : IDisposable
{
    private const string Words = "CREATE TABLE words (word TEXT); INSERT INTO words VALUES ('Ä'), ('b'), ('c');";
    private const string Query = "SELECT count(*) FROM words WHERE coalesce(word, '') = 'ä'";

    private readonly TemporaryFile _file = new();

    public ConnectionLifetimeTests() => _file.Open(Words).Dispose();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void A_pooled_handle_keeps_its_session_until_the_pool_closes_the_file()
    {
        using var connection = _file.Open(Query);
        var session = connection.Session;
        connection.Close();
        connection.Open();
        Assert.Same(session, connection.Session);
        connection.Close();
        Assert.Equal(1, _file.OpenCount);
        _file.ClearPool();
        Assert.Equal(0, _file.OpenCount);
    }

    [Fact]
    public void A_kept_statement_follows_a_collation_that_another_connection_changed()
    {
        using var reader = _file.Open();
        Assert.Equal(0L, reader.Scalar(Query));
        _file.Open("ALTER TABLE words MODIFY COLUMN word TEXT COLLATE NOCASE").Dispose();
        Assert.Equal(1L, reader.Scalar(Query));
    }

    [Fact]
    public void Options_do_not_pass_to_the_next_user_of_a_pooled_handle()
    {
        const string Conflict = "SELECT count(*) FROM words, (SELECT 'b' COLLATE NOCASE AS x) WHERE word = x";
        const string Like = "SELECT count(*) FROM words WHERE word LIKE 'B'";
        var options = new CollatoOptions { SqliteLike = true }
            .WithSeverity(DiagnosticCode.CollationConflict, DiagnosticSeverity.Error);
        using (var first = _file.Open(options: options))
        {
            Assert.Equal(1L, first.Scalar(Like));
            Assert.Throws<DiagnosticException>(() => first.Scalar(Conflict));
        }

        using var second = _file.Open();
        Assert.Equal(0L, second.Scalar(Like));
        Assert.NotNull(second.Scalar(Conflict));
    }

    [Fact]
    public void Functions_that_are_registered_at_each_open_reach_kept_statements()
    {
        foreach (var answer in new long[] { 1, 2, 3 })
        {
            using var connection = new CollatoConnection($"{_file.ConnectionString};Foreign Keys=True");
            connection.CreateFunction("answer", () => answer, isDeterministic: true);
            connection.Open();
            Assert.Equal(answer, connection.Scalar("SELECT answer() FROM words"));
            Assert.Equal(1L, connection.Scalar("PRAGMA foreign_keys"));
        }
    }

    [Fact]
    public void Closing_ends_its_readers_and_their_locks()
    {
        var connection = _file.Open();
        var reader = connection.Command("SELECT word FROM words").ExecuteReader();
        Assert.True(reader.Read());
        connection.Dispose();
        Assert.Throws<InvalidOperationException>(() => reader.GetString(0));
        Assert.Throws<InvalidOperationException>(() => connection.Scalar(Query));
        Assert.Throws<InvalidOperationException>(connection.GetCatalog);

        using var writer = Databases.Opened(new SqliteConnection($"{_file.ConnectionString};Pooling=False"));
        Assert.Equal(3, writer.Execute("DELETE FROM words", commandTimeout: 1));
    }

    [Fact]
    public void A_reader_can_close_its_connection()
    {
        var connection = _file.Open();
        connection.Command(Query).ExecuteReader(CommandBehavior.CloseConnection).Dispose();
        Assert.Equal(ConnectionState.Closed, connection.State);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_finalizer_closes_a_connection_that_was_left_in_the_middle_of_a_query(bool pooling)
    {
        for (var i = 0; i < 20; i++)
        {
            Leak($"{_file.ConnectionString};Pooling={pooling}");
        }

        GC.Collect();
        GC.WaitForPendingFinalizers();
        SqliteConnection.ClearPool(new SqliteConnection($"{_file.ConnectionString};Pooling={pooling}"));
        _file.ClearPool();
        Assert.Equal(0, _file.OpenCount);
    }

    [Fact]
    public async Task A_command_waits_for_a_lock_until_its_timeout()
    {
        using var holder = _file.Open();
        using var waiter = _file.Open();
        using var transaction = holder.BeginTransaction();
        var busy = Assert.Throws<CollatoException>(() => waiter.Execute("DELETE FROM words", commandTimeout: 1));
        Assert.True(busy is { SqliteErrorCode: 5, IsTransient: true });

        var release = Task.Delay(100).ContinueWith(_ => transaction.Commit(), TaskScheduler.Default);
        Assert.Equal(3, waiter.Execute("DELETE FROM words"));
        await release;
    }

    [Theory]
    [InlineData("Private")]
    [InlineData("Shared")]
    public async Task A_new_connection_opens_under_anothers_lock_and_its_first_command_waits(string cache)
    {
        var connectionString = $"{_file.ConnectionString};Cache={cache};Pooling=False";
        using var holder = Databases.Opened(new CollatoConnection(connectionString));
        holder.Execute("BEGIN EXCLUSIVE; ALTER TABLE words MODIFY COLUMN word TEXT COLLATE NOCASE");
        using var waiter = new CollatoConnection(connectionString);
        waiter.Open();
        var release = Task.Delay(100).ContinueWith(_ => holder.Execute("COMMIT"), TaskScheduler.Default);
        Assert.Equal(1L, waiter.Scalar(Query));
        await release;
    }

    [Fact]
    public void A_backup_and_a_blob_work_as_on_the_base_class()
    {
        using var source = _file.Open("ALTER TABLE words MODIFY COLUMN word TEXT COLLATE NOCASE");
        using var copy = Databases.InMemory(Words);
        Assert.Equal(0L, copy.Scalar(Query));
        source.BackupDatabase(copy);
        Assert.Equal(1L, copy.Scalar(Query));
        using var blob = new SqliteBlob(copy, "words", "word", rowid: 2, readOnly: true);
        Assert.Equal('b', blob.ReadByte());
    }

    [Fact]
    public void Threads_with_their_own_pooled_connections_all_get_their_rows()
    {
        _file.Open("PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; DELETE FROM words").Dispose();
        Parallel.For(0, 60, new ParallelOptions { MaxDegreeOfParallelism = 6 }, i =>
        {
            using var connection = _file.Open();
            connection.Execute("INSERT INTO words VALUES ('ä' || @i)", new { i });
            Assert.Equal($"ä{i}", connection.Scalar($"SELECT word FROM words WHERE word ILIKE 'Ä{i}'"));
        });
    }

    [Fact]
    public void Threads_that_share_a_connection_while_it_closes_get_rows_or_an_exception()
    {
        using var connection = new CollatoConnection($"{_file.ConnectionString};Pooling=False");
        var rows = 0;
        Parallel.For(0, 3000, i =>
        {
            try
            {
                connection.Open();
                Assert.Equal("Ä", connection.Scalar("SELECT word FROM words"));
                Interlocked.Increment(ref rows);
                if (i % 20 == 0)
                {
                    connection.Close();
                }
            }
            catch (InvalidOperationException)
            {
                // Another thread closed it.
            }
        });
        Assert.InRange(rows, 1, 3000);
    }

    [Fact]
    public void A_file_that_is_no_database_is_an_error()
    {
        _file.ClearPool();
        File.WriteAllText(_file.Path, new string('x', 4096));
        Assert.Equal(26, Assert.ThrowsAny<SqliteException>(() => _file.Open(Query)).SqliteErrorCode);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Leak(string connectionString)
        => Assert.True(Databases.Opened(new CollatoConnection(connectionString))
            .Command("SELECT word FROM words").ExecuteReader().Read());
}
