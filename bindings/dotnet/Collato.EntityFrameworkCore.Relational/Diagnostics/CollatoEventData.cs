using Collato;

namespace Microsoft.EntityFrameworkCore.Diagnostics;

/// <summary>What listeners get with a <see cref="CollatoEventId"/>.</summary>
public sealed class CollatoEventData : EventData
{
    internal CollatoEventData(EventDefinition<string> definition, Diagnostic diagnostic)
        : base(definition, (_, _) => definition.GenerateMessage(diagnostic.ToString()))
        => Diagnostic = diagnostic;

    /// <summary>The finding, with its collations and its fix.</summary>
    public Diagnostic Diagnostic { get; }
}
