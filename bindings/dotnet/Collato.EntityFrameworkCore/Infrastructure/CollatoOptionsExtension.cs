using Microsoft.Extensions.DependencyInjection;

namespace Collato.EntityFrameworkCore;

/// <summary>Turns the SQLite provider, whose own options hold the connection, into Collato's.</summary>
internal sealed record CollatoOptionsExtension : ComparisonOptionsExtension
{
    /// <summary>For the connections that the context makes itself.</summary>
    public CollatoOptions Connection { get; init; } = CollatoOptions.Default;

    public override void ApplyServices(IServiceCollection services) => services.AddEntityFrameworkCollato();
}
