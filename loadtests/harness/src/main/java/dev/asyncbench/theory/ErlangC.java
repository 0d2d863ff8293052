package dev.asyncbench.theory;

/** How long requests wait for one of several servers, when they come at random. */
public final class ErlangC {
  private ErlangC() {}

  /**
   * The fewest servers at which no more than a share of requests wait longer than a time. It takes
   * each request to hold a server for the same time, which about halves the waits of Erlang's
   * formula.
   *
   * @param busy the mean number of busy servers, by Little's law
   */
  public static long serversFor(double rate, double busy, double longestWaitSeconds, double share) {
    double blocked = 1;
    for (long servers = 1; ; servers++) {
      blocked = busy * blocked / (servers + busy * blocked);
      if (servers > busy) {
        double waits = blocked / (1 - busy / servers * (1 - blocked));
        if (waits * Math.exp(-2 * (servers - busy) * longestWaitSeconds * rate / busy) <= share) {
          return servers;
        }
      }
    }
  }
}
