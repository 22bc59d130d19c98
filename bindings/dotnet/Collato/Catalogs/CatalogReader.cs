using System.Collections.Immutable;
using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>Copies a native catalog into records.</summary>
internal sealed class CatalogReader(CatalogHandle catalog)
{
    public CatalogDatabase Database()
    {
        var info = Native.CatalogDescribe(catalog);
        return new CatalogDatabase(info.Dialect, info.ServerVersion)
        {
            IsUtf16 = info.Flags.Has(NativeCatalogFlags.Utf16),
            HasHelpers = info.Flags.Has(NativeCatalogFlags.HasHelpers),
        };
    }

    public ImmutableArray<CatalogCollation> Collations() => ReadAll(
        position => Native.CatalogCollationAt(catalog, position),
        (info, _) => new CatalogCollation(info.Name.ToString(), info.Provider)
        {
            Locale = info.Locale.ToStringOrNull(),
            Rules = info.Rules.ToStringOrNull(),
            IsNondeterministic = info.Flags.Has(NativeCollationFlags.Nondeterministic),
            ServerName = info.ServerName.ToStringOrNull(),
            RecordedVersion = info.RecordedVersion.ToStringOrNull(),
            ActualVersion = info.ActualVersion.ToStringOrNull(),
        });

    public ImmutableArray<CatalogTrigger> Triggers() => ReadAll(
        position => Native.CatalogTriggerAt(catalog, position),
        (info, _) => new CatalogTrigger(
            info.Name.ToString(), info.Table.ToString(), info.Sql.ToString(), info.Schema.ToStringOrNull()));

    public ImmutableArray<CatalogTable> Tables() => ReadAll(
        position => Native.CatalogTableAt(catalog, position),
        (info, table) => new CatalogTable(info.Name.ToString())
        {
            Schema = info.Schema.ToStringOrNull(),
            Kind = info.Kind,
            IsWithoutRowId = info.Flags.Has(NativeTableFlags.WithoutRowid),
            IsStrict = info.Flags.Has(NativeTableFlags.Strict),
            Sql = info.Sql.ToStringOrNull(),
            Columns = Columns(table),
            Indexes = Indexes(table),
            ForeignKeys = ForeignKeys(table),
        });

    private ImmutableArray<CatalogColumn> Columns(nuint table) => ReadAll(
        position => Native.CatalogColumnAt(catalog, table, position),
        (info, _) => new CatalogColumn(info.Name.ToString(), info.Type.ToStringOrNull(), info.Collation.ToString())
        {
            Provenance = info.Provenance,
            IsNullable = !info.Flags.Has(NativeColumnFlags.NotNull),
            IsGenerated = info.Flags.Has(NativeColumnFlags.Generated),
            IsHidden = info.Flags.Has(NativeColumnFlags.Hidden),
            IsRowId = info.Flags.Has(NativeColumnFlags.Rowid),
        });

    private ImmutableArray<CatalogIndex> Indexes(nuint table) => ReadAll(
        position => Native.CatalogIndexAt(catalog, table, position),
        (info, index) => new CatalogIndex(info.Name.ToString(), Terms(table, index))
        {
            Kind = info.Kind,
            Role = info.Role,
            Condition = info.Condition.ToStringOrNull(),
        });

    private ImmutableArray<CatalogTerm> Terms(nuint table, nuint index) => ReadAll(
        position => Native.CatalogTermAt(catalog, table, index, position),
        (info, _) => new CatalogTerm(info.Column.ToStringOrNull(), info.Collation.ToStringOrNull())
        {
            Expression = info.Expression.ToStringOrNull(),
            Provenance = info.Provenance,
            IsDescending = info.Flags.Has(NativeTermFlags.Descending),
        });

    private ImmutableArray<CatalogForeignKey> ForeignKeys(nuint table) => ReadAll(
        position => Native.CatalogForeignKeyAt(catalog, table, position),
        (info, key) => new CatalogForeignKey(info.Parent.ToString(), References(table, key))
        {
            ParentSchema = info.ParentSchema.ToStringOrNull(),
        });

    private ImmutableArray<CatalogReference> References(nuint table, nuint key) => ReadAll(
        position => Native.CatalogReferenceAt(catalog, table, key, position),
        (info, _) => new CatalogReference(info.Column.ToString(), info.ParentColumn.ToStringOrNull()));
}
