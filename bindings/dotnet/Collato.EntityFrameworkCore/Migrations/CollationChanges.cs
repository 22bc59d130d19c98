using System.Collections;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Takes changes of collation out of AlterColumn. The provider would copy the table, which loses its triggers and
/// finds duplicates only after the old table is gone. The engine's statement validates first and changes it in place.
/// </summary>
internal static class CollationChanges
{
    private const string DefaultCollation = "BINARY";

    /// <summary>The operations, with the engine's statements before each run of AlterColumn.</summary>
    public static List<MigrationOperation> Plan(IReadOnlyList<MigrationOperation> operations)
    {
        var planned = new List<MigrationOperation>();
        for (var next = 0; next < operations.Count;)
        {
            // The columns of a composite key must change at once, or a state between might have duplicates.
            var run = operations.Skip(next).TakeWhile(each => each is AlterColumnOperation).Cast<AlterColumnOperation>()
                .ToList();
            if (run is [])
            {
                planned.Add(operations[next++]);
                continue;
            }

            if (SqlFor([.. run.Where(ChangesCollation)]) is { Length: > 0 } sql)
            {
                planned.Add(new SqlOperation { Sql = sql });
            }

            planned.AddRange(run.Where(column => !ChangesCollation(column) || ChangesMore(column)));
            next += run.Count;
        }

        return planned;
    }

    private static bool ChangesCollation(AlterColumnOperation column) => column.Collation != column.OldColumn.Collation;

    private static bool ChangesMore(AlterColumnOperation column)
        => !Facets(column).SequenceEqual(Facets(column.OldColumn), EqualityComparer<object?>.Create(
            StructuralComparisons.StructuralEqualityComparer.Equals));

    /// <summary>All that SQLite stores of a column's definition, but for its collation.</summary>
    private static object?[] Facets(ColumnOperation column) =>
    [
        column.ColumnType ?? (object)column.ClrType,
        column.IsNullable,
        column.DefaultValue,
        column.DefaultValueSql,
        column.ComputedColumnSql,
        column.IsStored,
        column.Comment,
        .. column.GetAnnotations().SelectMany(annotation => new[] { annotation.Name, annotation.Value }),
    ];

    /// <summary>The statements depend only on the columns that change, so a script needs no database.</summary>
    private static string SqlFor(List<AlterColumnOperation> columns)
    {
        if (columns is [])
        {
            return "";
        }

        var tables = columns.GroupBy(column => column.Table).Select(table => new CatalogTable(table.Key)
        {
            Columns = [.. table.DistinctBy(column => column.Name).Select(
                column => new CatalogColumn(column.Name, Type: null, column.OldColumn.Collation))],
        });
        var ownCollations = columns.SelectMany(column => new[] { column.Collation, column.OldColumn.Collation })
            .OfType<string>()
            .Where(name => Dialect.FindBuiltInCollation(name) is null)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Select(name => new CatalogCollation(name, CollationProvider.Application));
        var migration = columns.Aggregate(
            new CollationMigration(),
            (wanted, column) => wanted.WithColumn(column.Table, column.Name, column.Collation ?? DefaultCollation));
        return migration.Plan(new Catalog(tables, ownCollations)).ForwardSql;
    }
}
