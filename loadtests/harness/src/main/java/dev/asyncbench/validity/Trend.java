package dev.asyncbench.validity;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells a gauge that keeps rising from one that steps, swings or levels off. */
public final class Trend {
  private static final int PARTS = 4;

  private Trend() {}

  /**
   * How far the samples rose, if the least of each quarter is above that of the one before by a
   * fair part of the whole rise; else 0. The least ignores the teeth of a collector's sawtooth.
   */
  public static double steadyRise(double[] samples) {
    if (samples.length < PARTS) {
      return 0;
    }
    double[] least =
        IntStream.range(0, PARTS)
            .mapToDouble(
                part ->
                    Arrays.stream(
                            samples,
                            samples.length * part / PARTS,
                            samples.length * (part + 1) / PARTS)
                        .min()
                        .orElseThrow())
            .toArray();
    double meanStep = (least[PARTS - 1] - least[0]) / (PARTS - 1);
    boolean steady =
        IntStream.range(1, PARTS).allMatch(part -> least[part] - least[part - 1] > meanStep / 2);
    return steady ? meanStep * PARTS : 0;
  }
}
