package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.optional;
import static dev.asyncbench.service.Steps.parallel;
import static dev.asyncbench.service.Steps.pause;
import static dev.asyncbench.service.Steps.sequence;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.backend.BackendMain;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Step;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Every model against one embedded PostgreSQL, which each reaches as a user's own. */
class PostgresContractIT {
  private static final Telemetry TELEMETRY = new Telemetry(Map.of());
  private static final Duration HIKARI_PROBES_AFTER = Duration.ofMillis(500);
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static Role server;
  private static String url;
  private static Connection admin;

  @BeforeAll
  static void startPostgres() throws Exception {
    var assignment =
        new Assignment.OfBackend(
            Assignment.Station.loopback(Map.of()), List.of(database("db", 0, null)));
    server = BackendMain.start(assignment, TELEMETRY);
    url = server.addresses().get("db");
    admin = DriverManager.getConnection("jdbc:" + url.replace("postgres@", ""), "postgres", "");
  }

  @AfterAll
  static void closingLeavesNoProcessOrData() throws Exception {
    Path data = Path.of(ask("SHOW data_directory"));
    long postmaster = Long.parseLong(Files.readAllLines(data.resolve("postmaster.pid")).getFirst());
    admin.close();
    server.close();
    TELEMETRY.close();

    assertThat(data).doesNotExist();
    Rig.eventually(
        () ->
            assertThat(ProcessHandle.of(postmaster).flatMap(left -> left.info().command()))
                .isEmpty());
  }

  private static Backend database(String name, int millis, String url) {
    var latency = new Latency.Fixed(Duration.ofMillis(millis));
    return new Backend(name, Backend.Type.POSTGRES, latency, null, 0, 100, List.of(), url);
  }

  private static String ask(String sql) {
    try (Statement statement = admin.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getString(1);
    } catch (SQLException failure) {
      throw new AssertionError(failure);
    }
  }

  /** A database for one test, whose sessions can be told from those of the tests beside it. */
  private record OwnDatabase(String name) {
    static OwnDatabase create() throws SQLException {
      var created = new OwnDatabase("test" + DATABASES.incrementAndGet());
      try (Statement statement = admin.createStatement()) {
        statement.execute("CREATE DATABASE " + created.name());
      }
      return created;
    }

    String url() {
      return url.substring(0, url.lastIndexOf('/') + 1) + name;
    }

    String sessions() {
      return "pg_stat_activity WHERE backend_type = 'client backend' AND datname = '" + name + "'";
    }

    void awaitSleeping(int queries) {
      await("wait_event = 'PgSleep'", queries);
    }

    void await(String condition, int sessions) {
      String count = "SELECT count(*) FROM " + sessions() + " AND " + condition;
      Rig.eventually(() -> assertThat(ask(count)).as(condition).isEqualTo("" + sessions));
    }
  }

  @EveryJvmModel
  void queriesShareAPoolCancellingReachesTheServerAndTransactionsAreReal(Model model)
      throws Exception {
    OwnDatabase own = OwnDatabase.create();
    Step stuck = call("stuck");
    try (var rig =
        new Rig(
            ServiceProcess::new,
            Rig.settings(model, 2),
            Rig.PATIENCE,
            List.of(
                database("db", 1, own.url()),
                database("stuck", FOREVER, "jdbc:" + own.url()),
                backend("trigger", FOREVER, 1, 0)),
            parallel(call("db"), call("db"), call("db")),
            parallel(stuck, stuck, stuck, call("trigger")),
            stuck,
            new Step.Transaction(
                "db", sequence(parallel(call("db"), call("db")), pause(FOREVER), call("db"))),
            new Step.Transaction("stuck", sequence(optional(100, stuck), stuck)),
            new Step.Transaction("db", sequence(call("db"), call("trigger"))))) {
      assertThat(rig.get(0).body()).isEqualTo(rig.replyOf(0, "db", "db", "db"));
      assertThat(rig.meter(Meters.CONNECTIONS_OPEN)).isEqualTo(4);

      var cancelled = rig.send(1);
      rig.awaitMeter(Meters.CONNECTIONS_AWAITED, 1);
      own.awaitSleeping(2);
      rig.backend.hurry();
      assertThat(cancelled.join().statusCode()).isEqualTo(502);
      own.awaitSleeping(0);

      var open = rig.send(3);
      own.await("state = 'idle in transaction'", 1);
      assertThat(rig.status(4)).as("a cancelled query aborts its transaction").isEqualTo(502);
      assertThat(rig.status(5)).isEqualTo(502);
      own.await("query = 'ROLLBACK'", 2);

      rig.service.hurry();
      assertThat(open.join().body()).isEqualTo(rig.replyOf(3, "db", "db", "db"));
      own.await("query = 'COMMIT'", 1);
      own.await("state <> 'idle'", 0);
      assertThat(rig.get(2).body()).isEqualTo(rig.replyOf(2, "stuck"));
    }
  }

  /** A probe would find that the connection is dead, and quietly replace it. */
  @Test
  void jdbcDoesNotProbeAnIdleConnection() throws Exception {
    OwnDatabase own = OwnDatabase.create();
    List<Backend> database = List.of(database("db", 1, own.url()));
    try (var rig =
        new Rig(
            ServiceProcess::new, Rig.settings(Model.POOL, 1), Rig.PATIENCE, database, call("db"))) {
      assertThat(rig.status(0)).isEqualTo(200);
      ask("SELECT count(pg_terminate_backend(pid, 30000)) FROM " + own.sessions());
      Thread.sleep(HIKARI_PROBES_AFTER.plusMillis(100));

      assertThat(rig.status(0)).isEqualTo(502);
      assertThat(rig.status(0)).isEqualTo(200);
    }
  }

  @EveryJvmModel
  void aFailedStartNeverShowsThePassword(Model model) {
    List<Backend> unknown = List.of(database("db", 1, url.replace("postgres@", "nobody:hunter2@")));

    assertThatThrownBy(() -> new Rig(ServiceProcess::new, model, unknown, call("db")).close())
        .hasStackTraceContaining("nobody")
        .satisfies(
            failure -> {
              var trace = new StringWriter();
              failure.printStackTrace(new PrintWriter(trace));
              assertThat(trace.toString()).doesNotContain("hunter2");
            });
  }
}
