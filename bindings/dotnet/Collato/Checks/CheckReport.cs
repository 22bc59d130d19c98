using Collato.Interop;

namespace Collato;

/// <summary>All that a check found.</summary>
/// <param name="Diagnostics">The findings, in the order of the statements or schema objects.</param>
/// <param name="Errors">Why a statement or a schema object could not be checked.</param>
public sealed record CheckReport(IReadOnlyList<Diagnostic> Diagnostics, IReadOnlyList<CollatoException> Errors)
{
    /// <summary>Whether there is no error, and no finding worse than a note.</summary>
    public bool IsClean => Errors.Count == 0 && Diagnostics.All(each => each.Severity < DiagnosticSeverity.Warning);

    internal static CheckReport Take(ReportHandle report)
    {
        using (report)
        {
            var errors = new List<CollatoException>();
            while (Native.ReportErrorAt(report, (nuint)errors.Count) is { } error)
            {
                errors.Add(Failure.Read(error).ToException());
            }

            return new CheckReport(Diagnostic.ReadAll(Native.ReportDiagnostics(report)), errors);
        }
    }
}
