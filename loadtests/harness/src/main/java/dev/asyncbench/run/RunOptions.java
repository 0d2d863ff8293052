package dev.asyncbench.run;

/**
 * How to run, apart from what the experiment says.
 *
 * @param quick a short warm-up, and no second attempts
 * @param allowRemote whether load may go to a host other than this one
 */
public record RunOptions(boolean quick, boolean allowRemote, Site site) {
  public static final RunOptions DEFAULT = new RunOptions(false, false, new Site.Here());
}
