using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Collato.Interop;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>SQL that goes through Collato's front end. Its parameters are <see cref="SqliteParameter"/>s.</summary>
public sealed class CollatoCommand : CollatoCommandBase
{
    private CollatoConnection? _connection;
    private CollatoDataReader? _reader;
    private int? _timeout;
    private volatile Session? _workingOn;
    private volatile bool _isCancelled;
    private CancellationToken _cancellation;

    /// <summary>Makes a command without text or a connection.</summary>
    public CollatoCommand()
    {
    }

    /// <summary>Makes a command.</summary>
    public CollatoCommand(
        string? commandText, CollatoConnection? connection = null, SqliteTransaction? transaction = null)
        => (CommandText, _connection, Transaction) = (commandText, connection, transaction);

    /// <summary>Any number of statements.</summary>
    [AllowNull]
    public override string CommandText
    {
        get => base.CommandText;
        set
        {
            RequireNoReader();
            base.CommandText = value;
        }
    }

    /// <summary>The connection, which must be a <see cref="CollatoConnection"/>.</summary>
    public override SqliteConnection? Connection
    {
        get => _connection;
        set
        {
            RequireNoReader();
            _connection = value is null or CollatoConnection
                ? (CollatoConnection?)value
                : throw new ArgumentException("A CollatoCommand needs a CollatoConnection.", nameof(value));
        }
    }

    /// <summary>The seconds that a statement waits for another connection's lock; 0 is for ever.</summary>
    public override int CommandTimeout
    {
        get => _timeout ?? _connection?.DefaultTimeout ?? base.CommandTimeout;
        set => _timeout = value;
    }

    /// <summary>Runs statements up to the first one that has columns.</summary>
    public new CollatoDataReader ExecuteReader() => ExecuteReader(CommandBehavior.Default);

    /// <inheritdoc cref="ExecuteReader()"/>
    public new CollatoDataReader ExecuteReader(CommandBehavior behavior)
    {
        var connection = RequireConnection();
        lock (connection.Gate)
        {
            RequireNoReader();
            if (Transaction != connection.CurrentTransaction)
            {
                throw new InvalidOperationException(Transaction is null
                    ? "The connection has a transaction, so the command's Transaction must be set to it."
                    : "The command's Transaction has ended, or belongs to another connection.");
            }

            var reader = _reader = new CollatoDataReader(this, connection, behavior);
            connection.OpenReaders.Add(reader);
            reader.NextResult();
            return reader;
        }
    }

    /// <inheritdoc cref="ExecuteReaderAsync(CommandBehavior, CancellationToken)"/>
    public new Task<CollatoDataReader> ExecuteReaderAsync() => ExecuteReaderAsync(CancellationToken.None);

    /// <inheritdoc cref="ExecuteReaderAsync(CommandBehavior, CancellationToken)"/>
    public new Task<CollatoDataReader> ExecuteReaderAsync(CancellationToken cancellationToken)
        => ExecuteReaderAsync(CommandBehavior.Default, cancellationToken);

    /// <inheritdoc cref="ExecuteReaderAsync(CommandBehavior, CancellationToken)"/>
    public new Task<CollatoDataReader> ExecuteReaderAsync(CommandBehavior behavior)
        => ExecuteReaderAsync(behavior, CancellationToken.None);

    /// <summary>Runs on the calling thread, as SQLite does. Cancellation interrupts it.</summary>
    public new Task<CollatoDataReader> ExecuteReaderAsync(CommandBehavior behavior, CancellationToken cancellationToken)
        => RunCancellably(() => ExecuteReader(behavior), cancellationToken);

    /// <summary>Runs every statement, and returns the rows changed, or -1 if all were queries.</summary>
    public override int ExecuteNonQuery()
    {
        var reader = ExecuteReader();
        reader.Close();
        return reader.RecordsAffected;
    }

    /// <inheritdoc/>
    public override Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken)
        => RunCancellably(ExecuteNonQuery, cancellationToken);

    /// <summary>Runs every statement, and returns the first result's first value, or null without a row.</summary>
    public override object? ExecuteScalar()
    {
        using var reader = ExecuteReader();
        return reader.Read() ? reader.GetValue(0) : null;
    }

    /// <inheritdoc/>
    public override Task<object?> ExecuteScalarAsync(CancellationToken cancellationToken)
        => RunCancellably(ExecuteScalar, cancellationToken);

    /// <summary>Reads every statement now, and throws if one is wrong. Recent ones stay prepared anyway.</summary>
    public override void Prepare()
    {
        var connection = RequireConnection();
        lock (connection.Gate)
        {
            var statements = connection.Session.Statements;
            for (var text = new CommandText(CommandText); !text.IsAtEnd;)
            {
                statements.Return(statements.Rent(ref text));
            }
        }
    }

    /// <summary>Interrupts the command if it is running or waiting right now. Any thread may call this.</summary>
    public override void Cancel()
    {
        if (_workingOn is { } session)
        {
            _isCancelled = true;
            session.Interrupt();
        }
    }

    /// <summary>Until the result is disposed of, <see cref="Cancel"/> has something to interrupt.</summary>
    internal Work BeginWork(Session session)
    {
        _isCancelled = false;
        _workingOn = session;
        return new Work(this);
    }

    /// <summary>SQLite forgets an interruption that comes between two statements.</summary>
    internal void ThrowIfCancelled()
    {
        if (_isCancelled || _cancellation.IsCancellationRequested)
        {
            throw new Failure(CollatoStatus.ErrorInterrupted, "interrupted", null, null, default, 0, []).ToException();
        }
    }

    internal Task<T> RunCancellably<T>(Func<T> run, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            _cancellation = cancellation;
            using var registration = cancellation.UnsafeRegister(static state => ((DbCommand)state!).Cancel(), this);
            return Task.FromResult(run());
        }
        catch (Exception error) when (cancellation.IsCancellationRequested
            && error is OperationCanceledException or CollatoException { Status: CollatoStatus.ErrorInterrupted })
        {
            return Task.FromCanceled<T>(cancellation);
        }
        catch (Exception error)
        {
            return Task.FromException<T>(error);
        }
        finally
        {
            _cancellation = default;
        }
    }

    /// <inheritdoc/>
    protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) => ExecuteReader(behavior);

    /// <inheritdoc/>
    protected override Task<DbDataReader> ExecuteDbDataReaderAsync(
        CommandBehavior behavior, CancellationToken cancellationToken)
        => RunCancellably(() => ExecuteDbDataReader(behavior), cancellationToken);

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _reader?.Close();
        }

        base.Dispose(disposing);
    }

    private CollatoConnection RequireConnection()
        => _connection ?? throw new InvalidOperationException("The command has no connection.");

    private void RequireNoReader()
    {
        if (_reader is { IsClosed: false })
        {
            throw new InvalidOperationException("The command's reader is still open. Close it first.");
        }
    }

    internal readonly struct Work(CollatoCommand command) : IDisposable
    {
        public void Dispose() => command._workingOn = null;
    }
}
