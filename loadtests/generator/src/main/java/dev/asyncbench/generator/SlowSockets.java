package dev.asyncbench.generator;

import io.netty.bootstrap.ChannelInitializerExtension;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.util.AttributeKey;
import org.jspecify.annotations.Nullable;

/**
 * Sets up the sockets of slow readers before they connect, for which Gatling has no setting. Netty
 * finds this class as a service, and calls it for every connection that the generator opens.
 */
public final class SlowSockets extends ChannelInitializerExtension {
  /** In bytes a second. Only a slow reader's channel has it. */
  static final AttributeKey<Long> BANDWIDTH = AttributeKey.valueOf("asyncbench-bandwidth");

  /**
   * Linux sizes a server's send buffer by the segments that its client asks for. Loopback's are so
   * large that it would take megabytes of a reply at once, and no server would notice a slow
   * reader.
   */
  private static final ChannelOption<Integer> TCP_MAXSEG =
      new IntegerUnixChannelOption("TCP_MAXSEG", 6, 2);

  private static final int ETHERNET_SEGMENT = 1460;

  /** That send buffer also grows with the client's window, to some 40 times as much under BBR. */
  private static final int LEAST_BUFFER = 4 << 10;

  private static final int LARGEST_BUFFER = 1 << 20;

  /** Static because Netty constructs this class itself. A generator has one order at a time. */
  private static volatile @Nullable Long bandwidth;

  /** Call it before Netty's first connection. */
  static void install() {
    System.setProperty(EXTENSIONS_SYSTEM_PROPERTY, "serviceload");
  }

  /** For the connections that are opened from now on; null for full speed. */
  static void limitTo(@Nullable Long bytesPerSecond) {
    bandwidth = bytesPerSecond;
  }

  @Override
  public void postInitializeClientChannel(Channel channel) {
    Long limit = bandwidth;
    if (limit != null) {
      channel.attr(BANDWIDTH).set(limit);
      // A transport that lacks an option passes over it.
      channel.config().setOption(TCP_MAXSEG, ETHERNET_SEGMENT);
      fitBuffer(channel, limit, 0);
      channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
    }
  }

  /** As small as will carry the bandwidth, in two round trips and at most 250 reads a second. */
  static void fitBuffer(Channel channel, long bytesPerSecond, long roundTripNanos) {
    long needed = Math.round(bytesPerSecond * Math.max(1.0 / 250, 2 * roundTripNanos / 1e9));
    channel
        .config()
        .setOption(ChannelOption.SO_RCVBUF, Math.clamp(needed, LEAST_BUFFER, LARGEST_BUFFER));
  }
}
