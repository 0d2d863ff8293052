package dev.asyncbench.generator;

import dev.asyncbench.role.Clients;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Which of Gatling's connection pools each client of one load order uses. Used on Gatling's event
 * loop.
 */
final class ConnectionPools {
  /** Slow readers need sockets of their own, and must leave none to a warm-up. */
  private static final long OF_SLOW_READERS = -3;

  private final Clients clients;
  private final LongConsumer closer;
  private final Set<Long> inUse = new HashSet<>();

  /** The closer closes the idle connections of a pool. */
  ConnectionPools(Clients clients, LongConsumer closer) {
    this.clients = clients;
    this.closer = closer;
  }

  /** For a client, by its number from 0. */
  long of(long client) {
    if (!clients.needOwnConnections()) {
      return SendOnceClient.SHARED_POOL;
    }
    long pool = clients.connections() == Clients.Connections.EACH ? client : OF_SLOW_READERS;
    inUse.add(pool);
    return pool;
  }

  /** A client that keeps its own connection has gone. */
  void leave(long client) {
    if (inUse.remove(client)) {
      closer.accept(client);
    }
  }

  /** The order is over. The connections of plain clients stay open for the next. */
  void closeOwn() {
    inUse.forEach(closer::accept);
    inUse.clear();
  }
}
