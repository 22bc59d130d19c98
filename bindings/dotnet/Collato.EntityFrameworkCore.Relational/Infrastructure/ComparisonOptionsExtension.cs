using Microsoft.Extensions.DependencyInjection;

namespace Collato.EntityFrameworkCore;

/// <summary>The options that both databases have.</summary>
internal abstract record ComparisonOptionsExtension : IDbContextOptionsExtension
{
    public ComparisonMapping Mapping { get; init; }

    public bool AllowsInexact { get; init; }

    public DbContextOptionsExtensionInfo Info => new ExtensionInfo(this);

    public abstract void ApplyServices(IServiceCollection services);

    public virtual void Validate(IDbContextOptions options)
    {
    }

    /// <summary>Models and compiled queries depend on these options, so each choice has caches of its own.</summary>
    private sealed class ExtensionInfo(ComparisonOptionsExtension extension) : DbContextOptionsExtensionInfo(extension)
    {
        public override bool IsDatabaseProvider => false;

        public override string LogFragment => $"Collato={Description} ";

        private (ComparisonMapping Mapping, bool AllowsInexact) Choices { get; }
            = (extension.Mapping, extension.AllowsInexact);

        private string Description => Choices.AllowsInexact ? $"{Choices.Mapping},Inexact" : $"{Choices.Mapping}";

        public override int GetServiceProviderHashCode() => Choices.GetHashCode();

        public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other)
            => other is ExtensionInfo info && info.Choices == Choices;

        public override void PopulateDebugInfo(IDictionary<string, string> debugInfo)
            => debugInfo["Collato"] = Description;
    }
}
