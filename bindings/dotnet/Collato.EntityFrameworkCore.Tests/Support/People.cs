using System.Collections.Concurrent;

namespace Collato.EntityFrameworkCore.Tests;

public sealed class Person
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Nickname { get; set; }
}

/// <summary>The same rows in a list, which is the oracle, and in a table of each collation.</summary>
public static class People
{
    private static readonly ConcurrentDictionary<(Engine, string?), Lazy<Func<TestContext>>> _databases = [];

    /// <summary>
    /// Pairs that some rule takes for equal, or sorts otherwise than another, and SQL's special characters.
    /// </summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "john", "John", "JOHN", "John ", "Johnson", "", " ", "Émile", "émile", "Emile", "E\u0301mile", "Straße",
        "STRASSE", "strasse", "İzmir", "izmir", "Izmir", "ızmır", "Ångström", "ångström", "zebra", "Zebra", "Öberg",
        "chata", "cukr", "hrad", "Σίσυφος", "ΣΊΣΥΦΟΣ", "Дмитро", "ДМИТРО", "100%", "a_b", "axb", "O'Brien",
        "back\\slash", "😀john@x", "\uFFFDjohn", "ſ", "s", "K", "\u212A", "file10", "file9",
    ];

    public static IReadOnlyList<Person> All { get; } =
    [
        .. Names.Select((name, i) => new Person
        {
            Id = i + 1,
            Name = name,
            Nickname = (i % 4) switch { 0 => null, 1 => name.ToUpperInvariant(), _ => Names[(i * 7) % Names.Count] },
        }),
    ];

    public static Action<ModelBuilder> Model(string? collation) => model =>
    {
        var person = model.Entity<Person>();
        person.Property(p => p.Id).ValueGeneratedNever();
        person.Property(p => p.Name).UseCollation(collation);
        person.Property(p => p.Nickname).UseCollation(collation);
        person.HasIndex(p => p.Name);
    };

    /// <summary>A context on the rows, which tests share and so must not change.</summary>
    public static TestContext Open(this Engine engine, string? collation)
        => _databases.GetOrAdd((engine, collation), _ => new(() => Create(engine, collation))).Value();

    public static TestContext Fill(this TestContext context)
    {
        context.AddRange(All.Select(p => new Person { Id = p.Id, Name = p.Name, Nickname = p.Nickname }));
        context.SaveChanges();
        context.ChangeTracker.Clear();
        return context;
    }

    private static Func<TestContext> Create(Engine engine, string? collation)
    {
        var (database, model) = (engine.NewDatabase(), Model(collation));
        if (engine is ServerEngine)
        {
            model += builder => builder.HasQueryCulture(new CultureInfo("tr-TR"))
                .HasQueryCulture(new CultureInfo("sv-SE"))
                .HasQueryCollation("UNICODE").HasQueryCollation("en_US_NUMERIC");

            // Before version 16 a server lacks .NET's rules for kana and width, which no name here has.
            database += options => options.UseCollatoComparisons(collato => collato.AllowInexact());
        }

        using var context = new TestContext(database, model);
        context.Database.EnsureCreated();
        context.Fill();
        return () => new TestContext(database, model);
    }
}
