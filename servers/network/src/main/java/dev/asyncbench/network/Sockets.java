package dev.asyncbench.network;

/**
 * The socket options of every server and client. No server or client closes a connection for being
 * idle, and none repeats a call by itself.
 */
public final class Sockets {
  /** More than any kernel's default, so the kernel's own limit is the one that applies. */
  public static final int BACKLOG = 65_535;

  public static final boolean NO_DELAY = true;

  /** TCP's own probes, not HTTP keep-alive, which is always on. */
  public static final boolean KEEP_ALIVE_PROBES = false;

  /** For libraries that hold a buffer for each connection. Larger messages pass in pieces. */
  public static final int BUFFER_BYTES = 2048;

  private Sockets() {}

  public static String url(String host, int port) {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
