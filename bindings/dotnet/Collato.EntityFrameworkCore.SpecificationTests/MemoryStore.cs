using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Collato.EntityFrameworkCore.SpecificationTests;

/// <summary>A database in memory, which lasts for as long as its one connection is open.</summary>
public sealed class MemoryStore(string name)
    : RelationalTestStore(name, shared: false, new CollatoConnection("Data Source=:memory:"))
{
    public static ITestStoreFactory Factory { get; } = new StoreFactory();

    public static RelationalTestHelpers Helpers { get; } = new ProviderHelpers();

    /// <summary>
    /// The suites make an error of every warning, and compare by other rules than their columns' on purpose.
    /// </summary>
    public override DbContextOptionsBuilder AddProviderOptions(DbContextOptionsBuilder builder)
        => builder
            .UseCollato(Connection, collato => collato.UseQuerySplittingBehavior(QuerySplittingBehavior.SingleQuery))
            .ConfigureWarnings(
                warnings => warnings.Log(CollatoEventId.HostMismatch, SqliteEventId.SchemaConfiguredWarning));

    public override async Task CleanAsync(DbContext context)
    {
        await Connection.CloseAsync();
        await Connection.OpenAsync();
    }

    protected override Task InitializeAsync(
        Func<DbContext> createContext, Func<DbContext, Task>? seed, Func<DbContext, Task>? clean)
        => base.InitializeAsync(createContext, async context =>
        {
            await context.Database.EnsureCreatedAsync();
            await (seed?.Invoke(context) ?? Task.CompletedTask);
        }, clean);

    private sealed class StoreFactory : RelationalTestStoreFactory
    {
        public override TestStore Create(string storeName) => new MemoryStore(storeName);

        public override TestStore GetOrCreate(string storeName) => Create(storeName);

        public override IServiceCollection AddProviderServices(IServiceCollection serviceCollection)
            => serviceCollection.AddEntityFrameworkCollato();
    }

    private sealed class ProviderHelpers : RelationalTestHelpers
    {
        public override LoggingDefinitions LoggingDefinitions
            => CreateServiceProvider().GetRequiredService<LoggingDefinitions>();

        public override IServiceCollection AddProviderServices(IServiceCollection services)
            => Factory.AddProviderServices(services);

        public override DbContextOptionsBuilder UseProviderOptions(DbContextOptionsBuilder optionsBuilder)
            => optionsBuilder.UseCollato("Data Source=:memory:");
    }
}
