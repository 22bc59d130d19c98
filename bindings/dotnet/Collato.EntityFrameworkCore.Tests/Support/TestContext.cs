using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>A context whose model is given by a delegate, and which keeps the diagnostics that it logs.</summary>
public sealed class TestContext(Action<DbContextOptionsBuilder> configure, Action<ModelBuilder> model) : DbContext
{
    public List<Diagnostic> Logged { get; } = [];

    public List<string> Commands { get; } = [];

    public IQueryable<Person> People => Set<Person>();

    private Action<ModelBuilder> Describe { get; } = model;

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder)
    {
        optionsBuilder.ReplaceService<IModelCacheKeyFactory, ModelKeys>()
            .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning))
            .LogTo((id, _) => id == RelationalEventId.CommandExecuting || IsCollatos(id), Keep);
        configure(optionsBuilder);
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder) => Describe(modelBuilder);

    private static bool IsCollatos(Microsoft.Extensions.Logging.EventId id)
        => id.Id >= CollatoEventId.CollationConflict.Id;

    private void Keep(EventData data)
    {
        if (data is CollatoEventData found)
        {
            Logged.Add(found.Diagnostic);
        }
        else
        {
            Commands.Add(((CommandEventData)data).Command.CommandText);
        }
    }

    private sealed class ModelKeys : IModelCacheKeyFactory
    {
        public object Create(DbContext context, bool designTime) => (((TestContext)context).Describe, designTime);
    }
}
