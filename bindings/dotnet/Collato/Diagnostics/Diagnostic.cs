using System.Collections.Immutable;
using Collato.Interop;

namespace Collato;

/// <summary>A finding about SQL or a schema that is valid, but may not do what its author meant.</summary>
/// <param name="Code">What it is about.</param>
/// <param name="Severity">How much it matters.</param>
/// <param name="Message">What was found.</param>
public sealed record Diagnostic(DiagnosticCode Code, DiagnosticSeverity Severity, string Message)
{
    /// <summary>The code's stable name, such as "collation-conflict".</summary>
    public string CodeName => Native.CodeName(Code).ToString();

    /// <summary>The SQL that the ranges count in.</summary>
    public string? Sql { get; init; }

    /// <summary>The part of <see cref="Sql"/> that it concerns.</summary>
    public Range Span { get; init; }

    /// <summary>The schema object that it concerns, such as "view adults".</summary>
    public string? SchemaObject { get; init; }

    /// <summary>The collations involved.</summary>
    public IReadOnlyList<CollationOrigin> Origins { get; init; } = [];

    /// <summary>What to do, in words.</summary>
    public string? Help { get; init; }

    /// <summary>What to do, as SQL or C#.</summary>
    public DiagnosticFix? Fix { get; init; }

    /// <summary>The diagnostic as it would be logged, with its help and fix.</summary>
    public override string ToString()
    {
        string?[] lines =
        [
            $"{Severity.ToString().ToLowerInvariant()}[{CodeName}]: {Message}",
            Help is null ? null : $"  help: {Help}",
            Fix is null ? null : $"  fix: {Fix.Text}",
        ];
        return string.Join(Environment.NewLine, lines.OfType<string>());
    }

    /// <summary>Copies a list, and disposes of its handle.</summary>
    internal static unsafe ImmutableArray<Diagnostic> ReadAll(DiagnosticsHandle diagnostics)
    {
        using (diagnostics)
        {
            // The findings about a script all have the whole of it as their source, so they share one copy.
            (NativeText Text, string? Copy) source = default;
            return Marshalling.ReadAll(position => Native.DiagnosticsAt(diagnostics, position), (found, _) =>
            {
                if (found.Source.Data != source.Text.Data || found.Source.Length != source.Text.Length)
                {
                    source = (found.Source, found.Source.ToStringOrNull());
                }

                return Read(found, source.Copy);
            });
        }
    }

    private static Diagnostic Read(NativeDiagnostic found, string? sql)
    {
        return new Diagnostic(found.Code, found.Severity, found.Message.ToString())
        {
            Sql = sql,
            Span = found.Source.RangeOf(found.Span),
            SchemaObject = found.Object.ToStringOrNull(),
            Origins = [.. new[] { found.First, found.Second }.Where(each => each.Collation.Length > 0).Select(Origin)],
            Help = found.Help.ToStringOrNull(),
            Fix = found.FixKind == FixKind.None
                ? null
                : new DiagnosticFix(found.FixKind, found.Fix.ToString(), found.Source.RangeOf(found.FixSpan)),
        };

        CollationOrigin Origin(NativeOrigin origin)
            => new(origin.Collation.ToString(), origin.Source.ToString(), found.Source.RangeOf(origin.Span));
    }
}

/// <summary>A collation that takes part in a diagnostic.</summary>
/// <param name="Collation">Its name.</param>
/// <param name="Source">Where it came from, such as "users.name".</param>
/// <param name="Span">The expression that has it; empty if it is not in the SQL.</param>
public sealed record CollationOrigin(string Collation, string Source, Range Span);

/// <summary>What mends a diagnostic.</summary>
/// <param name="Kind">How to apply it.</param>
/// <param name="Text">SQL or C#.</param>
/// <param name="Span">For <see cref="FixKind.Replace"/>, the part of the SQL that it replaces.</param>
public sealed record DiagnosticFix(FixKind Kind, string Text, Range Span);

/// <summary>A diagnostic that a command drew.</summary>
/// <param name="diagnostic">The finding.</param>
/// <param name="command">The command that ran.</param>
public sealed class DiagnosticEventArgs(Diagnostic diagnostic, CollatoCommand command) : EventArgs
{
    /// <summary>The finding.</summary>
    public Diagnostic Diagnostic { get; } = diagnostic;

    /// <summary>The command that ran.</summary>
    public CollatoCommand Command { get; } = command;
}
