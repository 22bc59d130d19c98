using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Caching.Memory;

namespace Collato.EntityFrameworkCore;

/// <summary>Has the engine check each query before it first runs, and logs the indexes that it can't use.</summary>
internal sealed class QueryPlanChecker : DbCommandInterceptor
{
    private const string HelpInCSharp =
        "in LINQ, pass a StringComparison in place of ToLower, ToUpper or Collate, and give HasIndex the same one with "
        + "ForComparison";

    public static QueryPlanChecker Instance { get; } = new();

    public override InterceptionResult<DbDataReader> ReaderExecuting(
        DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result)
        => Checked(command, eventData, result);

    public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default)
        => new(Checked(command, eventData, result));

    public override InterceptionResult<int> NonQueryExecuting(
        DbCommand command, CommandEventData eventData, InterceptionResult<int> result)
        => Checked(command, eventData, result);

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default)
        => new(Checked(command, eventData, result));

    private static T Checked<T>(DbCommand command, CommandEventData data, T result)
    {
        if (data.CommandSource is CommandSource.Migrations or CommandSource.SaveChanges or CommandSource.ExecuteSqlRaw
            || data.Context is not { } context
            || command.Connection is not CollatoConnection connection)
        {
            return result;
        }

        var seen = context.GetService<IMemoryCache>();
        var key = (Instance, connection.ConnectionString, command.CommandText);
        if (!seen.TryGetValue(key, out _))
        {
            // The connection reports the other codes itself. Reporting comes first, so that an error is thrown each time.
            context.GetService<IDiagnosticsLogger<DbLoggerCategory.Query>>().ReportAll(
                connection.Check(command.CommandText).Diagnostics
                    .Where(found => found.Code == DiagnosticCode.IndexUnusable)
                    .Select(found => found with { Help = HelpInCSharp }));
            seen.Set(key, true, new MemoryCacheEntryOptions { Size = 1 });
        }

        return result;
    }
}
