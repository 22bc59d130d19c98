using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Collato.Interop;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Collato;

/// <summary>
/// Collato's side of one SQLite handle: the adopted connection, with its catalog, and the prepared statements. It
/// stays with the handle in the pool, and ends when the handle closes. One connection has it at a time.
/// </summary>
internal sealed class Session : IDisposable
{
    private static readonly ConditionalWeakTable<sqlite3, Session> _sessions = [];

    // SQLite keeps a closed handle's memory until its last statement goes, so this one goes last.
    private readonly sqlite3_stmt _anchor;
    private readonly sqlite3 _database;
    private CollatoOptions? _options;

    private Session(sqlite3 database)
    {
        _database = database;

        // The overload for a string miscounts the tail, and may throw, when a locked schema leaves SQLite's unset.
        var outcome = raw.sqlite3_prepare_v2(database, utf8z.FromString("SELECT 1"), out _anchor);
        SqliteException.ThrowExceptionForRC(outcome, database);
        Own(_anchor);
        Statements = new StatementCache(this);
        SqliteHost.DisposeOnClose(database, this);
    }

    public ConnectionHandle Connection { get; private set; } = new();

    public StatementCache Statements { get; }

    public bool InTransaction => Native.ConnectionInTransaction(Connection) != 0;

    /// <summary>The session of a handle that was just opened or taken from the pool.</summary>
    public static Session Attach(sqlite3 database, CollatoOptions options)
    {
        var session = _sessions.GetValue(database, static database => new Session(database));
        session.Statements.DiscardRented();
        if (options != session._options)
        {
            session.Adopt(options);
        }

        return session;
    }

    /// <summary>
    /// Takes a handle's release away from the finalizer, which would run on another thread and in no set order.
    /// </summary>
    [SuppressMessage("Usage", "CA1816", Justification = "The session releases the handle in the finalizer's stead.")]
    public static void Own(SafeHandle handle) => GC.SuppressFinalize(handle);

    /// <summary>Stops what is running. It needs no lock, since the handle's count keeps the connection open.</summary>
    public void Interrupt()
    {
        try
        {
            Native.ConnectionInterrupt(Connection);
        }
        catch (ObjectDisposedException)
        {
            // Then nothing is running.
        }
    }

    public void Dispose()
    {
        Statements.Clear();
        Connection.Dispose();
        _anchor.Dispose();
    }

    private unsafe void Adopt(CollatoOptions options)
    {
        _options = null;
        Statements.Clear();
        Native.ConnectionAdopt((void*)_database.DangerousGetHandle(), options.ToNative(), out var adopted);
        Own(adopted);
        (var previous, Connection) = (Connection, adopted);
        previous.Dispose();
        foreach (var (code, severity) in options.Severities)
        {
            Native.ConnectionSetSeverity(Connection, code, severity);
        }

        _options = options;
    }
}
