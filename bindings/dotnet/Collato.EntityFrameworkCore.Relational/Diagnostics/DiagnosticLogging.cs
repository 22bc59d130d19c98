using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Collato.EntityFrameworkCore;

/// <summary>Hands the engine's diagnostics to EF Core's logging.</summary>
internal static class DiagnosticLogging
{
    /// <summary>Logs a diagnostic, or throws if the application has made an error of it.</summary>
    public static void Report(this IDiagnosticsLogger<DbLoggerCategory.Query> logger, Diagnostic diagnostic)
    {
        var id = CollatoEventId.Of(diagnostic.Code);
        var definition = new EventDefinition<string>(
            logger.Options,
            id,
            diagnostic.Severity == DiagnosticSeverity.Note ? LogLevel.Information : LogLevel.Warning,
            $"{nameof(CollatoEventId)}.{diagnostic.Code}",
            level => LoggerMessage.Define<string>(level, id, "{Diagnostic}"));
        if (logger.ShouldLog(definition))
        {
            definition.Log(logger, diagnostic.ToString());
        }

        if (logger.NeedsEventData(definition, out var toListeners, out var toSimpleLog))
        {
            var data = new CollatoEventData(definition, diagnostic);
            logger.DispatchEventData(definition, data, toListeners, toSimpleLog);
        }
    }

    /// <summary>Logs findings about the schema, and returns them with their fixes as lines of a migration.</summary>
    public static IReadOnlyList<Diagnostic> ReportAll(
        this IDiagnosticsLogger<DbLoggerCategory.Query> logger, IEnumerable<Diagnostic> diagnostics)
    {
        var found = diagnostics.Select(WithFixInCSharp).ToList();
        found.ForEach(logger.Report);
        return found;
    }

    /// <summary>The diagnostic with a line of C# as its fix.</summary>
    public static Diagnostic WithFix(this Diagnostic diagnostic, string code)
        => diagnostic with { Fix = new DiagnosticFix(FixKind.HostCode, code, default) };

    /// <summary>The diagnostic, with a fix that is a statement of SQL turned into a line of a migration.</summary>
    public static Diagnostic WithFixInCSharp(this Diagnostic diagnostic)
        => diagnostic.Fix is { Kind: FixKind.Execute, Text: var sql }
            ? diagnostic.WithFix($"migrationBuilder.Sql(@\"{sql.Replace("\"", "\"\"", StringComparison.Ordinal)}\");")
            : diagnostic;
}
