using Collato;
using Collato.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Microsoft.EntityFrameworkCore.Infrastructure;

/// <summary>
/// The options of UseCollatoComparisons. The server's version is Npgsql's SetPostgresVersion, or else 15.
/// </summary>
public sealed class CollatoComparisonsOptionsBuilder
{
    private readonly DbContextOptionsBuilder _optionsBuilder;

    internal CollatoComparisonsOptionsBuilder(DbContextOptionsBuilder optionsBuilder)
        => _optionsBuilder = optionsBuilder;

    /// <summary>Chooses how a StringComparison maps to a collation. The default is exact.</summary>
    public CollatoComparisonsOptionsBuilder UseComparisonMapping(ComparisonMapping mapping)
        => With(options => options with { Mapping = mapping });

    /// <summary>
    /// Where the server can only come near .NET's answer, takes that and logs <see cref="CollatoEventId.Inexact"/> with
    /// the difference, instead of refusing the query.
    /// </summary>
    public CollatoComparisonsOptionsBuilder AllowInexact(bool allow = true)
        => With(options => options with { AllowsInexact = allow });

    internal CollatoComparisonsOptionsBuilder With(Func<ServerOptionsExtension, ServerOptionsExtension> change)
    {
        var options = _optionsBuilder.Options.FindExtension<ServerOptionsExtension>() ?? new ServerOptionsExtension();
        ((IDbContextOptionsBuilderInfrastructure)_optionsBuilder).AddOrUpdateExtension(change(options));
        return this;
    }
}
