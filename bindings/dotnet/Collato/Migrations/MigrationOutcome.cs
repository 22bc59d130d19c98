using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>What came of running a migration or a reindex.</summary>
public sealed class MigrationOutcome
{
    private readonly MigrationOutcomeHandle _handle;
    private readonly Lock _gate = new();

    internal MigrationOutcome(MigrationOutcomeHandle handle)
    {
        Plan = MigrationPlan.Take(Native.MigrationOutcomePlan(handle));
        IsApplied = Native.MigrationOutcomeApplied(handle) != 0;
        Violations = ReadAll(
            position => Native.MigrationOutcomeViolationAt(handle, position),
            (found, violation) => new MigrationViolation(
                new MigrationValidation(
                    found.Kind,
                    found.Schema.ToStringOrNull(),
                    found.Table.ToString(),
                    found.Constraint.ToString(),
                    found.Query.ToString()),
                found.Blocking != 0,
                found.GroupCount,
                found.RowCount,
                ReadAll(
                    position => Native.MigrationOutcomeSampleAt(handle, violation, position),
                    (row, _) => new ViolationSample(row.Group, row.Key.ToString(), row.Values.ToString()))));
        _handle = handle;
    }

    /// <summary>The plan that was followed.</summary>
    public MigrationPlan Plan { get; }

    /// <summary>Whether the database now is as planned: not after a dry run or a blocking violation.</summary>
    public bool IsApplied { get; }

    /// <summary>The rows that stand in the way.</summary>
    public IReadOnlyList<MigrationViolation> Violations { get; }

    /// <summary>Returns this outcome if it has no violation.</summary>
    /// <exception cref="ConstraintViolationException">It has. The message lists them all.</exception>
    public MigrationOutcome EnsureNoViolations()
    {
        lock (_gate)
        {
            Native.MigrationOutcomeRequire(_handle);
            return this;
        }
    }
}

/// <summary>A validation that found rows.</summary>
/// <param name="Validation">The constraint, and the query that lists all the rows.</param>
/// <param name="IsBlocking">Whether it stopped the change.</param>
/// <param name="GroupCount">The groups of duplicates. For the other kinds each row is a group.</param>
/// <param name="RowCount">The rows at fault.</param>
/// <param name="Samples">The first of them.</param>
public sealed record MigrationViolation(
    MigrationValidation Validation,
    bool IsBlocking,
    long GroupCount,
    long RowCount,
    IReadOnlyList<ViolationSample> Samples);

/// <summary>A row at fault.</summary>
/// <param name="Group">Its group, from 1.</param>
/// <param name="Key">The condition that finds it, such as "rowid = 7".</param>
/// <param name="Values">SQL literals with commas between. Long ones are cut.</param>
public sealed record ViolationSample(long Group, string Key, string Values);
