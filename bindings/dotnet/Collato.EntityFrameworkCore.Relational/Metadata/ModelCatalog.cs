using Microsoft.EntityFrameworkCore.Metadata;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A model as the engine sees it. It is made from the design-time model, since no other has collations.
/// </summary>
internal sealed class ModelCatalog
{
    private const string AnnotationName = "Collato:Catalog";

    private readonly Dictionary<(string? Schema, string Table, string Column), Operand> _columns = [];

    private ModelCatalog(IModel model, Dialect dialect)
    {
        Model = model;
        var tables = model.GetRelationalModel().Tables.ToList();
        var described = tables.Select(table => Describe(table, dialect)).ToList();
        var foreign = described.SelectMany(CollationsOf).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)
            .Where(name => dialect.FindCollation(name, model) is null)
            .Select(name => dialect.DescribeForeignCollation(name, model))
            .OfType<CatalogCollation>()
            .ToList();
        Catalog = new Catalog(described, foreign, database: dialect.Database);

        // What a collation of the database's own can do, such as one from CREATE COLLATION, only it can say.
        var opaque = foreign.Where(each => each.Provider == CollationProvider.Application).Select(each => each.Name);
        foreach (var column in tables.SelectMany(table => table.Columns))
        {
            var operand = ToOperand(column, dialect);
            _columns[(column.Table.Schema, column.Table.Name, column.Name)]
                = opaque.Contains(operand.Collation, StringComparer.OrdinalIgnoreCase)
                    ? operand with { Table = null }
                    : operand;
        }
    }

    public IModel Model { get; }

    public Catalog Catalog { get; }

    public static ModelCatalog Of(DbContext context) => context.Model.GetOrAddRuntimeAnnotationValue(
        AnnotationName,
        static context => new ModelCatalog(
            context!.GetService<IDesignTimeModel>().Model, context!.GetService<Dialect>()),
        context);

    /// <summary>A column of a table, or null for a view's, whose collation the model doesn't know.</summary>
    public Operand? FindColumn(string? schema, string table, string column)
        => _columns.GetValueOrDefault((schema, table, column));

    private static Operand ToOperand(IColumn column, Dialect dialect)
    {
        var property = column.PropertyMappings.Select(mapping => mapping.Property).FirstOrDefault(
            property => property.DeclaringType is IEntityType { HasSharedClrType: false } type
                && !type.IsOwned()
                && !property.IsShadowProperty());
        return new Operand(OperandKind.Column)
        {
            Schema = SchemaOf(column.Table, dialect),
            Table = column.Table.Name,
            Column = column.Name,
            Collation = column.PropertyMappings.Count > 0 ? column.Collation : null,
            Type = column.StoreType,
            HostType = property?.DeclaringType.ClrType.Name,
            HostMember = property?.Name,
        };
    }

    /// <summary>EF Core's SQLite provider ignores schemas.</summary>
    private static string? SchemaOf(ITable table, Dialect dialect)
        => dialect.Database.Dialect == SqlDialect.Sqlite ? null : table.Schema;

    private static IEnumerable<string?> CollationsOf(CatalogTable table)
        => table.Columns.Select(column => column.Collation)
            .Concat(table.Indexes.SelectMany(index => index.Terms).Select(term => term.Collation));

    private static CatalogTable Describe(ITable table, Dialect dialect) => new(table.Name)
    {
        Schema = SchemaOf(table, dialect),
        Columns = [.. table.Columns.Select(column => Describe(column, dialect))],
        Indexes =
        [
            .. table.UniqueConstraints.Where(key => !IsRowId(key.Columns[0], dialect) || key != table.PrimaryKey)
                .Select(Describe),
            .. table.Indexes.Select(index => dialect.DescribeIndex(Describe(index), index)),
        ],
    };

    private static CatalogColumn Describe(IColumn column, Dialect dialect)
        => new(column.Name, column.StoreType, column.PropertyMappings.Count > 0 ? column.Collation : null)
        {
            IsNullable = column.IsNullable,
            IsRowId = IsRowId(column, dialect),
        };

    private static bool IsRowId(IColumn column, Dialect dialect)
        => dialect.Database.Dialect == SqlDialect.Sqlite
            && column.Table.PrimaryKey?.Columns is [var key]
            && key == column
            && column.StoreType.Equals("INTEGER", StringComparison.OrdinalIgnoreCase);

    private static CatalogIndex Describe(IUniqueConstraint key)
        => new(key.Name, [.. key.Columns.Select(column => new CatalogTerm(column.Name))])
        {
            Role = key.GetIsPrimaryKey() ? IndexRole.PrimaryKey : IndexRole.UniqueConstraint,
        };

    private static CatalogIndex Describe(ITableIndex index)
    {
        var terms = index.Columns.Select((column, i) => new CatalogTerm(column.Name, index.GetCollationAt(i))
        {
            IsDescending = index.IsDescending is { } descending && (descending.Count == 0 || descending[i]),
        });
        return new CatalogIndex(index.Name, [.. terms])
        {
            Kind = index.GetKind(),
            Role = index.IsUnique ? IndexRole.UniqueIndex : IndexRole.Index,
            Condition = index.Filter,
        };
    }
}
