using Collato.Interop;

namespace Collato;

/// <summary>
/// One side of a comparison. With a catalog, a column that names its table is looked up there. Otherwise
/// <see cref="Collation"/> and <see cref="Type"/> describe it, and its names only go into SQL and messages.
/// </summary>
/// <param name="Kind">What it is.</param>
/// <param name="Sql">How SQL refers to it. A column's default is its quoted name, and a parameter's is :value.</param>
public sealed record Operand(OperandKind Kind, string? Sql = null)
{
    /// <summary>A column's schema.</summary>
    public string? Schema { get; init; }

    /// <summary>A column's table.</summary>
    public string? Table { get; init; }

    /// <summary>A column's name.</summary>
    public string? Column { get; init; }

    /// <summary>Its collation. Null is the database's default for a column, and unknown for an expression.</summary>
    public string? Collation { get; init; }

    /// <summary>A column's declared type. Null is text.</summary>
    public string? Type { get; init; }

    /// <summary>Whether it may be NULL.</summary>
    public bool IsNullable { get; init; } = true;

    /// <summary>For a fix in C#: the class that the table maps to.</summary>
    public string? HostType { get; init; }

    /// <summary>For a fix in C#: the property that the column maps to.</summary>
    public string? HostMember { get; init; }

    /// <summary>A column of a table. Its collation is needed only where there is no catalog.</summary>
    public static Operand ForColumn(string table, string column, string? collation = null)
        => new(OperandKind.Column) { Table = table, Column = column, Collation = collation };

    /// <summary>A parameter, by its name and prefix.</summary>
    public static Operand ForParameter(string name) => new(OperandKind.Parameter, name);

    internal NativeOperand ToNative(TextArena texts) => new()
    {
        Kind = Kind,
        Flags = Marshalling.FlagIf(!IsNullable, NativeOperandFlags.NotNull),
        Sql = texts.Copy(Sql),
        Schema = texts.Copy(Schema),
        Table = texts.Copy(Table),
        Column = texts.Copy(Column),
        Collation = texts.Copy(Collation),
        Type = texts.Copy(Type),
        HostType = texts.Copy(HostType),
        HostMember = texts.Copy(HostMember),
    };
}
