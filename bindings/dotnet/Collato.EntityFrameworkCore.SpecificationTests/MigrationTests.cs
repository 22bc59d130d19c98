using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Scaffolding;

namespace Collato.EntityFrameworkCore.SpecificationTests;

/// <summary>Each test applies a migration, and reads the result back as scaffolding does.</summary>
public sealed class MigrationTests : MigrationsTestBase<MigrationTests.MigrationFixture>
{
    private const string NoSequences = "SQLite has no sequences.";

    public MigrationTests(MigrationFixture fixture)
        : base(fixture)
        => Fixture.TestSqlLoggerFactory.Clear();

    protected override string NonDefaultCollation => "sv_SE_NOCASE";

    // SQLite has no schemas, and its provider reads neither comments, names of constraints nor computed SQL back.
    protected override bool AssertSchemaNames => false;

    protected override bool AssertComments => false;

    protected override bool AssertConstraintNames => false;

    protected override bool AssertComputedColumns => false;

    [Fact]
    public override Task Add_required_primitive_collection_with_custom_default_value_sql_to_existing_table()
        => Add_required_primitive_collection_with_custom_default_value_sql_to_existing_table_core("'[7]'");

    [Fact]
    public override Task Add_required_primitve_collection_with_custom_default_value_sql_to_existing_table()
        => Add_required_primitve_collection_with_custom_default_value_sql_to_existing_table_core("'[7]'");

    [Fact(Skip = NoSequences)]
    public override Task Create_sequence() => base.Create_sequence();

    [Fact(Skip = NoSequences)]
    public override Task Create_sequence_long() => base.Create_sequence_long();

    [Fact(Skip = NoSequences)]
    public override Task Create_sequence_short() => base.Create_sequence_short();

    [Fact(Skip = NoSequences)]
    public override Task Create_sequence_all_settings() => base.Create_sequence_all_settings();

    [Fact(Skip = NoSequences)]
    public override Task Alter_sequence_all_settings() => base.Alter_sequence_all_settings();

    [Fact(Skip = NoSequences)]
    public override Task Alter_sequence_increment_by() => base.Alter_sequence_increment_by();

    [Fact(Skip = NoSequences)]
    public override Task Alter_sequence_restart_with() => base.Alter_sequence_restart_with();

    [Fact(Skip = NoSequences)]
    public override Task Drop_sequence() => base.Drop_sequence();

    [Fact(Skip = NoSequences)]
    public override Task Rename_sequence() => base.Rename_sequence();

    [Fact(Skip = NoSequences)]
    public override Task Move_sequence() => base.Move_sequence();

    [Fact(Skip = "The SQLite provider drops a key by rebuilding its table, which this migration has removed.")]
    public override Task Multiop_rename_table_and_drop() => base.Multiop_rename_table_and_drop();

    public sealed class MigrationFixture : MigrationsFixtureBase
    {
        public override RelationalTestHelpers TestHelpers => MemoryStore.Helpers;

        protected override string StoreName => nameof(MigrationTests);

        protected override ITestStoreFactory TestStoreFactory => MemoryStore.Factory;

        protected override IServiceCollection AddServices(IServiceCollection serviceCollection)
        {
            var design = new ServiceCollection();
            new CollatoDesignTimeServices().ConfigureDesignTimeServices(design);
            var reader = design.Single(service => service.ServiceType == typeof(IDatabaseModelFactory));
            return base.AddServices(serviceCollection).AddScoped(reader.ServiceType, reader.ImplementationType!);
        }
    }
}
