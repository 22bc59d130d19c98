using System.Collections;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Collato.Interop;

namespace Collato;

/// <summary>
/// The rows of a command's statements. It runs them one by one, so each may use what the one before it made, and it
/// converts values as Microsoft.Data.Sqlite does.
/// </summary>
[SuppressMessage("Design", "CA1010", Justification = "DbDataReader decides what it enumerates.")]
public sealed partial class CollatoDataReader : DbDataReader
{
    private readonly CollatoCommand _command;
    private readonly CollatoConnection _connection;
    private readonly Session _session;
    private readonly bool _closesConnection;
    private CommandText _text;
    private Statement? _statement;
    private Func<bool>? _read;
    private bool _hasRows;
    private bool _isBeforeFirstRow;
    private bool _isClosed;
    private int _recordsAffected = -1;

    internal CollatoDataReader(CollatoCommand command, CollatoConnection connection, CommandBehavior behavior)
    {
        (_command, _connection, _session) = (command, connection, connection.Session);
        _closesConnection = (behavior & CommandBehavior.CloseConnection) != 0;
        _text = new CommandText(command.CommandText);
    }

    /// <inheritdoc/>
    public override int Depth => 0;

    /// <inheritdoc/>
    public override int FieldCount => _isClosed ? throw Closed() : _statement?.ColumnCount ?? 0;

    /// <inheritdoc/>
    public override bool HasRows => _hasRows;

    /// <inheritdoc/>
    public override bool IsClosed => _isClosed;

    /// <summary>The rows changed by the statements that have ended, or -1 if all of them were queries.</summary>
    public override int RecordsAffected => _recordsAffected;

    internal bool IsRunning => _statement is { IsRunning: true };

    /// <inheritdoc/>
    public override bool Read()
    {
        lock (_connection.Gate)
        {
            RequireIdle();
            if (_isBeforeFirstRow || _statement is not { IsOnRow: true })
            {
                _isBeforeFirstRow = false;
                return _statement is { IsOnRow: true };
            }

            try
            {
                using var work = _command.BeginWork(_session);
                _command.ThrowIfCancelled();
                if (!_statement.Next())
                {
                    CountChanges(_statement);
                }

                return _statement.IsOnRow;
            }
            catch
            {
                _text = new CommandText("");
                throw;
            }
        }
    }

    /// <summary>Runs statements up to the next one that has columns. The first error ends the command.</summary>
    public override bool NextResult()
    {
        lock (_connection.Gate)
        {
            RequireIdle();
            try
            {
                using var work = _command.BeginWork(_session);
                FinishStatement();
                while (_statement is null && !_text.IsAtEnd)
                {
                    StartStatement();
                }

                return _statement is not null;
            }
            catch
            {
                Abandon();
                throw;
            }
        }
    }

    /// <summary>Runs on the calling thread. Cancellation interrupts the search for the next row.</summary>
    public override Task<bool> ReadAsync(CancellationToken cancellationToken) => cancellationToken.CanBeCanceled
        ? _command.RunCancellably(_read ??= Read, cancellationToken)
        : base.ReadAsync(cancellationToken);

    /// <summary>Runs on the calling thread. Cancellation interrupts it.</summary>
    public override Task<bool> NextResultAsync(CancellationToken cancellationToken)
        => _command.RunCancellably(NextResult, cancellationToken);

    /// <summary>Runs the statements that remain, without their rows, and throws if one fails.</summary>
    public override void Close()
    {
        lock (_connection.Gate)
        {
            if (_isClosed)
            {
                return;
            }

            RequireIdle();
            try
            {
                while (NextResult())
                {
                }
            }
            finally
            {
                Abandon();
                if (_closesConnection)
                {
                    _connection.Close();
                }
            }
        }
    }

    /// <inheritdoc/>
    public override IEnumerator GetEnumerator() => new DbEnumerator(this, closeReader: false);

    private static InvalidOperationException Closed() => new("The reader is closed.");

    private void RequireIdle()
    {
        if (_isClosed)
        {
            throw Closed();
        }

        if (IsRunning)
        {
            throw new InvalidOperationException("A function can't move or close the reader whose query calls it.");
        }
    }

    private void StartStatement()
    {
        var statement = StartWhenUnlocked();
        (_hasRows, _isBeforeFirstRow, _columns) = (statement.IsOnRow, true, null);
        if (!statement.IsOnRow)
        {
            CountChanges(statement);
        }

        var diagnostics = _connection.WantsDiagnostics
            ? Diagnostic.ReadAll(Native.StatementDiagnostics(statement.Handle))
            : [];
        if (statement.ColumnCount == 0)
        {
            // PRAGMA incremental_vacuum has a row without columns for each page.
            while (statement.Next())
            {
                _command.ThrowIfCancelled();
            }

            FinishStatement();
        }

        foreach (var diagnostic in diagnostics)
        {
            _connection.Report(diagnostic, _command);
        }
    }

    private Statement StartWhenUnlocked()
    {
        for (var wait = new LockWait(_command.CommandTimeout); ; wait.Pause())
        {
            try
            {
                _statement ??= _session.Statements.Rent(ref _text);
                _statement.Parameters.Bind(_command.Parameters);
                if (_statement.ChangesRows || _statement.Kind == NativeStatementKind.Schema)
                {
                    _connection.RequireLiveTransaction();
                }

                _command.ThrowIfCancelled();
                _statement.Start();
                return _statement;
            }
            catch (CollatoException error) when (wait.IsWorthWaiting(error))
            {
                _command.ThrowIfCancelled();
            }
            catch (DiagnosticException error)
            {
                foreach (var diagnostic in error.Diagnostics)
                {
                    _connection.Report(diagnostic, _command);
                }

                throw;
            }
        }
    }

    private void FinishStatement()
    {
        if (_statement is not { } statement)
        {
            return;
        }

        var wasLeftEarly = statement.IsOnRow;
        statement.Finish();
        if (wasLeftEarly)
        {
            CountChanges(statement);
        }

        (_statement, _hasRows) = (null, false);
        _session.Statements.Return(statement);
    }

    private void CountChanges(Statement ended)
    {
        if (ended.ChangesRows || (ended.ColumnCount == 0 && ended.Kind != NativeStatementKind.Empty))
        {
            var changes = ended.ChangesRows ? Native.ConnectionChanges(_session.Connection) : 0;
            _recordsAffected = int.CreateSaturating(Math.Max(_recordsAffected, 0) + changes);
        }
    }

    /// <summary>Closes the reader without running what remains.</summary>
    internal void Abandon()
    {
        if (_statement is { } statement)
        {
            _session.Statements.Discard(statement);
        }

        (_statement, _text, _hasRows, _isClosed) = (null, new CommandText(""), false, true);
        _connection.OpenReaders.Remove(this);
    }
}
