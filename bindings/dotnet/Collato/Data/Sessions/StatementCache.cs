using Collato.Interop;

namespace Collato;

/// <summary>
/// Lends out a session's statements, and keeps the recent ones prepared. An ORM makes a new command for each query, so
/// a command can't keep them itself.
/// </summary>
internal sealed class StatementCache(Session session)
{
    private const int Capacity = 128;

    // A script is run once, and would only push the queries out.
    private const int LongestText = 32 * 1024;
    private const int MostStatementsOfText = 4;

    private readonly Dictionary<(string Text, int Position), Statement> _kept = [];
    private readonly List<Statement> _rented = [];
    private long _clock;

    /// <summary>The next statement of a command's text, to be given back by Return or Discard.</summary>
    public Statement Rent(ref CommandText text)
    {
        var key = (text.Text, text.Position);
        var mayKeep = text.Text.Length <= LongestText && text.Position < MostStatementsOfText;
        if (!mayKeep || !_kept.TryGetValue(key, out var statement))
        {
            statement = new Statement(session, text.Rest);
            if (mayKeep && IsRepeatable(statement.Kind))
            {
                Keep(key, statement);
            }
        }
        else if (_rented.Contains(statement))
        {
            statement = new Statement(session, text.Rest);
        }

        statement.LastUse = ++_clock;
        _rented.Add(statement);
        text.Advance(statement);
        return statement;
    }

    /// <summary>Takes back a statement that was reset.</summary>
    public void Return(Statement statement)
    {
        _rented.Remove(statement);
        if (statement.CacheKey is null)
        {
            statement.Dispose();
        }
    }

    public void Discard(Statement statement)
    {
        Forget(statement);
        Return(statement);
    }

    /// <summary>Ends what a connection that was never closed left running.</summary>
    public void DiscardRented()
    {
        while (_rented.Count > 0)
        {
            Discard(_rented[^1]);
        }
    }

    public void Clear()
    {
        DiscardRented();
        foreach (var statement in _kept.Values)
        {
            statement.Dispose();
        }

        _kept.Clear();
    }

    // SQLite does the work of some pragmas while it prepares them.
    private static bool IsRepeatable(NativeStatementKind kind)
        => kind is not (NativeStatementKind.Schema or NativeStatementKind.Other);

    private void Keep((string, int) key, Statement statement)
    {
        if (_kept.Count == Capacity)
        {
            var oldest = _kept.Values.MinBy(each => each.LastUse)!;
            Forget(oldest);
            if (!_rented.Contains(oldest))
            {
                oldest.Dispose();
            }
        }

        _kept.Add(key, statement);
        statement.CacheKey = key;
    }

    private void Forget(Statement statement)
    {
        if (statement.CacheKey is { } key)
        {
            _kept.Remove(key);
            statement.CacheKey = null;
        }
    }
}
