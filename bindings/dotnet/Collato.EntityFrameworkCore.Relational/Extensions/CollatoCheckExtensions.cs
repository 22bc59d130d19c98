using Collato;
using Collato.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Compares a model with its database.</summary>
public static class CollatoCheckExtensions
{
    /// <summary>
    /// Finds each table, column and index of the model that the database lacks or has under another collation or kind,
    /// and what is wrong with the database's own collations. Queries are translated for the model's collations, so
    /// they are exact only while this finds no mismatch.
    /// </summary>
    /// <returns>The findings, each with its fix. They are logged too, and obey ConfigureWarnings.</returns>
    public static IReadOnlyList<Diagnostic> CheckCollations(this DatabaseFacade database)
    {
        ArgumentNullException.ThrowIfNull(database);
        if (!database.GetService<IDbContextOptions>().Extensions.OfType<ComparisonOptionsExtension>().Any())
        {
            throw new InvalidOperationException("This context has neither UseCollato nor UseCollatoComparisons.");
        }

        if (!database.GetService<Storage.IRelationalDatabaseCreator>().Exists())
        {
            throw new InvalidOperationException("The database doesn't exist yet. Apply the migrations first.");
        }

        var model = ModelCatalog.Of(database.GetService<ICurrentDbContext>().Context);
        database.OpenConnection();
        try
        {
            var found = database.GetService<Dialect>().Check(model.Catalog, database.GetDbConnection());
            return database.GetService<IDiagnosticsLogger<DbLoggerCategory.Query>>().ReportAll(found);
        }
        finally
        {
            database.CloseConnection();
        }
    }
}
