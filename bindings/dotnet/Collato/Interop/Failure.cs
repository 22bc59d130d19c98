using static SQLitePCL.raw;

namespace Collato.Interop;

/// <summary>A native error as managed data, and the exception that it becomes.</summary>
internal sealed record Failure(
    CollatoStatus Status,
    string Message,
    string? Hint,
    string? Sql,
    Range Span,
    int SqliteCode,
    IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>Has the form of Microsoft.Data.Sqlite's messages where the error is SQLite's.</summary>
    public string FullMessage
    {
        get
        {
            var message = SqliteCode == 0 ? Message : $"SQLite Error {SqliteCode & 0xFF}: '{Message}'.";
            return Hint is null ? message : $"{message}{Environment.NewLine}Hint: {Hint}";
        }
    }

    /// <summary>SQLite's own code, or the one that SQLite gives such an error.</summary>
    public int NearestSqliteCode => SqliteCode != 0 ? SqliteCode : Status switch
    {
        CollatoStatus.ErrorConstraint => SQLITE_CONSTRAINT,
        CollatoStatus.ErrorBusy => SQLITE_BUSY,
        CollatoStatus.ErrorInterrupted => SQLITE_INTERRUPT,
        CollatoStatus.ErrorLimit => SQLITE_TOOBIG,
        CollatoStatus.ErrorIo => SQLITE_IOERR,
        CollatoStatus.ErrorFormat => SQLITE_NOTADB,
        _ => SQLITE_ERROR,
    };

    /// <summary>Releases the error that a call gave, and returns what to throw.</summary>
    public static Exception Take(CollatoStatus status, nint error)
    {
        if (status == CollatoStatus.ErrorMemory)
        {
            Imports.collato_error_free(error);
            return new InsufficientMemoryException("Collato's native library ran out of memory.");
        }

        using var handle = new ErrorHandle(error, owned: true);
        var failure = Read(handle);
        return failure switch
        {
            { Status: CollatoStatus.ErrorArgument, SqliteCode: 0 } => new ArgumentException(failure.FullMessage),
            { Status: CollatoStatus.ErrorStale } => new InvalidOperationException(failure.FullMessage),
            _ => failure.ToException(),
        };
    }

    public static Failure Read(ErrorHandle error)
    {
        var source = Native.ErrorSource(error);
        return new Failure(
            Native.ErrorStatus(error),
            Native.ErrorMessage(error).ToString(),
            Native.ErrorHint(error).ToStringOrNull(),
            source.ToStringOrNull(),
            source.RangeOf(Native.ErrorSpan(error)),
            Native.ErrorSqliteCode(error),
            Diagnostic.ReadAll(Native.ErrorDiagnostics(error)));
    }

    public CollatoException ToException() => Status switch
    {
        CollatoStatus.ErrorCollation => new InvalidCollationException(this),
        CollatoStatus.ErrorSyntax => new SqlSyntaxException(this),
        CollatoStatus.ErrorName => new UnknownNameException(this),
        CollatoStatus.ErrorDiagnostic => new DiagnosticException(this),
        CollatoStatus.ErrorUnsupported => new UnsupportedOperationException(this),
        CollatoStatus.ErrorConstraint => new ConstraintViolationException(this),
        CollatoStatus.ErrorDrift => new CollationDriftException(this),
        _ => new CollatoException(this),
    };
}
