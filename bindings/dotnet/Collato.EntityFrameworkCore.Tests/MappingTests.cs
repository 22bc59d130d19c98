namespace Collato.EntityFrameworkCore.Tests;

/// <summary>Text that is not simply a column of its entity's table. For both engines.</summary>
public abstract class MappingSuite(Engine engine)
{
    [Theory]
    [InlineData(null)]
    [InlineData("UNICODE")]
    public void Text_is_compared_exactly_wherever_it_is_stored(string? collation)
    {
        using var context = engine.Create(model => Describe(model.UseCollation(collation)));
        context.Database.ExecuteSqlRaw("""CREATE VIEW "Titles" AS SELECT "Title" FROM "Book" """);
        context.AddRange(NewNovel("Émile"), NewNovel("émile"), NewNovel("Emile"));
        context.SaveChanges();

        foreach (var (comparison, expected) in new[] { (Ordinal, 1), (OrdinalIgnoreCase, 2) })
        {
            var novels = context.Set<Novel>();
            int[] counts =
            [
                novels.Count(n => n.Title.Equals("émile", comparison)),
                novels.Count(n => n.Hero.Equals("émile", comparison)),
                context.Set<Shelf>().Count(shelf => shelf.Plate.Text.Equals("émile", comparison)),
                context.Set<Shelf>().Count(shelf => shelf.Sign.Text.StartsWith("ém", comparison)),
                novels.Count(n => n.Tags.Contains("émile", StringComparer.FromComparison(comparison))),
                novels.Count(n => n.Shelves.Any(shelf => shelf.Label.Equals("émile", comparison))),
                context.Set<Heading>().Count(h => h.Title.Equals("émile", comparison)),
                context.Database.SqlQuery<string>($"""SELECT "Title" AS "Value" FROM "Book" """)
                    .Count(title => title.Equals("émile", comparison)),
                novels.Select(n => n.Title).Concat(novels.Where(n => n.Id < 0).Select(n => n.Hero))
                    .Count(title => title.Equals("émile", comparison)),
            ];
            Assert.Equal(counts.Select(_ => expected), counts);
        }

        Assert.Empty(context.Database.CheckCollations());
    }

    [Fact]
    public void An_included_collection_is_filtered_and_ordered_by_a_rule()
    {
        using var context = engine.Create(Describe);
        var novel = NewNovel("b_");
        novel.Shelves.AddRange([new() { Label = "a" }, new() { Label = "BB" }, new() { Label = "ba" }]);
        context.Add(novel);
        context.SaveChanges();

        var novels = context.Set<Novel>().AsNoTracking().Include(n => n.Shelves
            .Where(shelf => shelf.Label.StartsWith("b", OrdinalIgnoreCase))
            .OrderBy(shelf => shelf.Label, StringComparer.OrdinalIgnoreCase));
        Assert.Equal(["ba", "BB", "b_"], novels.Single().Shelves.Select(shelf => shelf.Label));
        Assert.Equal(["ba", "BB", "b_"], novels.AsSplitQuery().Single().Shelves.Select(shelf => shelf.Label));
    }

    [Fact]
    public void Updates_and_deletes_compare_across_tables()
    {
        using var context = engine.Create(model => Shop.Describe(model.UseCollation("UNICODE")));
        var lists = Shop.InLists();
        context.AddRange(lists.Customers);
        context.SaveChanges();

        var (shop, names) = (Shop.In(context), new HashSet<string>(StringComparer.Ordinal) { "John", "émile" });
        Func<Shop, IQueryable<Purchase>>[] selections =
        [
            s => s.Purchases.Where(p => p.Customer.Name.Equals(p.Item, Ordinal)),
            s => s.Purchases.Where(p => names.Contains(p.Customer.Name)),
            s => s.Purchases.OrderBy(p => p.Item, StringComparer.Ordinal).ThenBy(p => p.Id).Take(4),
            s => s.Purchases.Join(s.Customers, p => p.Item, c => c.Name, (p, c) => p, StringComparer.Ordinal),
        ];
        foreach (var select in selections)
        {
            var expected = select(lists).Select(p => p.Id).Order().ToList();
            using (context.Database.BeginTransaction())
            {
                select(shop).ExecuteUpdate(set => set.SetProperty(p => p.Item, "?"));
                Assert.Equal(expected, shop.Purchases.Where(p => p.Item == "?").Select(p => p.Id).Order());
            }

            using (context.Database.BeginTransaction())
            {
                Assert.Equal(expected.Count, select(shop).ExecuteDelete());
            }
        }
    }

    [Fact]
    public void Raw_sql_and_hinted_lists_keep_the_rule()
    {
        using var context = engine.Open("NOCASE");
        var raw = context.Set<Person>().FromSql($"""SELECT * FROM "Person" """);
        var names = new HashSet<string>(StringComparer.Ordinal) { "John", "émile" };
        Assert.Equal(1, raw.Count(p => p.Name.Equals("John", Ordinal)));
        Assert.Equal(2, raw.Count(p => EF.Constant(names).Contains(p.Name)));
        Assert.Equal(2, raw.Count(p => EF.Parameter(names).Contains(p.Name)));
    }

    private static void Describe(ModelBuilder model)
    {
        model.Entity<Book>().UseTptMappingStrategy();
        model.Entity<Shelf>().ComplexProperty(shelf => shelf.Plate);
        model.Entity<Shelf>().ComplexProperty(shelf => shelf.Sign).ToJson();
        model.Entity<Novel>().HasMany(novel => novel.Shelves).WithMany();
        model.Entity<Heading>().HasNoKey().ToView("Titles");
    }

    private static Novel NewNovel(string text) => new()
    {
        Title = text,
        Hero = text,
        Tags = ["other", text],
        Shelves = [new() { Label = text, Plate = new(text), Sign = new(text) }],
    };

    private sealed record Caption(string Text);

    private sealed record Heading(string Title);

    private class Book
    {
        public int Id { get; set; }

        public required string Title { get; set; }
    }

    private sealed class Novel : Book
    {
        public required string Hero { get; set; }

        public required List<string> Tags { get; set; }

        public required List<Shelf> Shelves { get; set; }
    }

    private sealed class Shelf
    {
        public int Id { get; set; }

        public required string Label { get; set; }

        public Caption Plate { get; set; } = new("");

        public Caption Sign { get; set; } = new("");
    }
}

public sealed class EmbeddedMappingTests(EmbeddedEngine engine) : MappingSuite(engine), IClassFixture<EmbeddedEngine>;

[Collection(nameof(ServerEngine))]
public sealed class ServerMappingTests(ServerEngine engine) : MappingSuite(engine);
