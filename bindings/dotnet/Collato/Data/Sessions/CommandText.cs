using Collato.Interop;

namespace Collato;

/// <summary>A place among the statements of a command. The text is encoded only if one has to be prepared.</summary>
internal struct CommandText(string text)
{
    private byte[]? _encoded;
    private int _offset;

    public string Text { get; } = text;

    /// <summary>The number of statements behind it.</summary>
    public int Position { get; private set; }

    public bool IsAtEnd { get; private set; } = text.Length == 0;

    public ReadOnlySpan<byte> Rest => (_encoded ??= Marshalling.Utf8(Text)).AsSpan(_offset);

    public void Advance(Statement statement)
    {
        _offset += statement.Length;
        Position++;
        IsAtEnd = statement.IsLast;
    }
}
