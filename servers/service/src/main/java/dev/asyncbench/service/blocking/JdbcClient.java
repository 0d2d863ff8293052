package dev.asyncbench.service.blocking;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.DatabaseAddress;
import dev.asyncbench.service.steps.Pace;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.workload.Reply;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** PostgreSQL through JDBC and HikariCP. */
public final class JdbcClient implements BlockingClient {
  static {
    // HikariCP would test a connection that has been idle for 500 ms, with a round trip that no
    // other client pays for. It has no setting for that but this property.
    System.setProperty("com.zaxxer.hikari.aliveBypassWindowMs", Long.toString(Long.MAX_VALUE));
  }

  private final Target target;
  private final String sql;
  private final Pace pace;
  private final byte[] payload;
  private final HikariDataSource pool;

  public JdbcClient(Target target, Pace pace) {
    this.target = target;
    sql = target.query("?", "?");
    this.pace = pace;
    payload = Reply.payload(target.backend());
    var address = DatabaseAddress.of(target.address());
    var config = new HikariConfig();
    config.setJdbcUrl(address.jdbcUrl());
    address.options().forEach(config::addDataSourceProperty);
    config.setMaximumPoolSize(requireNonNull(target.connections()));
    config.setMaxLifetime(0);
    config.setKeepaliveTime(0);
    pool = new HikariDataSource(config);
    target.countConnectionsWith(pool.getHikariPoolMXBean()::getTotalConnections);
    openAll(config.getMaximumPoolSize());
  }

  /** So that no measured call pays for connecting. */
  private void openAll(int count) {
    try {
      List<Connection> held = new ArrayList<>();
      while (held.size() < count) {
        held.add(pool.getConnection());
      }
      for (Connection connection : held) {
        connection.close();
      }
    } catch (SQLException failure) {
      pool.close();
      throw new IllegalStateException(
          "Could not open " + count + " connections to " + target.backend().name(), failure);
    }
  }

  @Override
  public byte[] call(Cancellation cancellation) {
    try (Connection connection = pool.getConnection()) {
      return query(connection, cancellation);
    } catch (SQLException failure) {
      throw target.noReply(failure);
    }
  }

  @Override
  public BlockingTransaction begin(Cancellation cancellation) {
    try {
      return new JdbcTransaction(pool.getConnection());
    } catch (SQLException failure) {
      throw target.noReply(failure);
    }
  }

  /** One thread at a time uses it. After a failed query, PostgreSQL takes only a rollback. */
  private final class JdbcTransaction implements BlockingTransaction {
    private final Connection connection;
    private volatile boolean aborted;

    /** The driver sends BEGIN with the first query. */
    JdbcTransaction(Connection connection) throws SQLException {
      this.connection = connection;
      try {
        connection.setAutoCommit(false);
      } catch (SQLException failure) {
        connection.close();
        throw failure;
      }
    }

    @Override
    public byte[] call(Cancellation cancellation) {
      if (aborted) {
        throw StepFailure.Kind.BACKEND_ERROR.failure();
      }
      try {
        return query(connection, cancellation);
      } catch (StepFailure failure) {
        aborted = true;
        throw failure;
      }
    }

    @Override
    public void end(boolean commit) {
      try (connection) {
        if (commit && !aborted) {
          connection.commit();
          return;
        }
        connection.rollback();
      } catch (SQLException failure) {
        if (commit) {
          throw target.noReply(failure);
        }
      }
      if (commit) {
        throw StepFailure.Kind.BACKEND_ERROR.failure();
      }
    }
  }

  private byte[] query(Connection connection, Cancellation cancellation) {
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setBytes(1, payload);
      query.setDouble(2, pace.delayNanos(target.sampleLatencyNanos()) / 1e9);
      // Cancelling opens a connection of its own, which must not hold up a timer or a loop.
      cancellation.onCancel(() -> Thread.startVirtualThread(() -> cancel(query)));
      if (cancellation.isCancelled()) {
        throw StepFailure.Kind.CANCELLED.failure();
      }
      try (ResultSet row = query.executeQuery()) {
        row.next();
        return row.getBytes(1);
      }
    } catch (SQLException failure) {
      throw cancellation.isCancelled()
          ? StepFailure.Kind.CANCELLED.failure()
          : target.noReply(failure);
    }
  }

  private static void cancel(Statement query) {
    try {
      query.cancel();
    } catch (SQLException _) {
      // The query is over already.
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
