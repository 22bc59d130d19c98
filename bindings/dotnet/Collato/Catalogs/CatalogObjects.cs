namespace Collato;

/// <summary>A table or a view.</summary>
/// <param name="Name">Its name.</param>
public sealed record CatalogTable(string Name)
{
    /// <summary>Its schema. Null stands for the database's default.</summary>
    public string? Schema { get; init; }

    /// <summary>What sort of table it is.</summary>
    public TableKind Kind { get; init; }

    /// <summary>Whether it is WITHOUT ROWID.</summary>
    public bool IsWithoutRowId { get; init; }

    /// <summary>Whether it is STRICT.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Its CREATE statement, as its author wrote it.</summary>
    public string? Sql { get; init; }

    /// <summary>Its columns, in order.</summary>
    public IReadOnlyList<CatalogColumn> Columns { get; init; } = [];

    /// <summary>Its indexes, keys and unique constraints.</summary>
    public IReadOnlyList<CatalogIndex> Indexes { get; init; } = [];

    /// <summary>Its foreign keys.</summary>
    public IReadOnlyList<CatalogForeignKey> ForeignKeys { get; init; } = [];
}

/// <summary>A column.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type, as declared.</param>
/// <param name="Collation">Its collation, as users write it. Give null for the database's default.</param>
public sealed record CatalogColumn(string Name, string? Type = "TEXT", string? Collation = null)
{
    /// <summary>Where it got its collation. A catalog decides this itself.</summary>
    public CollationProvenance Provenance { get; internal init; }

    /// <summary>Whether it may hold NULL.</summary>
    public bool IsNullable { get; init; } = true;

    /// <summary>Whether it is computed from other columns.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>Whether it is a virtual table's column that * leaves out.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Whether it is the INTEGER PRIMARY KEY, a key that has no index.</summary>
    public bool IsRowId { get; init; }
}

/// <summary>An index, a unique constraint or a primary key.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Terms">Its columns and expressions, in order.</param>
public sealed record CatalogIndex(string Name, IReadOnlyList<CatalogTerm> Terms)
{
    /// <summary>How it stores its terms.</summary>
    public IndexKind Kind { get; init; }

    /// <summary>Why it exists, which says whether it is unique.</summary>
    public IndexRole Role { get; init; }

    /// <summary>The WHERE clause of a partial index.</summary>
    public string? Condition { get; init; }
}

/// <summary>A column or an expression of an index.</summary>
/// <param name="Column">The column's name, or null for an expression.</param>
/// <param name="Collation">Its collation. Give null to inherit the column's.</param>
public sealed record CatalogTerm(string? Column, string? Collation = null)
{
    /// <summary>The expression, if it is no column.</summary>
    public string? Expression { get; init; }

    /// <summary>Where it got its collation. A catalog decides this itself.</summary>
    public CollationProvenance Provenance { get; internal init; }

    /// <summary>Whether it is in descending order.</summary>
    public bool IsDescending { get; init; }
}

/// <summary>A foreign key.</summary>
/// <param name="Parent">The table that it refers to.</param>
/// <param name="References">Its columns, in order.</param>
public sealed record CatalogForeignKey(string Parent, IReadOnlyList<CatalogReference> References)
{
    /// <summary>The parent's schema. Null stands for the child's own.</summary>
    public string? ParentSchema { get; init; }
}

/// <summary>One column of a foreign key.</summary>
/// <param name="Column">The child's column.</param>
/// <param name="ParentColumn">The parent's. Null, in all of a key's references, stands for its primary key.</param>
public sealed record CatalogReference(string Column, string? ParentColumn = null);

/// <summary>A trigger.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Table">The table or view that fires it.</param>
/// <param name="Sql">Its CREATE statement, as its author wrote it.</param>
/// <param name="Schema">Its schema.</param>
public sealed record CatalogTrigger(string Name, string Table, string Sql, string? Schema = null);

/// <summary>A collation that a database defines: a user's own, an application's or a server's.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Provider">Who implements it.</param>
public sealed record CatalogCollation(string Name, CollationProvider Provider = CollationProvider.Collato)
{
    /// <summary>The locale that it starts from.</summary>
    public string? Locale { get; init; }

    /// <summary>Its ICU tailoring rules.</summary>
    public string? Rules { get; init; }

    /// <summary>On a server: whether different bytes may be equal.</summary>
    public bool IsNondeterministic { get; init; }

    /// <summary>Its name on a server, as a COLLATE clause there takes it.</summary>
    public string? ServerName { get; init; }

    /// <summary>The version that a server recorded for it.</summary>
    public string? RecordedVersion { get; init; }

    /// <summary>The version that the server's library has now.</summary>
    public string? ActualVersion { get; init; }
}

/// <summary>A database as a whole.</summary>
/// <param name="Dialect">The kind of database.</param>
/// <param name="ServerVersion">PostgreSQL's version, as in 150004, or 0.</param>
public sealed record CatalogDatabase(SqlDialect Dialect = SqlDialect.Sqlite, int ServerVersion = 0)
{
    /// <summary>Whether it is an SQLite file that stores text as UTF-16.</summary>
    public bool IsUtf16 { get; init; }

    /// <summary>Whether it is a server that has Collato's helper functions.</summary>
    public bool HasHelpers { get; init; }
}
