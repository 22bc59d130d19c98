using Collato.Interop;

namespace Collato;

public sealed partial class CollatoConnection
{
    private bool _isInTool;

    /// <summary>Copies the schema of every attached database, without SQLite's and Collato's own tables.</summary>
    public Catalog GetCatalog() => WhenUnlocked(connection =>
    {
        Native.ConnectionCatalog(connection, out var catalog);
        return new Catalog(catalog);
    });

    /// <summary>Checks every table, index, foreign key, view and trigger.</summary>
    public CheckReport CheckSchema() => WithChecker(checker =>
    {
        Native.CheckerCheckSchema(checker, out var report);
        return CheckReport.Take(report);
    });

    /// <summary>Checks each statement of a script, which may have parameters, and runs none.</summary>
    public CheckReport Check(string sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return WithChecker(checker =>
        {
            Native.CheckerCheckSql(checker, Marshalling.Utf8(sql), out var report);
            return CheckReport.Take(report);
        });
    }

    /// <summary>Tells what one statement compares and how SQLite would run it, without running it.</summary>
    public Explanation Explain(string sql)
    {
        ArgumentNullException.ThrowIfNull(sql);
        return WithChecker(checker =>
        {
            using var texts = new TextArena();
            var text = texts.Copy(sql);
            Native.CheckerExplain(checker, text.Bytes, out var explanation);
            return Explanation.Take(explanation, text);
        });
    }

    /// <summary>
    /// Validates and applies a migration, all or nothing, inside the transaction if there is one. Rows that stand in
    /// its way are no error: see <see cref="MigrationOutcome.EnsureNoViolations"/>.
    /// </summary>
    /// <param name="migration">The collations that are wanted.</param>
    /// <param name="dryRun">Whether only to validate.</param>
    /// <param name="progress">Is told now and then. It must not use the connection.</param>
    /// <param name="cancellationToken">Stops and undoes the migration.</param>
    public unsafe MigrationOutcome Migrate(
        CollationMigration migration,
        bool dryRun = false,
        IProgress<MigrationProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(migration);
        using var wanted = migration.ToNative();
        return Observed(new MigrationObserver(progress, cancellationToken), (connection, callback, context) =>
        {
            Native.ConnectionMigrate(connection, wanted, migration.Options(dryRun), callback, context, out var outcome);
            return outcome;
        });
    }

    /// <summary>Rebuilds the indexes that were built under other collation rules, or that are wrong.</summary>
    /// <param name="dryRun">Whether only to validate.</param>
    /// <param name="mend">
    /// INSERT, UPDATE and DELETE statements that remove the duplicates which new rules have made. They run first, and
    /// are undone if duplicates remain.
    /// </param>
    /// <param name="progress">Is told now and then. It must not use the connection.</param>
    /// <param name="cancellationToken">Stops and undoes the work.</param>
    public unsafe MigrationOutcome Reindex(
        bool dryRun = false,
        string? mend = null,
        IProgress<MigrationProgress>? progress = null,
        CancellationToken cancellationToken = default)
        => Observed(new MigrationObserver(progress, cancellationToken), (connection, callback, context) =>
        {
            using var texts = new TextArena();
            var options = new NativeMigrationOptions
            {
                Flags = Marshalling.FlagIf(dryRun, NativeMigrationFlags.DryRun),
                Mend = texts.Copy(mend),
            };
            Native.ConnectionReindex(connection, options, callback, context, out var outcome);
            return outcome;
        });

    private MigrationOutcome Observed(MigrationObserver observer, MigrationObserver.Work work)
    {
        lock (Gate)
        {
            RequireLiveTransaction();
            return WhenUnlocked(connection => observer.Run(connection, work));
        }
    }

    private T WithChecker<T>(Func<CheckerHandle, T> check) => WhenUnlocked(connection =>
    {
        Native.CheckerOpenOn(connection, out var checker);
        using (checker)
        {
            return check(checker);
        }
    });

    /// <summary>Does some work, and tries again for as long as a command would wait for a lock.</summary>
    private T WhenUnlocked<T>(Func<ConnectionHandle, T> work)
    {
        lock (Gate)
        {
            var connection = Session.Connection;
            for (var wait = new LockWait(DefaultTimeout); ; wait.Pause())
            {
                try
                {
                    _isInTool = true;
                    return work(connection);
                }
                catch (CollatoException error) when (wait.IsWorthWaiting(error))
                {
                    // The work undid itself.
                }
                finally
                {
                    _isInTool = false;
                }
            }
        }
    }
}
