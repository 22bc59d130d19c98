using Collato.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Sqlite.Storage.Internal;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers Collato with dependency injection.</summary>
public static class CollatoServiceCollectionExtensions
{
    /// <summary>Registers a context that uses Collato. It takes the place of AddSqlite.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="connectionString">As for Microsoft.Data.Sqlite, such as "Data Source=app.db".</param>
    /// <param name="collatoOptionsAction">Sets Collato's options, and those of the SQLite provider.</param>
    /// <param name="optionsAction">Sets the context's other options.</param>
    public static IServiceCollection AddCollato<TContext>(
        this IServiceCollection services,
        string? connectionString,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null,
        Action<DbContextOptionsBuilder>? optionsAction = null)
        where TContext : DbContext
        => services.AddDbContext<TContext>(options =>
        {
            optionsAction?.Invoke(options);
            options.UseCollato(connectionString, collatoOptionsAction);
        });

    /// <summary>Adds the provider's services to a collection that is meant for UseInternalServiceProvider.</summary>
    public static IServiceCollection AddEntityFrameworkCollato(this IServiceCollection services)
        => services.AddEntityFrameworkSqlite()
            .AddComparisons<EmbeddedDialect, CollatoPostprocessorFactory>()
            .Substitute<ISqliteRelationalConnection, CollatoRelationalConnection>()
            .Substitute<IQuerySqlGeneratorFactory, CollatoQuerySqlGeneratorFactory>()
            .Substitute<IRelationalAnnotationProvider, CollatoAnnotationProvider>()
            .Substitute<IMigrationsSqlGenerator, CollatoMigrationsSqlGenerator>();
}
