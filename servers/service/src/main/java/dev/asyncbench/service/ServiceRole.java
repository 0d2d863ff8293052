package dev.asyncbench.service;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.service.steps.CacheEntry;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One model serving an experiment's routes. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ServiceRole implements Role {
  private final Parts parts;
  private final Server server;
  private final List<Loop.Alarm> cacheTimers = new ArrayList<>();

  ServiceRole(Assignment.OfService assignment, Telemetry telemetry) {
    parts = new Parts(assignment, telemetry);
    try {
      server = assemble(assignment.settings().model(), parts);
    } catch (RuntimeException failure) {
      parts.close();
      throw failure;
    }
    startCacheTimers();
  }

  private static Server assemble(Model model, Parts parts) {
    return switch (model) {
      case POOL -> PoolModel.assemble(parts);
      case THREAD_PER_REQUEST -> ThreadPerRequestModel.assemble(parts);
      case VIRTUAL -> VirtualModel.assemble(parts);
      case UNDERTOW_ASYNC -> UndertowAsyncModel.assemble(parts);
      case NETTY -> NettyModel.assemble(parts);
      case ASYNC_OVER_SYNC -> AsyncOverSyncModel.assemble(parts);
      case SYNC_OVER_ASYNC -> SyncOverAsyncModel.assemble(parts);
      case BLOCKED_LOOP -> BlockedLoopModel.assemble(parts);
    };
  }

  @Override
  public Map<String, String> addresses() {
    return Map.of(SERVICE, server.front().url());
  }

  /** Cache timers stop too, so that a service which has drained stays quiet. */
  @Override
  public void hurry() {
    stopCacheTimers();
    parts.state().hurry();
  }

  @Override
  public void beginLevel(long seed) {
    stopCacheTimers();
    parts.targets().forEach(target -> target.beginLevel(seed));
    parts.state().beginLevel();
    startCacheTimers();
  }

  @Override
  public void retireThreads() {
    parts.renewPools();
  }

  private void startCacheTimers() {
    for (CacheEntry entry : parts.state().entries()) {
      if (entry.step().refresh() == Step.Cache.Refresh.TIMER) {
        Loop loop = server.front().anyLoop();
        Runnable renew = () -> entry.renew(body -> server.engine().startAside(body, loop));
        cacheTimers.add(parts.timers().repeat(entry.step().ttl(), () -> loop.execute(renew)));
      }
    }
  }

  private void stopCacheTimers() {
    cacheTimers.forEach(Loop.Alarm::cancel);
    cacheTimers.clear();
  }

  @Override
  public void close() {
    stopCacheTimers();
    parts.close();
  }
}
