using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Internal;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Collato.EntityFrameworkCore;

/// <summary>Puts the shared services in the place of a provider's, which must be registered already.</summary>
internal static class SharedServices
{
    /// <typeparam name="TDialect">The database.</typeparam>
    /// <typeparam name="TPostprocessorFactory">The provider's own, which ours runs first.</typeparam>
    public static IServiceCollection AddComparisons<TDialect, TPostprocessorFactory>(this IServiceCollection services)
        where TDialect : Dialect
        where TPostprocessorFactory : class, IQueryTranslationPostprocessorFactory
    {
        services.TryAddScoped<Dialect, TDialect>();
        services.TryAddScoped<RuleInputs>();
        services.TryAddScoped<TPostprocessorFactory>();
        new EntityFrameworkRelationalServicesBuilder(services)
            .TryAdd<IConventionSetPlugin, CollationConventionPlugin>()
            .TryAdd<IEvaluatableExpressionFilterPlugin, SpanConversionFilter>()
            .TryAdd<IMemberTranslatorPlugin, TextTranslator>()
            .TryAdd<IMethodCallTranslatorPlugin, TextTranslator>()
            .TryAdd<IMethodCallTranslatorPlugin, MarkerTranslator>();
        return services
            .Substitute<IModelRuntimeInitializer, CompiledModelInitializer>()
            .Substitute<IQueryCompiler, AmbientCultureCompiler>()
            .Substitute<IDatabase, VariantCompilingDatabase>()
            .Substitute<IQueryTranslationPreprocessorFactory, PreprocessorFactory>()
            .Substitute<IQueryTranslationPostprocessorFactory, PostprocessorFactory<TPostprocessorFactory>>();
    }

    /// <summary>Replaces a service's implementation, and keeps its lifetime.</summary>
    public static IServiceCollection Substitute<TService, TImplementation>(this IServiceCollection services)
        where TImplementation : TService
    {
        var lifetime = services.Last(service => service.ServiceType == typeof(TService)).Lifetime;
        return services.Replace(new ServiceDescriptor(typeof(TService), typeof(TImplementation), lifetime));
    }
}
