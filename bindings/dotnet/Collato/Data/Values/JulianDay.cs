namespace Collato;

/// <summary>Moments as SQLite's real numbers: days since noon of 24 November 4714 BC, to the millisecond.</summary>
internal static class JulianDay
{
    private const double Day = TimeSpan.MillisecondsPerDay;
    private const long StartOfYearOne = (long)(1721425.5 * Day);

    /// <summary>The switch by which Microsoft.Data.Sqlite treats time zones as it did before version 10.</summary>
    public static bool IgnoresOffsets { get; } =
        AppContext.TryGetSwitch("Microsoft.Data.Sqlite.Pre10TimeZoneHandling", out var isOn) && isOn;

    public static double Of(DateTime moment)
    {
        var midnight = StartOfYearOne + (moment.Date.Ticks / TimeSpan.TicksPerMillisecond);
        return (midnight + MillisecondsOf(TimeOnly.FromDateTime(moment))) / Day;
    }

    public static double FractionOf(TimeOnly time) => MillisecondsOf(time) / Day;

    public static DateTime ToDateTime(double day)
        => DateTime.MinValue.AddMilliseconds(Math.Floor((day * Day) + 0.5) - StartOfYearOne);

    // Going through fractional seconds loses a millisecond now and then. Microsoft.Data.Sqlite loses the same ones, and
    // a parameter must equal what it stored.
    private static long MillisecondsOf(TimeOnly time)
    {
        var seconds = time.Second + (time.Millisecond / 1000.0);
        return (((time.Hour * 60) + time.Minute) * TimeSpan.MillisecondsPerMinute) + (long)(seconds * 1000);
    }
}
