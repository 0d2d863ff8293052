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
  private final ServerBuilder builder;
  private final Server server;
  private final List<Loop.Alarm> cacheTimers = new ArrayList<>();

  ServiceRole(Assignment.OfService assignment, Telemetry telemetry) {
    builder = new ServerBuilder(assignment, telemetry);
    try {
      server = build(assignment.settings().model(), builder);
    } catch (RuntimeException failure) {
      builder.close();
      throw failure;
    }
    startCacheTimers();
  }

  private static Server build(Model model, ServerBuilder builder) {
    return switch (model) {
      case POOL -> PoolModel.build(builder);
      case THREAD_PER_REQUEST -> ThreadPerRequestModel.build(builder);
      case VIRTUAL -> VirtualModel.build(builder);
      case UNDERTOW_ASYNC -> UndertowAsyncModel.build(builder);
      case NETTY -> NettyModel.build(builder);
      case ASYNC_OVER_SYNC -> AsyncOverSyncModel.build(builder);
      case SYNC_OVER_ASYNC -> SyncOverAsyncModel.build(builder);
      case BLOCKED_LOOP -> BlockedLoopModel.build(builder);
      case DOTNET_ASYNC, DOTNET_BLOCKING, DOTNET_TASK_RUN, DOTNET_RESULT ->
          throw new IllegalArgumentException(model.key() + " does not run on the JVM");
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
    builder.state().hurry();
  }

  @Override
  public void beginLevel(long seed) {
    stopCacheTimers();
    builder.targets().forEach(target -> target.beginLevel(seed));
    builder.state().beginLevel(seed);
    startCacheTimers();
  }

  @Override
  public void retireThreads() {
    builder.replacePools();
  }

  private void startCacheTimers() {
    for (CacheEntry entry : builder.state().entries()) {
      if (entry.step().refresh() == Step.Cache.Refresh.TIMER) {
        Loop loop = server.front().anyLoop();
        Runnable renew = () -> entry.renew(body -> server.engine().startAside(body, loop));
        cacheTimers.add(builder.timers().repeat(entry.step().ttl(), () -> loop.execute(renew)));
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
    builder.close();
  }
}
