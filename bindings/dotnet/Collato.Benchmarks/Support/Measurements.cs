using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Collato.Benchmarks;

/// <summary>
/// Runs a class of benchmarks in this process, and prints ratios of their best times as the C benchmarks do. Each
/// benchmark method is one whole pass, and says with OperationsPerInvoke how many operations that is.
/// </summary>
public sealed class Measurements
{
    private readonly Summary[] _rounds;

    private Measurements(Summary[] rounds) => _rounds = rounds;

    /// <summary>With several rounds the peers take turns, so that a disturbance can't hit one alone.</summary>
    public static Measurements Run<TBenchmarks>(int warmUps, int passes, int rounds = 1)
    {
        var job = Job.Default
            .WithToolchain(new InProcessNoEmitToolchain(TimeSpan.FromMinutes(30), logOutput: false))
            .WithClock(new ProcessorClock())
            .WithGcForce(false)
            .WithStrategy(RunStrategy.Monitoring)
            .WithWarmupCount(warmUps)
            .WithIterationCount(passes);
        var config = ManualConfig.CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Path.Join(AppContext.BaseDirectory, "artifacts"));
        return new Measurements([.. Enumerable.Range(0, rounds).Select(_ => BenchmarkRunner.Run<TBenchmarks>(config))]);
    }

    public static void PrintTable(string title) => Console.WriteLine(
        $"\n### {title}\n\n| what | measured | figure | target | |\n| --- | --- | --- | --- | --- |");

    /// <summary>Prints the ratio of two methods' times, beside its target if it has one.</summary>
    public void PrintRatio(
        string what, string numerator, string denominator, double? atLeast = null, double? atMost = null)
    {
        var (above, below) = (Nanoseconds(numerator), Nanoseconds(denominator));
        var ratio = above / below;
        var target = atLeast is null ? (atMost is null ? "" : $"≤ {atMost}") : $"≥ {atLeast}";
        var verdict = target == "" ? "" : ratio < atLeast || ratio > atMost ? "MISSED" : "met";
        Console.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"| {what} | {above:F0} ns / {below:F0} ns | {ratio:F2} | {target} | {verdict} |"));
    }

    private double Nanoseconds(string method)
        => _rounds.SelectMany(round => round.Reports)
            .Where(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method)
            .Min(report => report.ResultStatistics?.Min)
            ?? throw new InvalidOperationException($"The benchmark {method} failed; see {_rounds[0].LogFilePath}.");

    /// <summary>Processor time, user and system, which another busy process disturbs less than a wall clock.</summary>
    private sealed class ProcessorClock : IClock
    {
        public string Title => "Processor time";

        public bool IsAvailable => true;

        public Frequency Frequency => new(TimeSpan.TicksPerSecond);

        public long GetTimestamp() => Environment.CpuUsage.TotalTime.Ticks;
    }
}
