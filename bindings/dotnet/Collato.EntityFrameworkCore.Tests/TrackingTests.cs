namespace Collato.EntityFrameworkCore.Tests;

/// <summary>
/// The change tracker matches keys as the database does, and still sees every edit. For both engines.
/// </summary>
public abstract class TrackingSuite(Engine engine) : IDisposable
{
    private static readonly Action<ModelBuilder> _model = model =>
    {
        model.UseCollation("NOCASE");
        model.Entity<Country>().HasKey(country => country.Code);
        model.Entity<City>().OwnsOne(city => city.Mayor);
        model.Entity<Product>().Property(product => product.Id).HasConversion(id => id.Text, text => new Sku(text));
    };

    private readonly TestContext _context = Fill(engine.Create(_model));

    public void Dispose()
    {
        _context.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData(QueryTrackingBehavior.TrackAll)]
    [InlineData(QueryTrackingBehavior.NoTracking)]
    [InlineData(QueryTrackingBehavior.NoTrackingWithIdentityResolution)]
    public void Include_finds_children_whose_key_has_another_case(QueryTrackingBehavior tracking)
    {
        var countries = _context.Set<Country>().AsTracking(tracking).Include(country => country.Cities);
        Assert.Equal(2, countries.AsSplitQuery().Single().Cities.Count);
        _context.ChangeTracker.Clear();
        Assert.Equal(
            ["öst", "Öst"], countries.Single().Cities.OrderBy(city => city.Id).Select(city => city.CountryCode));
        Assert.False(_context.ChangeTracker.HasChanges());
    }

    [Fact]
    public void A_key_in_another_case_is_the_same_entity()
    {
        var country = _context.Set<Country>().Single();
        var product = _context.Set<Product>().Single();
        _context.Commands.Clear();
        Assert.Same(country, _context.Find<Country>("öst"));
        Assert.Same(product, _context.Find<Product>(new Sku("é-1")));
        Assert.Empty(_context.Commands);
        Assert.Throws<InvalidOperationException>(() => _context.Add(new Country { Code = "Öst" }));
    }

    [Fact]
    public void An_edit_of_case_alone_is_saved()
    {
        var cities = _context.Set<City>().Include(city => city.Country).OrderBy(city => city.Id).ToList();
        (cities[0].Name, cities[0].CountryCode, cities[1].Mayor) = ("WIEN", "öST", new Mayor { Name = "ELKE" });
        _context.SaveChanges();

        var saved = _context.Set<City>().AsNoTracking().OrderBy(city => city.Id).ToList();
        Assert.Equal(("WIEN", "öST", "ELKE"), (saved[0].Name, saved[0].CountryCode, saved[1].Mayor?.Name));
        Assert.NotNull(cities[0].Country);
    }

    [Fact]
    public void Groups_of_a_collated_column_are_not_split_on_the_client()
        => Assert.Equal(2, Assert.Single(_context.Set<City>().GroupBy(city => city.CountryCode).ToList()).Count());

    [Fact]
    public void A_foreign_key_takes_the_collation_of_its_principal()
    {
        using var context = Fill(engine.Create(_model + (model => model.UseCollation(null)
            .Entity<Country>().Property(country => country.Code).UseCollation("UNICODE_CI"))));
        Assert.Equal(2, context.Set<City>().Count(city => city.CountryCode == "ÖST"));
        Assert.Equal(0, context.Set<City>().Count(city => city.Name == "WIEN"));
    }

    /// <summary>A server's nearest to NOCASE takes more keys for equal, and its nearest to RTRIM fewer.</summary>
    [Theory]
    [InlineData("NOCASE", "é", "e\u0301")]
    [InlineData("RTRIM", "a", "a ")]
    public void Keys_are_equal_exactly_where_the_database_takes_them_so(string collation, string code, string other)
    {
        using var context = engine.Create(_model + (model => model.UseCollation(collation)));
        var country = context.Add(new Country { Code = code }).Entity;
        context.SaveChanges();
        Assert.Equal(
            context.Set<Country>().Any(each => each.Code == other),
            context.Set<Country>().Local.FindEntry(other)?.Entity == country);
    }

    /// <summary>
    /// The children come first and name their parent in another case, so the save must find their order.
    /// </summary>
    private static TestContext Fill(TestContext context)
    {
        context.AddRange(
            new City { Id = 1, Name = "Wien", CountryCode = "öst" },
            new City { Id = 2, Name = "Graz", CountryCode = "Öst", Mayor = new Mayor { Name = "Elke" } },
            new Country { Code = "ÖST" },
            new Product { Id = new Sku("É-1") });
        context.SaveChanges();
        context.ChangeTracker.Clear();
        return context;
    }

    private readonly record struct Sku(string Text);

    private sealed class Product
    {
        public Sku Id { get; set; }
    }

    private sealed class Country
    {
        public required string Code { get; set; }

        public List<City> Cities { get; } = [];
    }

    private sealed class City
    {
        public int Id { get; set; }

        public required string Name { get; set; }

        public required string CountryCode { get; set; }

        public Country? Country { get; set; }

        public Mayor? Mayor { get; set; }
    }

    private sealed class Mayor
    {
        public required string Name { get; set; }
    }
}

public sealed class EmbeddedTrackingTests(EmbeddedEngine engine) : TrackingSuite(engine), IClassFixture<EmbeddedEngine>;

[Collection(nameof(ServerEngine))]
public sealed class ServerTrackingTests(ServerEngine engine) : TrackingSuite(engine);
