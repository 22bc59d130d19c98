using Collato.Interop;

namespace Collato;

/// <summary>A native statement and its current row. Whoever uses it holds the connection's gate.</summary>
internal sealed class Statement : IDisposable
{
    private NativeValue[] _row = [];

    /// <summary>Prepares the first statement of some SQL.</summary>
    public Statement(Session session, ReadOnlySpan<byte> sql)
    {
        Native.ConnectionPrepare(session.Connection, sql, out var handle, out var consumed);
        Session.Own(handle);
        Handle = handle;
        Length = (int)consumed;
        IsLast = Length == sql.Length;
        Kind = Native.StatementGetKind(handle);
        Parameters = new ParameterBinder(handle);
    }

    public StatementHandle Handle { get; }

    /// <summary>The bytes of SQL that it took.</summary>
    public int Length { get; }

    public bool IsLast { get; }

    public NativeStatementKind Kind { get; }

    public bool ChangesRows
        => Kind is NativeStatementKind.Insert or NativeStatementKind.Update or NativeStatementKind.Delete;

    public ParameterBinder Parameters { get; }

    public int ColumnCount => _row.Length;

    public bool IsOnRow { get; private set; }

    /// <summary>Whether a step is under way, as it is while it calls one of the application's functions.</summary>
    public bool IsRunning { get; private set; }

    public (string, int)? CacheKey { get; set; }

    public long LastUse { get; set; }

    /// <summary>A value of the current row, whose bytes last until the next step.</summary>
    public NativeValue this[int column] => IsOnRow ? _row[column] : default;

    /// <summary>Runs to the first row, which settles the number of columns.</summary>
    public bool Start() => Step(first: true);

    public bool Next() => IsOnRow && Step(first: false);

    /// <summary>Leaves the rows that remain, and lets go of the bound values.</summary>
    public void Finish()
    {
        if (IsOnRow)
        {
            IsOnRow = false;
            Native.StatementReset(Handle);
        }

        Parameters.Clear();
    }

    public void Dispose()
    {
        IsOnRow = false;
        Handle.Dispose();
    }

    private bool Step(bool first)
    {
        int hasRow;
        (IsOnRow, IsRunning) = (false, true);
        try
        {
            Native.StatementStep(Handle, out hasRow);
        }
        finally
        {
            IsRunning = false;
        }

        if (first && (int)Native.StatementColumnCount(Handle) is var count && count != _row.Length)
        {
            _row = new NativeValue[count];
        }

        if (hasRow != 0)
        {
            Native.StatementRow(Handle, _row);
            IsOnRow = true;
        }

        return IsOnRow;
    }
}
