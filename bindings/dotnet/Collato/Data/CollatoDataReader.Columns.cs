using System.Data;
using System.Diagnostics.CodeAnalysis;
using Collato.Interop;

namespace Collato;

public sealed partial class CollatoDataReader
{
    private ResultColumns? _columns;

    /// <inheritdoc/>
    public override string GetName(int ordinal)
    {
        lock (_connection.Gate)
        {
            return ColumnsOf(StatementWith(ordinal)).Names[ordinal];
        }
    }

    /// <summary>The position of the column with this name or, failing that, of the only one in another case.</summary>
    public override int GetOrdinal(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        lock (_connection.Gate)
        {
            return ColumnsOf(Current()).Find(name);
        }
    }

    /// <summary>The column's declared type without its size or, for an expression, its value's.</summary>
    public override string GetDataTypeName(int ordinal)
    {
        lock (_connection.Gate)
        {
            return ColumnsOf(StatementWith(ordinal)).TypeNameOf(ordinal);
        }
    }

    /// <summary>The type of the column's value. For NULL it is the one seen last, or else the declared one.</summary>
    [return: DynamicallyAccessedMembers(
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties)]
    public override Type GetFieldType(int ordinal)
    {
        lock (_connection.Gate)
        {
            return ColumnsOf(StatementWith(ordinal)).TypeOf(ordinal) switch
            {
                NativeType.Integer => typeof(long),
                NativeType.Real => typeof(double),
                NativeType.Text => typeof(string),
                _ => typeof(byte[]),
            };
        }
    }

    /// <inheritdoc/>
    public override DataTable? GetSchemaTable()
    {
        lock (_connection.Gate)
        {
            return FieldCount == 0 ? null : SchemaTable.Describe(this, Current().Handle, _connection);
        }
    }

    private ResultColumns ColumnsOf(Statement statement) => _columns ??= new ResultColumns(statement);

    private Statement Current()
        => _statement ?? throw (_isClosed ? Closed() : new InvalidOperationException("The reader has no result."));

    private Statement StatementWith(int ordinal)
    {
        var statement = Current();
        return (uint)ordinal < (uint)statement.ColumnCount
            ? statement
            : throw new ArgumentOutOfRangeException(nameof(ordinal), ordinal, "There is no column at this position.");
    }
}
