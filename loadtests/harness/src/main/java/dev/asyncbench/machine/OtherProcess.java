package dev.asyncbench.machine;

/**
 * A process outside the run that used CPU time during a level.
 *
 * @param byChildren whether the time is that of commands which it started, and which have ended
 */
public record OtherProcess(String name, long id, double cpuSeconds, boolean byChildren) {}
