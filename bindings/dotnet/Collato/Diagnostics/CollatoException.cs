using Collato.Interop;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>An error of Collato or of the database. Code that catches SQLite's errors catches it too.</summary>
public class CollatoException : SqliteException
{
    private readonly Failure _failure;

    internal CollatoException(Failure failure)
        : base(failure.FullMessage, failure.NearestSqliteCode & 0xFF, failure.NearestSqliteCode)
        => _failure = failure;

    /// <summary>The kind of error.</summary>
    public CollatoStatus Status => _failure.Status;

    /// <summary>What to try.</summary>
    public string? Hint => _failure.Hint;

    /// <summary>The SQL in which it went wrong.</summary>
    public string? Sql => _failure.Sql;

    /// <summary>Where in <see cref="Sql"/> it went wrong.</summary>
    public Range Span => _failure.Span;

    /// <summary>The diagnostics behind the error, if any.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => _failure.Diagnostics;

    /// <summary>Whether another connection held a lock, so that trying again may succeed.</summary>
    public override bool IsTransient => Status == CollatoStatus.ErrorBusy;
}

/// <summary>An unknown collation or locale, or invalid rules.</summary>
public sealed class InvalidCollationException : CollatoException
{
    internal InvalidCollationException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>SQL that can't be read.</summary>
public sealed class SqlSyntaxException : CollatoException
{
    internal SqlSyntaxException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>An unknown table, column or other object.</summary>
public sealed class UnknownNameException : CollatoException
{
    internal UnknownNameException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>A diagnostic that counts as an error, as a collation conflict does in strict mode.</summary>
public sealed class DiagnosticException : CollatoException
{
    internal DiagnosticException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>Something that can't be done exactly, and so is not done.</summary>
public sealed class UnsupportedOperationException : CollatoException
{
    internal UnsupportedOperationException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>A duplicate, or another broken constraint.</summary>
public sealed class ConstraintViolationException : CollatoException
{
    internal ConstraintViolationException(Failure failure)
        : base(failure)
    {
    }
}

/// <summary>An index that was built under other collation rules, and can't be used until it is rebuilt.</summary>
public sealed class CollationDriftException : CollatoException
{
    internal CollationDriftException(Failure failure)
        : base(failure)
    {
    }
}
