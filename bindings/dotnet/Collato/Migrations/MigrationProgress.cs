using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Collato.Interop;

namespace Collato;

/// <summary>How far a migration has come.</summary>
/// <param name="Activity">What it is doing.</param>
/// <param name="Done">About how much of <paramref name="Total"/> is behind it.</param>
/// <param name="Total">About how much there is to do.</param>
public readonly record struct MigrationProgress(string Activity, long Done, long Total);

/// <summary>Passes a native migration's progress on, and stops it on cancellation or an exception.</summary>
internal sealed unsafe class MigrationObserver(IProgress<MigrationProgress>? progress, CancellationToken cancellation)
{
    private ExceptionDispatchInfo? _reason;

    public delegate MigrationOutcomeHandle Work(
        ConnectionHandle connection, delegate* unmanaged<void*, byte*, nuint, long, long, int> callback, void* context);

    public MigrationOutcome Run(ConnectionHandle connection, Work work)
    {
        cancellation.ThrowIfCancellationRequested();
        using var context = new GCHandle<MigrationObserver>(this);
        try
        {
            var outcome = work(connection, &OnProgress, (void*)GCHandle<MigrationObserver>.ToIntPtr(context));
            return new MigrationOutcome(outcome);
        }
        catch (CollatoException) when (_reason is not null)
        {
            _reason.Throw();
            throw;
        }
    }

    [UnmanagedCallersOnly]
    private static int OnProgress(void* context, byte* activity, nuint length, long done, long total)
        => GCHandle<MigrationObserver>.FromIntPtr((nint)context).Target
            .Report(new NativeText { Data = activity, Length = length }, done, total);

    private int Report(NativeText activity, long done, long total)
    {
        try
        {
            progress?.Report(new MigrationProgress(activity.ToString(), done, total));
            cancellation.ThrowIfCancellationRequested();
            return 0;
        }
        catch (Exception exception)
        {
            // An exception that unwound into native code would end the process.
            _reason = ExceptionDispatchInfo.Capture(exception);
            return 1;
        }
    }
}
