using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Scaffolding;
using Microsoft.EntityFrameworkCore.Sqlite.Design.Internal;
using Microsoft.Extensions.DependencyInjection;

[assembly: DesignTimeProviderServices("Collato.EntityFrameworkCore.CollatoDesignTimeServices")]

namespace Collato.EntityFrameworkCore;

/// <summary>What <c>dotnet ef dbcontext scaffold</c> loads when this package is named as the provider.</summary>
public sealed class CollatoDesignTimeServices : IDesignTimeServices
{
    /// <inheritdoc/>
    public void ConfigureDesignTimeServices(IServiceCollection serviceCollection)
    {
        new SqliteDesignTimeServices().ConfigureDesignTimeServices(serviceCollection);
        serviceCollection
            .Substitute<IDatabaseModelFactory, CollatoDatabaseModelFactory>()
            .Substitute<IProviderConfigurationCodeGenerator, CollatoCodeGenerator>()
            .Substitute<IAnnotationCodeGenerator, CollatoAnnotationCodeGenerator>();
    }
}
