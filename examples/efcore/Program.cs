using System.Globalization;
using Contacts;
using Microsoft.EntityFrameworkCore;

using var db = new ContactsContext();
db.Database.OpenConnection(); // A database in memory lasts only while its connection is open.
db.Database.EnsureCreated();
db.AddRange(
    new Contact { Name = "Öberg", Email = "Åsa@example.com", City = "Malmö" },
    new Contact { Name = "zetterberg", Email = "nils@example.com", City = "MALMÖ" },
    new Contact { Name = "Åkesson", Email = "lena@example.com", City = "Izmir" },
    new Contact { Name = "Andersson", Email = "deniz@example.com", City = "İzmir" });
db.SaveChanges();

Show("In Swedish order", db.Contacts.OrderBy(c => c.Name));

var email = "åsa@EXAMPLE.com";
Show("By email, from the index", db.Contacts.Where(c => c.Email.Equals(email, StringComparison.OrdinalIgnoreCase)));

// Nothing indexes City for this comparison. The rows are right all the same, and the log says what would be faster.
CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
Show("In izmir, to a Turk", db.Contacts.Where(c => c.City.Equals("izmir", StringComparison.CurrentCultureIgnoreCase)));

try
{
    db.Add(new Contact { Name = "Berg", Email = "ÅSA@EXAMPLE.COM", City = "Lund" });
    db.SaveChanges();
}
catch (DbUpdateException error)
{
    Console.WriteLine($"The same email in capitals: {error.InnerException?.Message}");
}

static void Show(string title, IQueryable<Contact> contacts)
    => Console.WriteLine($"{title}: {string.Join(", ", contacts.Select(c => c.Name))}");
