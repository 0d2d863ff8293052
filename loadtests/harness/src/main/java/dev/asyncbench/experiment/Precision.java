package dev.asyncbench.experiment;

/**
 * Asks for repeats until one figure's ratios to the baseline are narrow enough.
 *
 * @param within how far each end of an interval may lie from its ratio, as a share
 */
public record Precision(double within, Figure of) {
  /** Fewer give no interval. */
  public static final int FEWEST_REPEATS = 3;
}
