using Collato;
using Microsoft.Extensions.Logging;

namespace Microsoft.EntityFrameworkCore.Diagnostics;

/// <summary>
/// The events under which Collato's diagnostics are logged, for <c>ConfigureWarnings</c> and log filters. Each has a
/// <see cref="CollatoEventData"/>.
/// </summary>
public static class CollatoEventId
{
    // Above the ranges of EF Core and of its providers.
    private const int BaseId = 47000;

    /// <summary>Two sides of a comparison have different collations, and the left won.</summary>
    public static readonly EventId CollationConflict = Of(DiagnosticCode.CollationConflict);

    /// <summary>A column has an index, but not one that this comparison can use.</summary>
    public static readonly EventId IndexUnusable = Of(DiagnosticCode.IndexUnusable);

    /// <summary>A query compares by another rule than the column's collation, and no index serves it.</summary>
    public static readonly EventId HostMismatch = Of(DiagnosticCode.HostMismatch);

    /// <summary>A foreign key and its principal key have different collations.</summary>
    public static readonly EventId ForeignKeyMismatch = Of(DiagnosticCode.ForeignKeyMismatch);

    /// <summary>The model and the database differ.</summary>
    public static readonly EventId ModelMismatch = Of(DiagnosticCode.ModelMismatch);

    /// <summary>A column has SQLite's own NOCASE, which knows only ASCII.</summary>
    public static readonly EventId AsciiOnly = Of(DiagnosticCode.AsciiOnly);

    /// <summary>ICU has changed since an index was built.</summary>
    public static readonly EventId VersionDrift = Of(DiagnosticCode.VersionDrift);

    /// <summary>A server can only come near what was asked for.</summary>
    public static readonly EventId Inexact = Of(DiagnosticCode.Inexact);

    /// <summary>A schema that plain SQLite wrote names a locale without the version of its rules.</summary>
    public static readonly EventId UnversionedCollation = Of(DiagnosticCode.UnversionedCollation);

    /// <summary>A table has gone back to SQLite's collations, but one of its objects still needs Collato.</summary>
    public static readonly EventId NeedsExtension = Of(DiagnosticCode.NeedsExtension);

    internal static EventId Of(DiagnosticCode code) => new(BaseId + (int)code, $"{DbLoggerCategory.Query.Name}.{code}");
}
