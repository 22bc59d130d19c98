using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Contacts;

public class Contact
{
    public int Id { get; set; }

    public required string Name { get; set; }

    public required string Email { get; set; }

    public required string City { get; set; }
}

public class ContactsContext : DbContext
{
    public DbSet<Contact> Contacts => Set<Contact>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseCollato("Data Source=:memory:")
        .LogTo(Console.WriteLine, [CollatoEventId.HostMismatch], options: DbContextLoggerOptions.None);

    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Contact>(contact =>
    {
        // A column's collation decides ==, OrderBy and StartsWith wherever a query names no rule.
        contact.Property(c => c.Name).UseCollation("sv_SE_NOCASE");
        contact.HasIndex(c => c.Name);

        // An index can serve one comparison and leave the column as it is.
        contact.HasIndex(c => c.Email).ForComparison(StringComparison.OrdinalIgnoreCase).IsUnique();
    });
}
