using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Scaffolding;
using Microsoft.EntityFrameworkCore.Scaffolding.Metadata;
using Microsoft.EntityFrameworkCore.Sqlite.Scaffolding.Internal;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Reads a database for scaffolding. The provider sees stored names and the expressions behind hash and sort-key
/// indexes, so collations and indexes are taken from the engine's catalog.
/// </summary>
internal sealed class CollatoDatabaseModelFactory(
    IDiagnosticsLogger<DbLoggerCategory.Scaffolding> logger, IRelationalTypeMappingSource mappings)
    : SqliteDatabaseModelFactory(logger, mappings)
{
    public override DatabaseModel Create(string connectionString, DatabaseModelFactoryOptions options)
    {
        using var connection = new CollatoConnection(connectionString);
        return Create(connection, options);
    }

    public override DatabaseModel Create(DbConnection connection, DatabaseModelFactoryOptions options)
    {
        var wasClosed = connection.State == ConnectionState.Closed;
        var embedded = CollatoRelationalConnection.Require(connection);
        embedded.Open();
        try
        {
            using var indexless = new IndexlessConnection(embedded);
            var database = base.Create(indexless, options);
            var catalog = embedded.GetCatalog().Tables.Where(table => table.Schema is null or "main")
                .ToDictionary(table => table.Name);
            foreach (var table in database.Tables.ToList())
            {
                if (catalog.TryGetValue(table.Name, out var described))
                {
                    Correct(table, described);
                }
                else
                {
                    // It is the engine's own.
                    database.Tables.Remove(table);
                }
            }

            return database;
        }
        finally
        {
            if (wasClosed)
            {
                connection.Close();
            }
        }
    }

    private static void Correct(DatabaseTable table, CatalogTable described)
    {
        var columns = described.Columns.ToDictionary(column => column.Name);
        foreach (var column in table.Columns)
        {
            var collation = columns[column.Name].Collation;
            column.Collation = collation == "BINARY" || table is DatabaseView ? null : collation;
        }

        // A model can't describe an index on an expression.
        foreach (var index in described.Indexes.Where(
            index => index.Role is IndexRole.Index or IndexRole.UniqueIndex
                && index.Terms.All(term => term.Column is not null)))
        {
            table.Indexes.Add(ToIndex(table, index));
        }
    }

    private static DatabaseIndex ToIndex(DatabaseTable table, CatalogIndex described)
    {
        var index = new DatabaseIndex
        {
            Table = table,
            Name = described.Name,
            IsUnique = described.Role == IndexRole.UniqueIndex,
            IsDescending = [.. described.Terms.Select(term => term.IsDescending)],
            Filter = described.Condition,
        };
        foreach (var term in described.Terms)
        {
            index.Columns.Add(table.Columns.First(column => column.Name == term.Column));
        }

        var collations = described.Terms
            .Select(term => term.Provenance == CollationProvenance.Declared ? term.Collation : null).ToArray();
        index[RelationalAnnotationNames.Collation] = collations.Any(name => name is not null) ? collations : null;
        index[AnnotationNames.Kind] = described.Kind == IndexKind.BTree ? null : described.Kind.ToString();
        return index;
    }
}
