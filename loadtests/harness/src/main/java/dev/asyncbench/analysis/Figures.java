package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Figure;

/**
 * What kind of thing each figure is.
 *
 * @deprecated kept for programs that use it; ask the {@link Figure} itself
 */
@Deprecated
public final class Figures {
  private Figures() {}

  public static boolean isLatency(Figure figure) {
    return figure.isLatency();
  }

  public static boolean isTally(Figure figure) {
    return figure.isTally();
  }
}
