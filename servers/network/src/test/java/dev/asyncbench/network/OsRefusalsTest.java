package dev.asyncbench.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import java.io.IOException;
import java.net.BindException;
import java.net.ConnectException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OsRefusalsTest {
  @Test
  void countsWhatTheSystemRefusedAndNotWhatAPeerDid() {
    try (var telemetry = new Telemetry(Map.of())) {
      var refusals = new OsRefusals(telemetry);
      refusals.inspect(new ConnectException("Connection refused"));
      refusals.inspect(new IOException());
      assertThat(telemetry.read().get(Meters.OS_REFUSALS)).hasValue(0);

      refusals.inspect(new RuntimeException("no channel", new IOException("Too many open files")));
      refusals.inspect(new BindException("Cannot assign requested address"));
      assertThat(telemetry.read().get(Meters.OS_REFUSALS)).hasValue(2);
    }
  }
}
