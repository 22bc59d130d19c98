using Collato.Interop;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>Matches a command's parameters to a statement's, by the rules of Microsoft.Data.Sqlite.</summary>
internal sealed class ParameterBinder
{
    private const int Ambiguous = -1;

    private readonly StatementHandle _statement;
    private readonly string?[] _names;
    private readonly bool[] _bound;

    // Each name with its prefix and without.
    private readonly Dictionary<string, int> _positions = [];

    public ParameterBinder(StatementHandle statement)
    {
        _statement = statement;
        _names = new string?[Native.StatementParameterCount(statement)];
        _bound = new bool[_names.Length];
        for (var position = 0; position < _names.Length; position++)
        {
            if (Native.StatementParameterName(statement, (nuint)position + 1).ToStringOrNull() is not { } name)
            {
                continue;
            }

            _names[position] = name;
            _positions[name] = position;
            if (name[0] != '?' && !_positions.TryAdd(name[1..], position))
            {
                _positions[name[1..]] = Ambiguous;
            }
        }
    }

    public void Bind(SqliteParameterCollection parameters)
    {
        Array.Clear(_bound);
        for (var i = 0; i < parameters.Count; i++)
        {
            Bind(parameters[i]);
        }

        if (_bound.Contains(false) && !IsExplain())
        {
            var missing = _names.Where((_, position) => !_bound[position]).Select(name => name ?? "?");
            throw new InvalidOperationException($"These parameters have no value: {string.Join(", ", missing)}.");
        }
    }

    public void Clear()
    {
        if (_names.Length > 0)
        {
            Native.StatementClearBindings(_statement);
        }
    }

    private void Bind(SqliteParameter parameter)
    {
        var name = parameter.ParameterName;
        if (name.Length == 0)
        {
            throw new InvalidOperationException("A parameter has no ParameterName.");
        }

        if (!_positions.TryGetValue(name, out var position))
        {
            return;
        }

        if (position == Ambiguous)
        {
            throw new InvalidOperationException($"The SQL has '{name}' with two prefixes. Put one in ParameterName.");
        }

        new ValueWriter(_statement, (nuint)position + 1, parameter).Write();
        _bound[position] = true;
    }

    private bool IsExplain() => Native.StatementLoweredSql(_statement).ToString().AsSpan().TrimStart()
        .StartsWith("EXPLAIN", StringComparison.OrdinalIgnoreCase);
}
