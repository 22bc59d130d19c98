using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>The tables, indexes and collations of a database or of a model. It never changes.</summary>
public sealed class Catalog
{
    /// <summary>Describes a model.</summary>
    /// <param name="tables">Its tables and views.</param>
    /// <param name="collations">The collations that it defines. Collato's own need no definition.</param>
    /// <param name="triggers">Its triggers.</param>
    /// <param name="database">The database that it is for. The default is SQLite.</param>
    public Catalog(
        IEnumerable<CatalogTable> tables,
        IEnumerable<CatalogCollation>? collations = null,
        IEnumerable<CatalogTrigger>? triggers = null,
        CatalogDatabase? database = null)
        : this(CatalogWriter.Write(database ?? new(), collations ?? [], tables, triggers ?? []))
    {
    }

    internal Catalog(CatalogHandle handle)
    {
        var reader = new CatalogReader(handle);
        Database = reader.Database();
        Collations = reader.Collations();
        Tables = reader.Tables();
        Triggers = reader.Triggers();
        Handle = handle;
    }

    /// <summary>The database as a whole.</summary>
    public CatalogDatabase Database { get; }

    /// <summary>Its tables and views.</summary>
    public IReadOnlyList<CatalogTable> Tables { get; }

    /// <summary>The collations that it defines.</summary>
    public IReadOnlyList<CatalogCollation> Collations { get; }

    /// <summary>Its triggers.</summary>
    public IReadOnlyList<CatalogTrigger> Triggers { get; }

    internal CatalogHandle Handle { get; }

    /// <summary>Copies the schemas of a PostgreSQL database, through the system's libpq.</summary>
    /// <param name="url">A postgresql:// URL or another of libpq's connection strings, which Npgsql's are not.</param>
    public static Catalog FromPostgres(string url)
    {
        ArgumentNullException.ThrowIfNull(url);
        Native.PostgresOpen(Utf8(url), out var server);
        using (server)
        {
            Native.PostgresCatalog(server, out var catalog);
            return new Catalog(catalog);
        }
    }

    /// <summary>The table or view with a name, as the database would find it.</summary>
    /// <exception cref="UnknownNameException">There is none.</exception>
    public CatalogTable GetTable(string name, string? schema = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        Native.CatalogFindTable(Handle, Utf8(schema), Utf8(name), out var table);
        return Tables[(int)table];
    }

    /// <summary>The column at TABLE.COLUMN or SCHEMA.TABLE.COLUMN, whose names may be quoted as in SQL.</summary>
    /// <exception cref="UnknownNameException">There is none.</exception>
    public CatalogColumn GetColumn(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        Native.CatalogFindColumn(Handle, Utf8(path), out var table, out var column);
        return Tables[(int)table].Columns[(int)column];
    }

    /// <summary>Checks its tables, indexes and foreign keys, without a database.</summary>
    public IReadOnlyList<Diagnostic> Check()
    {
        Native.CatalogCheck(Handle, out var findings);
        return Diagnostic.ReadAll(findings);
    }

    /// <summary>What this model has that a live catalog lacks, or has under another collation or kind.</summary>
    public IReadOnlyList<Diagnostic> CompareWith(Catalog live)
    {
        ArgumentNullException.ThrowIfNull(live);
        Native.CatalogCompare(Handle, live.Handle, out var mismatches);
        return Diagnostic.ReadAll(mismatches);
    }
}
