using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace Collato.EntityFrameworkCore;

/// <summary>Gives a context a <see cref="CollatoConnection"/>, and logs the diagnostics of its statements.</summary>
internal sealed class CollatoRelationalConnection(
    RelationalConnectionDependencies dependencies,
    IRawSqlCommandBuilder commands,
    IDiagnosticsLogger<DbLoggerCategory.Infrastructure> infrastructureLogger,
    IDiagnosticsLogger<DbLoggerCategory.Query> logger,
    IMemoryCache alreadyLogged)
    : SqliteRelationalConnection(dependencies, commands, infrastructureLogger)
{
    private static readonly DiagnosticCode[] _statementCodes
        = [DiagnosticCode.CollationConflict, DiagnosticCode.IndexUnusable];

    // Contexts may share a connection, so each listens only while it has that open.
    private CollatoConnection? _listenedTo;
    private int _openings;

    /// <summary>
    /// Any other connection would hand SQLite our SQL unread, where NOCASE and LIKE mean something else.
    /// </summary>
    public static CollatoConnection Require(DbConnection connection)
        => connection as CollatoConnection ?? throw new InvalidOperationException(
            $"UseCollato needs a CollatoConnection, not a {connection.GetType().Name}. "
            + "It takes the same connection string.");

    public override void SetDbConnection(DbConnection? value, bool contextOwnsConnection)
    {
        if (value is not null)
        {
            AddProviderFunctions(this, Require(value));
        }

        base.SetDbConnection(value, contextOwnsConnection);
    }

    public override bool Open(bool errorsExpected = false)
    {
        var connection = Require(DbConnection);
        return Listen(connection, base.Open(errorsExpected));
    }

    public override async Task<bool> OpenAsync(CancellationToken cancellationToken, bool errorsExpected = false)
    {
        var connection = Require(DbConnection);
        return Listen(connection, await base.OpenAsync(cancellationToken, errorsExpected).ConfigureAwait(false));
    }

    public override bool Close()
    {
        Leave(1);
        return base.Close();
    }

    public override Task<bool> CloseAsync()
    {
        Leave(1);
        return base.CloseAsync();
    }

    protected override void ResetState(bool disposeDbConnection)
    {
        Leave(_openings);
        base.ResetState(disposeDbConnection);
    }

    protected override ValueTask ResetStateAsync(bool disposeDbConnection)
    {
        Leave(_openings);
        return base.ResetStateAsync(disposeDbConnection);
    }

    protected override DbConnection CreateDbConnection()
    {
        var options = Dependencies.ContextOptions.FindExtension<CollatoOptionsExtension>()?.Connection
            ?? CollatoOptions.Default;

        // A statement reports a warning once it has begun, which is too late to stop a write. An error comes first.
        var warnings = logger.Options.WarningsConfiguration;
        foreach (var code in _statementCodes)
        {
            if ((warnings.GetBehavior(CollatoEventId.Of(code)) ?? warnings.DefaultBehavior) == WarningBehavior.Throw)
            {
                options = options.WithSeverity(code, DiagnosticSeverity.Error);
            }
        }

        var connection = new CollatoConnection(GetValidatedConnectionString(), options);
        AddProviderFunctions(this, connection);
        return connection;
    }

    /// <summary>The provider's queries need its functions for decimals and regular expressions.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "InitializeDbConnection")]
    private static extern void AddProviderFunctions(SqliteRelationalConnection provider, DbConnection connection);

    private bool Listen(CollatoConnection connection, bool wasOpened)
    {
        if (_openings++ == 0)
        {
            (_listenedTo = connection).DiagnosticReported += Report;
        }

        return wasOpened;
    }

    private void Leave(int openings)
    {
        _openings = Math.Max(0, _openings - openings);
        if (_openings == 0 && _listenedTo is not null)
        {
            _listenedTo.DiagnosticReported -= Report;
            _listenedTo = null;
        }
    }

    /// <summary>
    /// The connection reports at each run of a statement. Like EF Core's own warnings, ours come once.
    /// </summary>
    private void Report(object? sender, DiagnosticEventArgs reported)
    {
        var key = (_listenedTo?.ConnectionString, reported.Diagnostic.Sql, reported.Diagnostic.Message);
        if (!alreadyLogged.TryGetValue(key, out _))
        {
            // If this throws, it will the next time too.
            logger.Report(InCSharp(reported.Diagnostic));
            alreadyLogged.Set(key, true, new MemoryCacheEntryOptions { Size = 1 });
        }
    }

    /// <summary>The engine may propose an edit of the SQL, which the application didn't write.</summary>
    private static Diagnostic InCSharp(Diagnostic diagnostic) => diagnostic switch
    {
        { Code: DiagnosticCode.CollationConflict, Origins: [var winner, ..] }
            => diagnostic.WithFix($"EF.Functions.Collate(left, \"{winner.Collation}\")"),
        { Code: DiagnosticCode.IndexUnusable, Fix.Kind: FixKind.Replace } => diagnostic with
        {
            Help = "in LINQ, pass a StringComparison in place of ToLower, ToUpper or Collate, and give the index the "
                + "same one with ForComparison",
            Fix = null,
        },
        _ => diagnostic.WithFixInCSharp(),
    };
}
