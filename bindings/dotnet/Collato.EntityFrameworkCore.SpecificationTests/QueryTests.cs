using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Translations;
using Microsoft.EntityFrameworkCore.TestModels.BasicTypesModel;

namespace Collato.EntityFrameworkCore.SpecificationTests;

public sealed class BasicTypesFixture : BasicTypesQueryFixtureBase
{
    protected override ITestStoreFactory TestStoreFactory => MemoryStore.Factory;
}

/// <summary>
/// The base is the suite for every provider, since the relational one requires each StringComparison to fail. The
/// three tests that require that of the cultures here require their rows instead.
/// </summary>
public sealed class StringTranslationTests(BasicTypesFixture fixture)
    : StringTranslationsTestBase<BasicTypesFixture>(fixture)
{
    public override Task StartsWith_with_StringComparison_unsupported()
        => WithEachComparison(comparison => AssertQuery(
            data => data.Set<BasicTypesEntity>().Where(e => e.String.StartsWith("Se", comparison))));

    public override Task EndsWith_with_StringComparison_unsupported()
        => WithEachComparison(comparison => AssertQuery(
            data => data.Set<BasicTypesEntity>().Where(e => e.String.EndsWith("le", comparison))));

    public override Task Contains_with_StringComparison_unsupported()
        => WithEachComparison(comparison => AssertQuery(
            data => data.Set<BasicTypesEntity>().Where(e => e.String.Contains("att", comparison))));

    [Fact(Skip = "The SQLite provider translates string.Join only as an aggregate.")]
    public override Task Join_non_aggregate() => base.Join_non_aggregate();

    private static async Task WithEachComparison(Func<StringComparison, Task> check)
    {
        foreach (var comparison in Enum.GetValues<StringComparison>())
        {
            await check(comparison);
        }
    }
}

/// <summary>Searches for wildcards, escapes, empty strings and null.</summary>
public sealed class FunkyDataTests(FunkyDataTests.FunkyFixture fixture)
    : FunkyDataQueryTestBase<FunkyDataTests.FunkyFixture>(fixture)
{
    public sealed class FunkyFixture : FunkyDataQueryFixtureBase
    {
        protected override ITestStoreFactory TestStoreFactory => MemoryStore.Factory;
    }
}
