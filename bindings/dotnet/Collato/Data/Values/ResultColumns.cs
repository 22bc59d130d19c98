using Collato.Interop;

namespace Collato;

/// <summary>The names and types of one result's columns.</summary>
internal sealed class ResultColumns
{
    // Microsoft.Data.Sqlite's guesses, in order. They differ from SQLite's affinities in reading numeric as text.
    private static readonly (string Part, NativeType Type)[] _typesByName =
    [
        ("INT", NativeType.Integer), ("CHAR", NativeType.Text), ("CLOB", NativeType.Text), ("TEXT", NativeType.Text),
        ("BLOB", NativeType.Blob), ("REAL", NativeType.Real), ("FLOA", NativeType.Real), ("DOUB", NativeType.Real),
        ("", NativeType.Text),
    ];

    private readonly Statement _statement;
    private readonly NativeType[] _seenTypes;
    private Dictionary<string, int>? _ordinals;

    public ResultColumns(Statement statement)
    {
        _statement = statement;
        _seenTypes = new NativeType[statement.ColumnCount];
        Names = new string[statement.ColumnCount];
        for (var i = 0; i < Names.Length; i++)
        {
            Names[i] = Native.StatementColumnName(statement.Handle, (nuint)i).ToString();
        }
    }

    public string[] Names { get; }

    public int Find(string name)
    {
        _ordinals ??= [];
        if (!_ordinals.TryGetValue(name, out var ordinal))
        {
            _ordinals[name] = ordinal = Array.LastIndexOf(Names, Names.Contains(name) ? name : OtherCaseOf(name));
        }

        return ordinal;
    }

    public string TypeNameOf(int ordinal)
    {
        var declared = Native.StatementColumnDeclaredType(_statement.Handle, (nuint)ordinal).ToStringOrNull();
        return declared?.Split('(')[0] ?? _statement[ordinal].Type switch
        {
            NativeType.Integer => "INTEGER",
            NativeType.Real => "REAL",
            NativeType.Text => "TEXT",
            _ => "BLOB",
        };
    }

    public NativeType TypeOf(int ordinal)
    {
        if (_statement[ordinal].Type is not NativeType.Null and var type)
        {
            return _seenTypes[ordinal] = type;
        }

        if (_seenTypes[ordinal] != NativeType.Null)
        {
            return _seenTypes[ordinal];
        }

        var name = TypeNameOf(ordinal);
        return _typesByName.First(each => name.Contains(each.Part, StringComparison.OrdinalIgnoreCase)).Type;
    }

    private string OtherCaseOf(string name)
        => Names.Where(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)).Distinct().ToList() switch
        {
            [var only] => only,
            [] => throw new ArgumentOutOfRangeException(
                nameof(name), name, $"The result's columns are {string.Join(", ", Names)}."),
            var several => throw new InvalidOperationException($"'{name}' may mean {string.Join(" or ", several)}."),
        };
}
