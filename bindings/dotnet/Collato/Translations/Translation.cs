using Collato.Interop;

namespace Collato;

/// <summary>A translated comparison.</summary>
/// <param name="Sql">One expression, or one term of ORDER BY. AND, OR and NOT may be put around it.</param>
/// <param name="Root">The same as a tree, for a query builder.</param>
/// <param name="Collation">The collation that decides, or null if it is an expression's that is unknown.</param>
/// <param name="Traits">What else is known of it.</param>
/// <param name="Diagnostics">What is worth a warning, such as an index that it can't use.</param>
public sealed record Translation(
    string Sql,
    TranslationNode Root,
    string? Collation,
    TranslationTraits Traits,
    IReadOnlyList<Diagnostic> Diagnostics)
{
    internal static Translation Read(TranslationHandle translation)
    {
        var info = Native.TranslationDescribe(translation);
        var stack = new Stack<TranslationNode>();
        for (nuint position = 0; Native.TranslationNodeAt(translation, position) is { } node; position++)
        {
            var arguments = new TranslationNode[node.ArgumentCount];
            for (var i = arguments.Length - 1; i >= 0; i--)
            {
                arguments[i] = stack.Pop();
            }

            stack.Push(new TranslationNode(node.Kind, node.Type, node.Name.ToStringOrNull(), arguments));
        }

        return new Translation(
            info.Sql.ToString(),
            stack.Pop(),
            info.Collation.ToStringOrNull(),
            (TranslationTraits)info.Flags,
            Diagnostic.ReadAll(Native.TranslationDiagnostics(translation)));
    }
}

/// <summary>A node of a translation's tree.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Type">Its type in SQL.</param>
/// <param name="Name">The unquoted name of its collation, function or type.</param>
/// <param name="Arguments">What it applies to, from left to right.</param>
public sealed record TranslationNode(
    NodeKind Kind, NodeType Type, string? Name, IReadOnlyList<TranslationNode> Arguments);
