using Collato;
using Collato.EntityFrameworkCore;

namespace Microsoft.EntityFrameworkCore.Infrastructure;

/// <summary>Collato's options. Those of the SQLite provider are inherited, and come last in a chain of calls.</summary>
public sealed class CollatoDbContextOptionsBuilder : SqliteDbContextOptionsBuilder
{
    internal CollatoDbContextOptionsBuilder(DbContextOptionsBuilder optionsBuilder)
        : base(optionsBuilder)
    {
    }

    /// <summary>Chooses how a StringComparison maps to a collation. The default is exact.</summary>
    public CollatoDbContextOptionsBuilder UseComparisonMapping(ComparisonMapping mapping)
        => With(options => options with { Mapping = mapping });

    /// <summary>Sets how the connections that the context makes read SQL, such as whether LIKE is SQLite's.</summary>
    public CollatoDbContextOptionsBuilder UseConnectionOptions(CollatoOptions connectionOptions)
    {
        ArgumentNullException.ThrowIfNull(connectionOptions);
        return With(options => options with { Connection = connectionOptions });
    }

    internal CollatoDbContextOptionsBuilder With(Func<CollatoOptionsExtension, CollatoOptionsExtension> change)
    {
        var options = OptionsBuilder.Options.FindExtension<CollatoOptionsExtension>() ?? new CollatoOptionsExtension();
        ((IDbContextOptionsBuilderInfrastructure)OptionsBuilder).AddOrUpdateExtension(change(options));
        return this;
    }
}
