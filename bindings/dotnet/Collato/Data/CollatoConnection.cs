using System.Collections.Concurrent;
using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>
/// A connection whose SQL goes through Collato's front end. Connection strings, pooling, transactions, functions,
/// blobs and backups are Microsoft.Data.Sqlite's own. Threads that share one take turns.
/// </summary>
public sealed partial class CollatoConnection : SqliteConnection
{
    private static readonly ConcurrentDictionary<string, bool> _isCollatosName = [];

    private Session? _session;
    private SqliteTransaction? _transaction;
    private bool _baseMayReadTransaction;

    /// <summary>Makes a connection without a connection string.</summary>
    public CollatoConnection()
        : this(null)
    {
    }

    /// <summary>Makes a connection.</summary>
    /// <param name="connectionString">As for Microsoft.Data.Sqlite, such as "Data Source=app.db".</param>
    public CollatoConnection(string? connectionString)
        : this(connectionString, CollatoOptions.Default)
    {
    }

    /// <summary>Makes a connection with options.</summary>
    public CollatoConnection(string? connectionString, CollatoOptions options)
        : base(connectionString)
        => (Options, Gate) = (options, new StrongBox<CollatoConnection>(this));

    /// <summary>
    /// Raised for each diagnostic of a statement, each time that it has begun to run or a diagnostic has stopped it.
    /// </summary>
    public event EventHandler<DiagnosticEventArgs>? DiagnosticReported;

    /// <summary>How it reads SQL. They can be set only while it is closed.</summary>
    public CollatoOptions Options
    {
        get;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            field = State == ConnectionState.Closed
                ? value
                : throw new InvalidOperationException("Options can be set only while the connection is closed.");
        }
    }

    /// <summary>
    /// Whoever uses the connection, its session or its readers locks this. It refers to the connection, so no
    /// finalizer frees a row while it is being copied.
    /// </summary>
    internal object Gate { get; }

    /// <summary>It is attached on first use, so that Open never waits for a lock.</summary>
    internal Session Session => Handle switch
    {
        null => throw new InvalidOperationException("The connection is closed. Call Open first."),
        _ when _isInTool => throw CalledBack(),
        var database => _session ??= AttachWhenUnlocked(database),
    };

    internal List<CollatoDataReader> OpenReaders { get; } = [];

    internal SqliteTransaction? CurrentTransaction => _transaction;

    internal bool WantsDiagnostics => DiagnosticReported is not null;

    /// <inheritdoc/>
    protected override DbProviderFactory DbProviderFactory => CollatoFactory.Instance;

    /// <summary>
    /// A plain SqliteCommand asks for this before it runs, which is the only moment at which it can be stopped from
    /// giving SQLite text that the front end has not read.
    /// </summary>
    protected override SqliteTransaction? Transaction
    {
        get => _baseMayReadTransaction ? _transaction : throw new InvalidOperationException(
            "A SqliteCommand would bypass Collato and may return other rows. On a CollatoConnection, use "
            + "CreateCommand() or new CollatoCommand(...).");
        set => _transaction = value;
    }

    /// <inheritdoc/>
    /// <exception cref="DllNotFoundException">Collato's native library is missing.</exception>
    public override void Open()
    {
        SqliteHost.EnsureLoaded();
        lock (Gate)
        {
            if (State != ConnectionState.Open)
            {
                _session = null;
                base.Open();
            }
        }
    }

    /// <summary>Closes its readers, rolls its transaction back, and returns it to the pool.</summary>
    public override void Close()
    {
        lock (Gate)
        {
            if (_isInTool || OpenReaders.Exists(reader => reader.IsRunning))
            {
                throw CalledBack();
            }

            try
            {
                while (OpenReaders.Count > 0)
                {
                    OpenReaders[^1].Close();
                }
            }
            finally
            {
                CloseBase();
            }
        }
    }

    /// <inheritdoc/>
    public override CollatoCommand CreateCommand() => new(null, this, _transaction);

    /// <inheritdoc/>
    public override SqliteTransaction BeginTransaction(IsolationLevel isolationLevel, bool deferred)
    {
        lock (Gate)
        {
            _baseMayReadTransaction = true;
            try
            {
                return base.BeginTransaction(isolationLevel, deferred);
            }
            finally
            {
                _baseMayReadTransaction = false;
            }
        }
    }

    /// <summary>Defines or removes an application's collation. The name must not be one of Collato's.</summary>
    public override void CreateCollation<T>(string name, T state, Func<T, string, string, int>? comparison)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_isCollatosName.GetOrAdd(name, IsCollatosName))
        {
            throw new ArgumentException(
                $"Collato's own collation '{name}' can't be replaced. Choose another name.", nameof(name));
        }

        base.CreateCollation(name, state, comparison);
    }

    internal void Report(Diagnostic diagnostic, CollatoCommand command)
        => DiagnosticReported?.Invoke(this, new DiagnosticEventArgs(diagnostic, command));

    /// <summary>After an error that made SQLite roll back, a change would otherwise commit itself.</summary>
    internal void RequireLiveTransaction()
    {
        if (_transaction is not null && !Session.InTransaction)
        {
            throw new InvalidOperationException("SQLite has ended the transaction. Dispose of it, and begin another.");
        }
    }

    private static InvalidOperationException CalledBack()
        => new("A callback can't do this while the connection is waiting for it to return.");

    private static bool IsCollatosName(string name)
    {
        try
        {
            return Collation.FromName(name) is not null;
        }
        catch (InvalidCollationException)
        {
            return false;
        }
    }

    private Session AttachWhenUnlocked(SQLitePCL.sqlite3 database)
    {
        for (var wait = new LockWait(DefaultTimeout); ; wait.Pause())
        {
            try
            {
                return Session.Attach(database, Options);
            }
            catch (SqliteException error) when (wait.IsWorthWaiting(error))
            {
                // With a shared cache, no statement can be prepared while another connection changes the schema.
            }
        }
    }

    private void CloseBase()
    {
        // If a reader is left, then one failed to close: the others' statements must not reach the pool running.
        while (OpenReaders.Count > 0)
        {
            OpenReaders[^1].Abandon();
        }

        _baseMayReadTransaction = true;
        try
        {
            base.Close();
        }
        finally
        {
            _baseMayReadTransaction = false;
        }
    }
}
