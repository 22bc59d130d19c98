using System.Collections.Immutable;
using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>
/// The collations that some columns should have. It never changes: each method returns a new one. Plan it on a
/// <see cref="Catalog"/>, or run it with <see cref="CollatoConnection.Migrate"/>.
/// </summary>
public sealed record CollationMigration
{
    private ImmutableList<Action<MigrationHandle>> Wishes { get; init; } = [];

    /// <summary>Whether each column that refers to a changed one gets its collation too.</summary>
    public bool FollowForeignKeys { get; init; }

    /// <summary>Also asks for a column to have a collation.</summary>
    public CollationMigration WithColumn(string table, string column, string collation, string? schema = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(collation);
        return With(
            handle => Native.MigrationAddColumn(handle, Utf8(schema), Utf8(table), Utf8(column), Utf8(collation)));
    }

    /// <summary>Also asks for the wanted collation of each column that has another now.</summary>
    public CollationMigration WithDifferences(Catalog current, Catalog wanted)
    {
        ArgumentNullException.ThrowIfNull(current);
        ArgumentNullException.ThrowIfNull(wanted);
        return With(handle => Native.MigrationAddDifferences(handle, current.Handle, wanted.Handle));
    }

    /// <summary>What it would do to a schema, and the SQL for that. It needs no database.</summary>
    public MigrationPlan Plan(Catalog catalog)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        using var migration = ToNative();
        Native.MigrationMakePlan(migration, catalog.Handle, Options(dryRun: false), out var plan);
        return MigrationPlan.Take(plan);
    }

    internal NativeMigrationOptions Options(bool dryRun) => new()
    {
        Flags = FlagIf(dryRun, NativeMigrationFlags.DryRun)
            | FlagIf(FollowForeignKeys, NativeMigrationFlags.FollowForeignKeys),
    };

    internal MigrationHandle ToNative()
    {
        Native.MigrationCreate(out var migration);
        Wishes.ForEach(add => add(migration));
        return migration;
    }

    private CollationMigration With(Action<MigrationHandle> wish) => this with { Wishes = Wishes.Add(wish) };
}
