using System.Collections.Immutable;
using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>How a connection reads SQL. All else is in its connection string.</summary>
public sealed record CollatoOptions
{
    /// <summary>Every default.</summary>
    public static CollatoOptions Default { get; } = new();

    /// <summary>Whether a collation conflict is an error.</summary>
    public bool Strict { get; init; }

    /// <summary>Whether LIKE in a query is SQLite's own, which ignores the case of ASCII letters.</summary>
    public bool SqliteLike { get; init; }

    /// <summary>Whether a query may be sped up with keys, hashes or prefix ranges. Its rows are the same.</summary>
    public bool Rewrites { get; init; } = true;

    /// <summary>What to do about indexes that were built under other collation rules.</summary>
    public DriftPolicy Drift { get; init; }

    /// <summary>The diagnostics that matter more or less than they do by default.</summary>
    public ImmutableDictionary<DiagnosticCode, DiagnosticSeverity> Severities { get; init; } = [];

    /// <summary>These options, with another severity for one code.</summary>
    public CollatoOptions WithSeverity(DiagnosticCode code, DiagnosticSeverity severity)
        => this with { Severities = Severities.SetItem(code, severity) };

    /// <inheritdoc/>
    public bool Equals(CollatoOptions? other)
        => ReferenceEquals(this, other)
            || (other is not null
                && (Strict, SqliteLike, Rewrites) == (other.Strict, other.SqliteLike, other.Rewrites)
                && Drift == other.Drift
                && Severities.Count == other.Severities.Count
                && Severities.All(other.Severities.Contains));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Strict, SqliteLike, Rewrites, Drift, Severities.Count);

    internal NativeConnectionOptions ToNative() => new()
    {
        Flags = FlagIf(Strict, NativeOpenFlags.Strict)
            | FlagIf(SqliteLike, NativeOpenFlags.SqliteLike)
            | FlagIf(!Rewrites, NativeOpenFlags.NoRewrites),
        Drift = Drift,
    };
}
