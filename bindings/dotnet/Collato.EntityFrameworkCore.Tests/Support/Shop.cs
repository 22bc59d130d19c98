namespace Collato.EntityFrameworkCore.Tests;

/// <summary>An application's model, whose rows are either in lists, which are the oracle, or in a database.</summary>
public sealed record Shop(IQueryable<Customer> Customers, IQueryable<Purchase> Purchases, IQueryable<Payment> Payments)
{
    private static readonly string[] _texts =
    [
        "john", "John", "JOHN", "john ", "Émile", "émile", "Emile", "", " ", "\u00A0ann\u2003", "\tann\r\n", "\u00AD",
        "\u3000\u0085", "izmir", "İzmir", "a_b", "😀b", "Straße", "STRASSE",
    ];

    public static Shop InLists()
    {
        var customers = _texts.Select((_, i) => NewCustomer(i)).ToList();
        var purchases = customers.SelectMany(customer => customer.Purchases).ToList();
        var payments = _texts.Select((text, i) => i % 2 == 0
            ? new Cheque { Id = i + 1, Payer = text, Bank = Text(i + 1) }
            : (Payment)new Transfer { Id = i + 1, Payer = text });
        return new Shop(customers.AsQueryable(), purchases.AsQueryable(), payments.ToList().AsQueryable());
    }

    public static Shop In(DbContext context)
        => new(context.Set<Customer>(), context.Set<Purchase>(), context.Set<Payment>());

    public static void Describe(ModelBuilder model)
    {
        model.Entity<Customer>(customer =>
        {
            customer.HasIndex(c => c.Name);
            customer.OwnsOne(c => c.Home);
            customer.OwnsMany(c => c.Notes).ToJson();
            customer.Property(c => c.Level).HasConversion<string>();
            customer.Property(c => c.Code).HasConversion(code => code.Text, text => new Code(text));
        });
        model.Entity<Payment>().UseTpcMappingStrategy().Property(payment => payment.Id).ValueGeneratedNever();
        model.Entity<Company>();
        model.Entity<Cheque>();
        model.Entity<Transfer>();
    }

    private static string Text(int position) => _texts[position % _texts.Length];

    private static Customer NewCustomer(int i)
    {
        var customer = i % 3 == 0 ? new Company { Branch = Text(i + 1) } : new Customer();
        (customer.Id, customer.Name, customer.Nickname) = (i + 1, Text(i), i % 4 == 0 ? null : Text(i * 5));
        (customer.Level, customer.Code, customer.Home) = ((Level)(i % 2), new(Text(i)), new() { Town = Text(i + 4) });
        customer.Separator = " _n"[i % 3];
        customer.Tags = [Text(i + 1), Text(i + 2)];
        customer.Notes = [new() { Text = Text(i + 2) }, new() { Text = Text(i + 5) }];
        customer.Purchases.AddRange(Enumerable.Range(0, i % 4).Select(
            n => new Purchase { Id = (i * 10) + n + 1, Item = Text(i + n), Customer = customer }));
        return customer;
    }
}

public enum Level
{
    Plain,
    Gold,
}

public sealed record Code(string Text)
{
    public static explicit operator string(Code code) => code.Text;
}

public class Customer
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Nickname { get; set; }

    public char Separator { get; set; }

    public Level Level { get; set; }

    public Code Code { get; set; } = new("");

    public Address Home { get; set; } = new();

    public List<string> Tags { get; set; } = [];

    public List<Note> Notes { get; set; } = [];

    public List<Purchase> Purchases { get; } = [];
}

public sealed class Company : Customer
{
    public string Branch { get; set; } = "";
}

public sealed class Address
{
    public string Town { get; set; } = "";
}

public sealed class Note
{
    public string Text { get; set; } = "";
}

public sealed class Purchase
{
    public int Id { get; set; }

    public string Item { get; set; } = "";

    public required Customer Customer { get; set; }
}

public abstract class Payment
{
    public int Id { get; set; }

    public string Payer { get; set; } = "";
}

public sealed class Cheque : Payment
{
    public string Bank { get; set; } = "";
}

public sealed class Transfer : Payment;
