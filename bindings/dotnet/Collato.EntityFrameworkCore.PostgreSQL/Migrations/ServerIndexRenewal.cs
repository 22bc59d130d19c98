using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Keeps an index for a comparison as it is when its column's collation changes. The server would give the new one to
/// any index that had the column's old one, which would then neither serve nor be unique as the model says.
/// </summary>
internal static class ServerIndexRenewal
{
    /// <summary>The operations, with those indexes dropped before the columns change and made again after.</summary>
    public static List<MigrationOperation> Plan(
        IReadOnlyList<MigrationOperation> operations, IModel? model, ServerDialect dialect)
    {
        var planned = operations.ToList();
        var created = operations.OfType<CreateIndexOperation>().Select(index => (index.Schema, index.Name)).ToHashSet();
        var changes = operations.OfType<AlterColumnOperation>()
            .Where(column => column.Collation != column.OldColumn.Collation)
            .ToList();
        var renewed = changes.SelectMany(column => IndexesOf(column, model, dialect)).Distinct()
            .Where(index => !created.Contains((index.Table.Schema, index.Name)))
            .ToList();
        if (renewed is not [])
        {
            planned.InsertRange(planned.IndexOf(changes[^1]) + 1, renewed.Select(CreateIndexOperation.CreateFrom));
            planned.InsertRange(planned.IndexOf(changes[0]), renewed.Select(Drop));
        }

        return planned;
    }

    private static IEnumerable<ITableIndex> IndexesOf(AlterColumnOperation column, IModel? model, ServerDialect dialect)
        => model?.GetRelationalModel().FindTable(column.Table, column.Schema)?.Indexes.Where(
            index => index.Columns.Index().Any(term => term.Item.Name == column.Name
                && index.GetCollationAt(term.Index) is { } name
                && dialect.FindCollation(name, model) is not null)) ?? [];

    private static DropIndexOperation Drop(ITableIndex index)
        => new() { Schema = index.Table.Schema, Table = index.Table.Name, Name = index.Name };
}
