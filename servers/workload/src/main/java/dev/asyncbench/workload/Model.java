package dev.asyncbench.workload;

import java.util.Locale;

/** The threading designs on offer, with what the harness must know of each to predict it. */
public enum Model {
  POOL(Server.UNDERTOW, Interpreter.BLOCKING, Client.HTTPCLIENT_CLASSIC, Threads.POOL, true),
  THREAD_PER_REQUEST(
      Server.UNDERTOW, Interpreter.BLOCKING, Client.HTTPCLIENT_CLASSIC, Threads.UNBOUNDED, true),
  VIRTUAL(
      Server.UNDERTOW, Interpreter.BLOCKING, Client.HTTPCLIENT_CLASSIC, Threads.UNBOUNDED, false),
  UNDERTOW_ASYNC(
      Server.UNDERTOW, Interpreter.NON_BLOCKING, Client.HTTPCLIENT_ASYNC, Threads.LOOPS, false),
  NETTY(Server.NETTY, Interpreter.NON_BLOCKING, Client.NETTY, Threads.LOOPS, false),
  ASYNC_OVER_SYNC(
      Server.NETTY, Interpreter.NON_BLOCKING, Client.HTTPCLIENT_CLASSIC, Threads.POOL, true),
  SYNC_OVER_ASYNC(
      Server.UNDERTOW, Interpreter.BLOCKING, Client.HTTPCLIENT_ASYNC, Threads.POOL, true),
  BLOCKED_LOOP(Server.NETTY, Interpreter.BLOCKING, Client.HTTPCLIENT_CLASSIC, Threads.LOOPS, true),
  DOTNET_ASYNC(Server.KESTREL, Interpreter.NON_BLOCKING, Client.DOTNET, Threads.THREAD_POOL, false),
  DOTNET_BLOCKING(Server.KESTREL, Interpreter.BLOCKING, Client.DOTNET, Threads.THREAD_POOL, true),
  DOTNET_TASK_RUN(
      Server.KESTREL, Interpreter.NON_BLOCKING, Client.DOTNET, Threads.THREAD_POOL, true),
  DOTNET_RESULT(Server.KESTREL, Interpreter.BLOCKING, Client.DOTNET, Threads.THREAD_POOL, true);

  public static final int DEFAULT_POOL_SIZE = 200;

  /** What the {@code threads} setting means for a model. */
  public enum Threads {
    /** The size of its pool. */
    POOL,
    /** The number of its event loops; one for each CPU unless set. */
    LOOPS,
    /** Nothing: it has no such setting. */
    UNBOUNDED,
    /** Nothing: it runs on .NET's ThreadPool, which sizes itself from {@code min_threads} up. */
    THREAD_POOL
  }

  /** The library that takes its requests. */
  public enum Server {
    UNDERTOW,
    NETTY,
    KESTREL
  }

  /** How it runs a request's steps. */
  public enum Interpreter {
    BLOCKING,
    NON_BLOCKING
  }

  /** The library with which it calls an HTTP backend. */
  public enum Client {
    HTTPCLIENT_CLASSIC,
    HTTPCLIENT_ASYNC,
    NETTY,
    DOTNET
  }

  private final Server server;
  private final Interpreter interpreter;
  private final Client client;
  private final Threads threads;
  private final boolean waitingHoldsPlatformThread;

  Model(
      Server server,
      Interpreter interpreter,
      Client client,
      Threads threads,
      boolean waitingHoldsPlatformThread) {
    this.server = server;
    this.interpreter = interpreter;
    this.client = client;
    this.threads = threads;
    this.waitingHoldsPlatformThread = waitingHoldsPlatformThread;
  }

  /** The name in experiment files, labels and reports. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public RuntimeKind runtime() {
    return server == Server.KESTREL ? RuntimeKind.DOTNET : RuntimeKind.JVM;
  }

  public Server server() {
    return server;
  }

  public Interpreter interpreter() {
    return interpreter;
  }

  public Client client() {
    return client;
  }

  public Threads threads() {
    return threads;
  }

  public boolean waitingHoldsPlatformThread() {
    return waitingHoldsPlatformThread;
  }
}
