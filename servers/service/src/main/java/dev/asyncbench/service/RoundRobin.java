package dev.asyncbench.service;

import dev.asyncbench.service.blocking.BlockingClient;
import dev.asyncbench.service.nonblocking.NonBlockingClient;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Spreads calls over the clients of a backend's replicas, in turn. Any thread may call the result.
 */
final class RoundRobin {
  private RoundRobin() {}

  static BlockingClient blocking(List<BlockingClient> clients) {
    Supplier<BlockingClient> next = inTurn(clients);
    return clients.size() == 1 ? clients.getFirst() : cancellation -> next.get().call(cancellation);
  }

  static NonBlockingClient nonBlocking(List<NonBlockingClient> clients) {
    Supplier<NonBlockingClient> next = inTurn(clients);
    return clients.size() == 1 ? clients.getFirst() : loop -> next.get().call(loop);
  }

  private static <C> Supplier<C> inTurn(List<C> clients) {
    var calls = new AtomicInteger();
    return () -> clients.get(Math.floorMod(calls.getAndIncrement(), clients.size()));
  }
}
