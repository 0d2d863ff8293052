using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace AsyncBench.Service.Workload;

/// <summary>The CPU work of a compute step: the same xorshift rounds as on the JVM.</summary>
internal static class Work
{
    private const int CalibrationRounds = 500_000;
    private const int CalibrationTries = 200;

    /// <summary>It is optimised from its first call, so a round costs the same before and after tiering.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static ulong Perform(long rounds)
    {
        var state = (ulong)rounds | 1;
        for (long round = 0; round < rounds; round++)
        {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
        }

        return state;
    }

    /// <summary>Rounds in a microsecond, by the median of many short tries.</summary>
    public static double Calibrate() =>
        CalibrationRounds / Enumerable.Range(0, CalibrationTries).Select(_ => MicrosOfOneTry()).Order().ElementAt(CalibrationTries / 2);

    private static double MicrosOfOneTry()
    {
        var start = Stopwatch.GetTimestamp();
        Perform(CalibrationRounds);
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    }
}
