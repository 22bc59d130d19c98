using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.Extensions.DependencyInjection;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Query.Internal;

namespace Collato.EntityFrameworkCore;

/// <summary>Plugs the comparisons into Npgsql's provider.</summary>
internal sealed record ServerOptionsExtension : ComparisonOptionsExtension
{
    public override void ApplyServices(IServiceCollection services)
        => services.AddEntityFrameworkNpgsql()
            .AddComparisons<ServerDialect, NpgsqlQueryTranslationPostprocessorFactory>()
            .Substitute<IQuerySqlGeneratorFactory, ServerQuerySqlGeneratorFactory>()
            .Substitute<IRelationalAnnotationProvider, ServerAnnotationProvider>()
            .Substitute<IMigrationsSqlGenerator, ServerMigrationsSqlGenerator>();

    public override void Validate(IDbContextOptions options)
    {
        if (options.FindExtension<NpgsqlOptionsExtension>() is null)
        {
            throw new InvalidOperationException(
                "UseCollatoComparisons needs UseNpgsql. For SQLite, call UseCollato alone.");
        }
    }
}
