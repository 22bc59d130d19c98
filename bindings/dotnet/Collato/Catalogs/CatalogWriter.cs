using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>Builds a native catalog from records.</summary>
internal sealed class CatalogWriter(CatalogHandle catalog, TextArena texts)
{
    public static CatalogHandle Write(
        CatalogDatabase database,
        IEnumerable<CatalogCollation> collations,
        IEnumerable<CatalogTable> tables,
        IEnumerable<CatalogTrigger> triggers)
    {
        ArgumentNullException.ThrowIfNull(tables);
        var info = new NativeCatalogInfo
        {
            Dialect = database.Dialect,
            ServerVersion = database.ServerVersion,
            Flags = FlagIf(database.IsUtf16, NativeCatalogFlags.Utf16)
                | FlagIf(database.HasHelpers, NativeCatalogFlags.HasHelpers),
        };
        Native.CatalogCreate(info, out var catalog);
        using var texts = new TextArena();
        var writer = new CatalogWriter(catalog, texts);
        AddAll(collations, writer.Add);
        AddAll(tables, writer.Add);
        AddAll(triggers, writer.Add);
        return catalog;
    }

    private static void AddAll<T>(IEnumerable<T> items, Action<T> add)
    {
        foreach (var item in items)
        {
            add(item ?? throw new ArgumentException($"A {typeof(T).Name} is null.", nameof(items)));
        }
    }

    private void Add(CatalogCollation collation) => Native.CatalogAddCollation(catalog, new NativeCollationInfo
    {
        Name = texts.Copy(collation.Name),
        Provider = collation.Provider,
        Flags = FlagIf(collation.IsNondeterministic, NativeCollationFlags.Nondeterministic),
        Locale = texts.Copy(collation.Locale),
        Rules = texts.Copy(collation.Rules),
        ServerName = texts.Copy(collation.ServerName),
        RecordedVersion = texts.Copy(collation.RecordedVersion),
        ActualVersion = texts.Copy(collation.ActualVersion),
    });

    private void Add(CatalogTrigger trigger) => Native.CatalogAddTrigger(catalog, new NativeTriggerInfo
    {
        Schema = texts.Copy(trigger.Schema),
        Name = texts.Copy(trigger.Name),
        Table = texts.Copy(trigger.Table),
        Sql = texts.Copy(trigger.Sql),
    });

    private void Add(CatalogTable table)
    {
        Native.CatalogAddTable(catalog, new NativeTableInfo
        {
            Schema = texts.Copy(table.Schema),
            Name = texts.Copy(table.Name),
            Kind = table.Kind,
            Flags = FlagIf(table.IsWithoutRowId, NativeTableFlags.WithoutRowid)
                | FlagIf(table.IsStrict, NativeTableFlags.Strict),
            Sql = texts.Copy(table.Sql),
        });
        AddAll(table.Columns, Add);
        AddAll(table.Indexes, Add);
        AddAll(table.ForeignKeys, Add);
    }

    private void Add(CatalogColumn column) => Native.CatalogAddColumn(catalog, new NativeColumnInfo
    {
        Name = texts.Copy(column.Name),
        Type = texts.Copy(column.Type),
        Collation = texts.Copy(column.Collation),
        Flags = FlagIf(!column.IsNullable, NativeColumnFlags.NotNull)
            | FlagIf(column.IsGenerated, NativeColumnFlags.Generated)
            | FlagIf(column.IsHidden, NativeColumnFlags.Hidden)
            | FlagIf(column.IsRowId, NativeColumnFlags.Rowid),
    });

    private void Add(CatalogIndex index)
    {
        Native.CatalogAddIndex(catalog, new NativeIndexInfo
        {
            Name = texts.Copy(index.Name),
            Kind = index.Kind,
            Role = index.Role,
            Condition = texts.Copy(index.Condition),
        });
        AddAll(index.Terms, Add);
    }

    private void Add(CatalogTerm term) => Native.CatalogAddTerm(catalog, new NativeTermInfo
    {
        Column = texts.Copy(term.Column),
        Expression = texts.Copy(term.Expression),
        Collation = texts.Copy(term.Collation),
        Flags = FlagIf(term.IsDescending, NativeTermFlags.Descending),
    });

    private void Add(CatalogForeignKey key)
    {
        Native.CatalogAddForeignKey(catalog, new NativeForeignKeyInfo
        {
            ParentSchema = texts.Copy(key.ParentSchema),
            Parent = texts.Copy(key.Parent),
        });
        AddAll(key.References, Add);
    }

    private void Add(CatalogReference reference) => Native.CatalogAddReference(catalog, new NativeReferenceInfo
    {
        Column = texts.Copy(reference.Column),
        ParentColumn = texts.Copy(reference.ParentColumn),
    });
}
